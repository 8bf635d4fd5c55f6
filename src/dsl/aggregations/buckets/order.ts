// The `order` of buckets: by their number of documents, by their key, or by a sub-aggregation.
import TinyQueue from 'tinyqueue'
import { illegalArgument, parsingError, SortliteError } from '../../../common/errors.js'
import { entriesOf, isObject, type Json } from '../../../common/json.js'
import { readList, tokenName } from '../../../common/read.js'
import { compareValues, type Value } from '../../../common/values.js'
import type { Children, Passes, SortValues } from '../aggregation.js'
import type { Budget } from '../budget.js'
import { together } from '../passes.js'
import { parsePath } from '../paths.js'
import { type Candidate, type Grouping, runOn } from './grouping.js'

export interface Criterion {
  /** `_count`, `_key`, or a path. */
  readonly by: string
  /** 1 for ascending, -1 for descending. */
  readonly direction: number
}

export const BY_KEY: readonly Criterion[] = [{ by: '_key', direction: 1 }]
export const BY_COUNT: readonly Criterion[] = [{ by: '_count', direction: -1 }, ...BY_KEY]

export type Compare<T> = (a: T, b: T) => number

/** Reads one criterion or a list of them. Ties go by ascending key. */
export function readOrder(json: Json): readonly Criterion[] {
  const criteria = readList(json).map(readCriterion)
  if (criteria.length === 0) throw illegalArgument('empty compound order not supported')
  return criteria.at(-1)?.by === '_key' ? criteria : [...criteria, ...BY_KEY]
}

/** Of an object with several members, Elasticsearch keeps the last. */
function readCriterion(json: Json): Criterion {
  if (!isObject(json)) throw parsingError(`Unexpected token [${tokenName(json)}] for [order]`)
  const criteria = entriesOf(json).map(([by, direction]) => {
    if (typeof direction !== 'string')
      throw parsingError(`Unexpected token [${tokenName(direction)}] for [order]`)
    if (!/^(asc|desc)$/i.test(direction)) throw parsingError(`Unknown order direction [${direction}]`)
    return { by, direction: direction.toLowerCase() === 'asc' ? 1 : -1 }
  })
  const last = criteria.at(-1)
  if (!last) throw parsingError('Must specify at least one field for [order]')
  return last
}

/** Runs the sub-aggregations that the order names on all candidates, and then compares those. */
export type BucketOrder = (
  candidates: readonly (readonly Candidate[])[],
  grouping: Grouping,
  compareGroups: Compare<number>,
) => Passes<Compare<Candidate>>

export function resolveOrder(
  criteria: readonly Criterion[],
  children: Children,
  budget: Budget,
): BucketOrder {
  const paths = [...new Set(criteria.map(({ by }) => by))].filter((by) => by !== '_key' && by !== '_count')
  const metrics = paths.map((path) => resolvePath(path, children))
  return function* (candidates, grouping, compareGroups) {
    const all = metrics.length > 0 ? candidates.flat() : []
    const places = new Map(all.map((candidate, place) => [candidate, place]))
    const found = yield* runOn(all, grouping, budget, together(metrics.map((metric) => metric(all.length))))
    const values = found.map((numberOf) => budget.numbers(all.length).map((_, place) => numberOf(place)))
    const comparators = criteria.map(({ by, direction }): Compare<Candidate> => {
      if (by === '_count') return (a, b) => direction * (a.count - b.count)
      if (by === '_key') return (a, b) => direction * compareGroups(a.group, b.group)
      const list = values[paths.indexOf(by)] as Float64Array
      const numberOf = (candidate: Candidate): number => list[places.get(candidate) as number] as number
      return (a, b) => compareWithNaNLast(numberOf(a), numberOf(b), direction)
    })
    return (a, b) => {
      for (const compare of comparators) {
        const order = compare(a, b)
        if (order !== 0) return order
      }
      return 0
    }
  }
}

function resolvePath(path: string, children: Children): SortValues {
  try {
    return children.sortBy(parsePath(path))
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    throw illegalArgument(`Invalid aggregation order path [${path}]. ${error.reason}`, error)
  }
}

/** A metric without a value, such as the mean of nothing, goes last in both directions. */
export function compareWithNaNLast(a: number, b: number, direction: number): number {
  return Number.isNaN(a) || Number.isNaN(b) ? compareValues(a, b) : direction * compareValues(a, b)
}

/** Orders keys of several values by the first that differs, with `null` first. */
export function compareTuples(a: readonly (Value | null)[], b: readonly (Value | null)[]): number {
  for (let at = 0; at < a.length; at++) {
    const [x = null, y = null] = [a[at], b[at]]
    const order = x === null || y === null ? Number(y === null) - Number(x === null) : compareValues(x, y)
    if (order !== 0) return order
  }
  return 0
}

/** The first `size` items in order. It may reorder the list. */
export function firstOf<T>(items: T[], size: number, compare: Compare<T>): T[] {
  if (items.length <= 4 * size) return items.sort(compare).slice(0, size)
  const worstFirst = new TinyQueue(items.slice(0, size), (a, b) => compare(b, a))
  for (let at = size; at < items.length; at++) {
    if (compare(items[at] as T, worstFirst.peek() as T) >= 0) continue
    worstFirst.pop()
    worstFirst.push(items[at] as T)
  }
  return worstFirst.data.sort(compare)
}
