// From a value as a file spells it to the JSON that its field takes.
import { DEFAULT_DATE_FORMAT, dateFormat } from '../../common/dates/date-format.js'
import { Decimal, isObject, type Json, type JsonObject } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'
import { toInt } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import type { DateOrder } from '../options.js'
import { quote, rowError } from '../problems.js'
import { readSerialDate, readSpelledDate, readTimeOfDay, TIME_OF_DAY_FORMAT } from '../spellings/dates.js'
import { meansNoValue } from '../spellings/no-value.js'
import { isFieldNumber, readDuration, readInfinity, readSpelledNumber } from '../spellings/numbers.js'
import { tallyOf } from './field-kind.js'
import type { Profile } from './profile.js'
import type { Survey } from './survey.js'

/** Gives the value itself where it needs no change, and `undefined` to leave it out. */
export type Converter = (value: Json) => Json | undefined

/** What becomes of the values of one file. */
export interface Converters {
  readonly byField: ReadonlyMap<string, Converter>
  /** For each field of GeoJSON shapes, the field that gets their centres. */
  readonly centres: ReadonlyMap<string, string>
  /** Whether a column goes into the documents at all. */
  keeps(name: string): boolean
}

export type ConvertedField = Pick<Field, 'kind' | 'definition' | 'takesObjects'>

/** The member that a plain value is put in, in a field that mostly holds objects. */
export const WRAPPED_VALUE = '_value'

export const wrapInObject: Converter = (value) => (isObject(value) ? value : { [WRAPPED_VALUE]: value })

/** Reads text. It gives the text itself if the field can read that, and `undefined` if it is not of the field's kind. */
type TextReader = (text: string) => Json | undefined

interface Reading {
  readonly read: TextReader
  /** What a message says that the text should have been. */
  readonly wanted: string
}

/** There is none where every value of the field can be stored as it is. */
export function converterFor(
  path: string,
  field: ConvertedField | undefined,
  survey: Survey,
  nulls: readonly string[],
): Converter | undefined {
  const profile = survey.profiles.get(path)
  if (!profile) return undefined
  const { isTable, hasSpelled, infinite, givenNull, objects } = profile
  const isLenient = field?.definition.ignore_malformed === true
  const hasObjects = objects > 0 && profile.scalars > 0 && field !== undefined && !field.takesObjects
  const mayChange = isTable || hasSpelled || infinite || givenNull || profile.doubtfulNumber
  const reading = field && mayChange ? readingOf(path, field, profile, survey) : undefined
  if (!reading && !givenNull && !hasObjects) return undefined

  return (value) => {
    if (typeof value !== 'string') {
      if (isObject(value)) return hasObjects ? stringifyJson(value) : value
      return givenNull && nulls.includes(String(value)) ? undefined : value
    }
    const text = isTable ? value : value.trim()
    // The text of a gap is kept only where the field would not take it for a value.
    if (givenNull && nulls.includes(text))
      return isLenient && reading && !/\d/.test(text) && reading.read(text) === undefined ? value : undefined
    if (!reading) return value
    const converted = reading.read(text)
    if (converted !== undefined) return converted
    if (isLenient) return value
    if (meansNoValue(text)) return undefined
    // The field itself says what is wrong with JSON.
    if (!isTable) return value
    throw rowError(`${quote(text)} is not ${reading.wanted}`, path)
  }
}

function readingOf(
  path: string,
  { kind, definition }: ConvertedField,
  profile: Profile,
  survey: Survey,
): Reading | undefined {
  if (kind === 'long' || kind === 'unsigned_long' || kind === 'double')
    return numberReading(path, kind === 'double', profile, survey)
  if (kind === 'date' || kind === 'date_nanos') return dateReading(path, definition, profile, survey)
  if (kind === 'boolean') return { read: readBoolean, wanted: 'true or false' }
  if (kind !== 'ip' && kind !== 'geo_point') return undefined
  return { read: (text) => (meansNoValue(text) ? undefined : text), wanted: `of the type [${kind}]` }
}

const SHORT_WHOLE = /^(?:0|-?[1-9]\d{0,14})$/

function numberReading(path: string, hasFractions: boolean, profile: Profile, survey: Survey): Reading {
  const mark = survey.decimalMark(path)
  const { unit, isBillionsUnit } = profile.numbers[mark]
  const areDurations = profile.durations.count > tallyOf(profile, 'number').count
  const { isTable } = profile
  const read: TextReader = (text) => {
    if (SHORT_WHOLE.test(text)) return isTable ? Number(text) : text
    if (!isTable && mark === 'point' && isFieldNumber(text)) return text
    const number =
      readSpelledNumber(isBillionsUnit ? text.replace(/\sB$/, 'B') : text, mark) ??
      (areDurations ? readDuration(text) : undefined)
    if (!number) return hasFractions ? readInfinity(text) : undefined
    if (number.unit !== '' && number.unit !== unit) return undefined
    return /[.eE]/.test(number.literal) ? new Decimal(number.literal) : toInt(BigInt(number.literal))
  }
  return {
    read,
    wanted: `a number${unit && ` in ${unit}`}${mark === 'comma' ? ' with a decimal comma' : ''}`,
  }
}

function dateReading(path: string, { format }: JsonObject, profile: Profile, survey: Survey): Reading {
  if (format === TIME_OF_DAY_FORMAT) return { read: readTimeOfDay, wanted: 'a time of day' }
  // The order is asked for only when a value needs it: it may be in doubt where the field's format is not.
  let order: DateOrder | undefined
  const spelled = (text: string): string | undefined => {
    const readings = readSpelledDate(text)
    if (!readings) return undefined
    order ??= survey.dateOrder(path)
    const { yearless, count } = profile.dates[order]
    return readings.year === 'none' && yearless < count ? undefined : readings[order]
  }
  if (typeof format === 'string') {
    const own = dateFormat(format)
    return {
      read: (text) => (own.tryParse(text) ? text : spelled(text)),
      wanted: `a date in the format [${format}]`,
    }
  }
  order = survey.dateOrder(path)
  const standard = dateFormat(DEFAULT_DATE_FORMAT)
  const read: TextReader = (text) => {
    const iso = spelled(text) ?? (profile.isTable ? readSerialDate(text) : undefined)
    // The default format would take 20240131 or epoch seconds for a moment in 1970.
    return iso ?? (!/^\d{5,10}(\.\d+)?$/.test(text) && standard.tryParse(text) ? text : undefined)
  }
  return {
    read,
    wanted: profile.firstNumber ? 'a date, unless --mapping gives the field a format' : 'a date',
  }
}

function readBoolean(text: string): boolean | undefined {
  if (/^(true|yes|y|1)$/i.test(text)) return true
  return /^(false|no|n|0)$/i.test(text) ? false : undefined
}
