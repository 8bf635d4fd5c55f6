// How an aggregation shows the values of a field, and reads those that a request gives.
import { DEFAULT_DATE_FORMAT, dateFormat } from '../../../common/dates/date-format.js'
import { parseDateMath } from '../../../common/dates/date-math.js'
import { fromMillis, toMillis } from '../../../common/dates/instant.js'
import type { TimeZone } from '../../../common/dates/time-zone.js'
import { decimalFormat } from '../../../common/decimal-format.js'
import { castToLong, doubleJson, doubleText } from '../../../common/java-numbers.js'
import type { Json } from '../../../common/json.js'
import { parseDouble, readBoolean } from '../../../common/read.js'
import { type Int, toInt, type Value } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'

export interface ValueFormat {
  /** Whether a value is shown as it is, with no `_as_string` beside it. */
  readonly isRaw: boolean
  json(value: Value): Json
  text(value: Value): string
  parse(text: string): Value
}

export const KEYWORD_FORMAT: ValueFormat = {
  isRaw: true,
  json: (value) => value,
  text: String,
  parse: (text) => text.toWellFormed(),
}

export const DOUBLE_FORMAT: ValueFormat = {
  isRaw: true,
  json: (value) => doubleJson(Number(value)),
  text: (value) => doubleText(Number(value)),
  parse: parseDouble,
}

export const LONG_FORMAT: ValueFormat = {
  isRaw: true,
  json: (value) => value,
  text: String,
  parse: (text) => (/^-?\d{1,20}$/.test(text) ? toInt(BigInt(text)) : parseDouble(text)),
}

export const BOOLEAN_FORMAT: ValueFormat = {
  isRaw: false,
  json: (value) => value !== 0,
  text: (value) => String(value !== 0),
  parse: (text) => Number(readBoolean(text, 'value')),
}

function textFormat(text: (value: Value) => string, parse: (text: string) => Value): ValueFormat {
  return { isRaw: false, json: text, text, parse }
}

/** A pattern such as `#,##0.00`, or without one the format of plain doubles. */
export function numberFormat(pattern: string | undefined): ValueFormat {
  if (pattern === undefined) return DOUBLE_FORMAT
  const { format, parse } = decimalFormat(pattern)
  return textFormat((value) => format(value as Int), parse)
}

interface DateOptions {
  readonly spec: string | undefined
  readonly locale?: string
  readonly zone: TimeZone | undefined
  readonly now: number
}

/** Shows epoch milliseconds as a date, and reads dates and date math. */
export function millisFormat({ spec = DEFAULT_DATE_FORMAT, locale, zone, now }: DateOptions): ValueFormat {
  const format = dateFormat(spec, locale)
  return textFormat(
    (value) =>
      format.format(fromMillis(typeof value === 'number' ? castToLong(value) : (value as Int)), zone),
    (text) => toMillis(parseDateMath(text, format, { now, zone })),
  )
}

/** For a field whose values are stored as text that is not what users write, such as an address or a version. */
export function encodedFormat(field: Field): ValueFormat {
  const show = field.formatter()
  return textFormat(
    (value) => String(show(value)),
    (text) => field.parse(text) ?? text,
  )
}

/** The format for a value that is a double whatever the field, such as a mean or the key of a histogram. */
export function forDoubles(format: ValueFormat): ValueFormat {
  return format.isRaw ? DOUBLE_FORMAT : format
}

/** The text for an `_as_string` member, which a raw format does not have. */
export function asString(format: ValueFormat, value: Value): string | undefined {
  return format.isRaw ? undefined : format.text(value)
}
