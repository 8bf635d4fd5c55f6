// The `ranking` extension. With ["urgent", "open"] the key is 0 for urgent, 1 for open and 2 for any other value.
import { illegalArgument } from '../../common/errors.js'
import type { Json } from '../../common/json.js'
import { tokenName } from '../../common/read.js'
import { inRange, onlyValue, type Range, type Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import type { Shortcut } from '../resolved/sort-key.js'
import { INT, type KeyType } from './key-types.js'
import { isScalar, type Scalar } from './options.js'

const MAX_VALUES = 65_536
/** Each value of each document is tested against every span. */
const MAX_SPANS = 256

interface Ranking {
  /** A missing value is `null`, and a `missing` option is ranked like a stored value. */
  readonly type: KeyType
  readonly rankOf: (value: Value) => number
  /** How a plan may find the first documents through an index. It is valid only for the modes `min` and `max`. */
  readonly shortcut?: Shortcut
}

export function parseRanking(list: Json[]): Scalar[] {
  if (list.length > MAX_VALUES)
    throw illegalArgument(`[ranking] may list at most [${MAX_VALUES}] values, but has [${list.length}]`)
  return list.map((item) => {
    if (isScalar(item)) return item
    throw illegalArgument(`[ranking] must list strings, numbers or booleans, but found [${tokenName(item)}]`)
  })
}

/** A listed value stands for what a `term` query would find, which for a day or a CIDR block is a span. */
export function resolveRanking(list: readonly Scalar[], field: Field, now: number): Ranking {
  const exact = new Map<Value, number>()
  const spans: { readonly range: Range; readonly rank: number }[] = []
  const ranks = list.map((item, rank): Value[] => {
    const range = field.termRange(item, now)
    const value = range && onlyValue(range)
    if (range && value === undefined) spans.push({ range, rank })
    if (value === undefined || exact.has(mapKey(value))) return []
    exact.set(mapKey(value), rank)
    return [value]
  })
  if (spans.length > MAX_SPANS)
    throw illegalArgument(
      `[ranking] may list at most [${MAX_SPANS}] spans, such as whole days or CIDR blocks`,
    )

  const exactRank = (value: Value): number => exact.get(mapKey(value)) ?? list.length
  const anyRank = (value: Value): number =>
    Math.min(exactRank(value), spans.find(({ range }) => inRange(value, range))?.rank ?? list.length)
  const rankOf = spans.length === 0 ? exactRank : anyRank
  const readMissing = (json: Scalar): number => {
    const value = field.termRange(json, now)?.from?.value
    return value === undefined ? list.length : rankOf(value)
  }
  return {
    type: { ...INT, sentinels: undefined, readMissing },
    rankOf,
    shortcut: spans.length === 0 ? { kind: 'ranking', ranks } : undefined,
  }
}

/** A `Map` takes -0 for 0, and a field does not. */
function mapKey(value: Value): Value {
  return Object.is(value, -0) ? '-0' : value
}
