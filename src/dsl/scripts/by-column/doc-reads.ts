// What a script may read of `doc['f']` straight from the field's column.
import { civilDate, dayOfWeek } from '../../../common/dates/calendar.js'
import type { Field } from '../../../schema/fields/field.js'
import { type Span, UNKNOWN_SPAN, type ValueSpan } from '../../resolved/score-bound.js'
import { equal, makeWhole, type Unary } from './loops.js'
import { atEnds, isKnown, spanFrom, spanOfComparison, within } from './spans.js'
import { combined, constantVector, leaf, mapped, type Vector, type VectorType } from './vector.js'

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000]

/** The parts of a date in UTC, by the chain of methods that gives each. */
const DATE_PARTS: Readonly<Record<string, (millis: number) => number>> = {
  toEpochSecond: (millis) => Math.floor(millis / SECOND),
  'toInstant.getEpochSecond': (millis) => Math.floor(millis / SECOND),
  getYear: (millis) => civilDate(Math.floor(millis / DAY)).year,
  getMonthValue: (millis) => civilDate(Math.floor(millis / DAY)).month,
  getDayOfMonth: (millis) => civilDate(Math.floor(millis / DAY)).dayOfMonth,
  'getDayOfWeek.getValue': (millis) => dayOfWeek(Math.floor(millis / DAY)),
  'getDayOfWeekEnum.getValue': (millis) => dayOfWeek(Math.floor(millis / DAY)),
  getHour: (millis) => Math.floor(millis / HOUR) - 24 * Math.floor(millis / DAY),
  getMinute: (millis) => Math.floor(millis / MINUTE) - 60 * Math.floor(millis / HOUR),
}

/** The parts that start again, as the months do, all lie within this. */
const RECURRING: Span = { low: 0, high: 59 }

const MILLIS = ['getMillis', 'toEpochMilli', 'toInstant.toEpochMilli']

/** `methods` are those called on `doc['f']`, without arguments and in order; `.value` counts as `getValue`. */
export function readOfField(field: Field, methods: readonly string[]): Vector | undefined {
  if (field.computed) return undefined
  const [first, ...rest] = methods
  const sizes = leaf(
    'int',
    (batch) => batch.sizes(field),
    ({ spanOf }) => sizesIn(spanOf(field)),
  )
  if (rest.length === 0 && (first === 'size' || first === 'getLength')) return sizes
  if (rest.length === 0 && (first === 'isEmpty' || first === 'getEmpty')) {
    return combined('boolean', sizes, constantVector('int', 0), equal, spanOfComparison('==', equal))
  }
  if (first !== 'getValue') return undefined
  const { kind } = field
  if (kind === 'date') return datePart(field, rest.join('.'))
  const isPlain = kind === 'long' || kind === 'double' || kind === 'boolean'
  return isPlain && rest.length === 0 ? lowestOf(field, kind) : undefined
}

function datePart(field: Field, chain: string): Vector | undefined {
  const millis = lowestOf(field, 'long')
  if (MILLIS.includes(chain)) return millis
  const partOf = Object.hasOwn(DATE_PARTS, chain) ? DATE_PARTS[chain] : undefined
  if (!partOf) return undefined
  const loop: Unary = (a, out) => {
    for (let at = 0; at < out.length; at++) out[at] = partOf(a[at] as number)
    makeWhole(Number.MAX_SAFE_INTEGER, out, out)
  }
  if (chain.includes('Epoch')) return mapped('long', millis, loop)
  const rising = atEnds(loop)
  return mapped('int', millis, loop, (a) => (chain !== 'getYear' && isKnown(a) ? RECURRING : rising(a)))
}

function sizesIn({ low, high, hasGaps }: ValueSpan): Span {
  return { low: hasGaps ? 0 : 1, high: low > high ? 0 : 2 ** 31 - 1 }
}

function lowestOf(field: Field, type: VectorType): Vector {
  const most = type === 'double' ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER
  return leaf(
    type,
    (batch) => batch.lowest(field),
    ({ spanOf }) => {
      const { low, high, hasGaps } = spanOf(field)
      return hasGaps ? UNKNOWN_SPAN : within(spanFrom(low, high), most)
    },
  )
}
