import {
  type DateFormat,
  DEFAULT_DATE_FORMAT,
  DEFAULT_NANOS_FORMAT,
  dateFormat,
} from '../../common/dates/date-format.js'
import { parseDateMath } from '../../common/dates/date-math.js'
import { fromMillis, fromNanos, toMillis, toNanos } from '../../common/dates/instant.js'
import { illegalArgument, parseError, SortliteError } from '../../common/errors.js'
import { isNumber } from '../../common/json.js'
import { type Int, LONG_MAX, LONG_MIN, type Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import { type KeyType, LONG, wideInteger } from './key-types.js'

/** The type of a key on a date field, which counts in `unit` and is shown as a number unless there is a `format`. */
export function dateType(field: Field, unit: 'millis' | 'nanos', format: string | undefined): KeyType {
  const layout = formatOf(field, format)
  const sentinels = { lowest: unit === 'nanos' ? 0 : LONG_MIN, highest: LONG_MAX }
  const print = (value: Value): string =>
    layout.format((unit === 'nanos' ? fromNanos : fromMillis)(value as Int))

  const parse = (text: string): Int => {
    if (text.startsWith('now'))
      throw parseError(
        'could not read the current timestamp',
        illegalArgument('now() is not allowed in [search_after] key'),
      )
    const instant = parseDateMath(text, layout, { now: 0 })
    const value = unit === 'nanos' ? toNanos(instant) : toMillis(instant)
    if (value >= sentinels.lowest && value <= sentinels.highest) return value
    throw illegalArgument(
      `date[${text}] is out of the range that can be stored in ${unit === 'nanos' ? 'nanosecond' : 'millisecond'} resolution`,
    )
  }

  return {
    ...LONG,
    sentinels,
    emit: format === undefined ? LONG.emit : print,
    readAfter(json) {
      if (isNumber(json)) return LONG.readAfter(json)
      // Whatever a hit shows must be read back: a sentinel's year of nine digits, or a long given as a string.
      const text = String(json)
      const sentinel =
        format === undefined ? undefined : [LONG_MIN, LONG_MAX].find((value) => print(value) === text)
      try {
        return sentinel ?? parse(text)
      } catch (error) {
        const number = format === undefined && error instanceof SortliteError ? wideInteger(text) : undefined
        if (number === undefined) throw error
        return number
      }
    },
  }
}

function formatOf(field: Field, requested: string | undefined): DateFormat {
  const { format, locale } = field.definition
  const standard = field.dateUnit === 'nanos' ? DEFAULT_NANOS_FORMAT : DEFAULT_DATE_FORMAT
  return dateFormat(
    requested ?? (typeof format === 'string' ? format : standard),
    typeof locale === 'string' ? locale : undefined,
  )
}
