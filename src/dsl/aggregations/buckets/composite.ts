// Pages through all combinations of several sources in key order. It keeps no more than two pages in memory.
import { illegalArgument, SortliteError } from '../../../common/errors.js'
import { entriesOf, type JsonObject, member } from '../../../common/json.js'
import { LIMITS } from '../../../common/limits.js'
import { readList, readObject } from '../../../common/read.js'
import type { Value } from '../../../common/values.js'
import type { AggregationParser, Batch, OpenIndex, Passes } from '../aggregation.js'
import { optionsOf, readSize, required } from '../options.js'
import { type BucketKey, objectOf } from '../results.js'
import { SourceReader } from '../values/reader.js'
import { forEachCombination } from './combinations.js'
import {
  type CompositeSource,
  type KeyValues,
  parseCompositeSource,
  readAfterValue,
} from './composite-sources.js'
import { emitInPortions } from './emitters.js'
import { type Candidate, countGroups, fillBuckets, type Grouping } from './grouping.js'
import type { Compare } from './order.js'

type Key = readonly (Value | null)[]

type Part = CompositeSource & KeyValues

/** Under these there is only one owner, so one `after` can say where its page starts. */
const ALLOWED_ANCESTORS = ['filter', 'nested', 'reverse_nested']

export const parseComposite: AggregationParser = (body, context) => {
  const option = optionsOf('composite', body, ['sources', 'size', 'after'])
  const given = option('sources', (json) => readList(json).map((item) => parseCompositeSource(item, context)))
  const sources = checkSources(required(given, 'sources'))
  const size = option('size', readSize(context.name)) ?? 10
  const afterJson = option('after', readObject)
  return {
    buckets: 'many',
    resolve(scope) {
      const { budget } = scope
      const refused = scope.ancestors.findLast(({ type }) => !ALLOWED_ANCESTORS.includes(type))?.type
      if (refused)
        throw illegalArgument(
          `[composite] aggregation cannot be used with a parent aggregation of type: [${refused}]`,
        )
      budget.checkBuckets(size)
      const parts = sources.map((source) => ({ ...source, ...source.resolve(scope) }))
      const after = afterJson && readAfter(afterJson, parts)
      const compare = comparing(parts)
      const children = scope.children()
      return {
        *run(owners) {
          const keys = yield* firstKeys(parts, compare, after, size)
          const grouping = byKeys(parts, compare, keys)
          const counted = yield* countGroups(grouping, owners, budget)
          const keyOf = ({ group }: Candidate): BucketKey => bucketKey(keys[group] as Key, parts)
          const bucketsOf = yield* fillBuckets(counted, { grouping, children, budget, keyOf })
          return (owner) => {
            const buckets = bucketsOf(owner)
            return {
              shape: 'buckets',
              type: 'composite',
              buckets,
              json: { after_key: buckets.at(-1)?.json.key },
            }
          }
        },
      }
    },
  }
}

function checkSources(sources: CompositeSource[]): CompositeSource[] {
  if (sources.length === 0) throw illegalArgument('Composite [sources] cannot be null or empty')
  if (sources.length > LIMITS.keySources)
    throw illegalArgument(`Composite [sources] may be at most [${LIMITS.keySources}]`)
  const names = sources.map(({ name }) => name)
  const repeated = new Set(names.filter((name, at) => names.indexOf(name) !== at))
  if (repeated.size === 0) return sources
  throw illegalArgument(
    `Composite source names must be unique, found duplicates: [${[...repeated].join(', ')}]`,
  )
}

function readAfter(json: JsonObject, parts: readonly Part[]): Key {
  const { length } = entriesOf(json)
  if (length !== parts.length)
    throw illegalArgument(`[after] has ${length} value(s) but [sources] has ${parts.length}`)
  return parts.map((part) => {
    const value = member(json, part.name)
    if (value === undefined) throw illegalArgument(`Missing value for [after.${part.name}]`)
    if (value === null && part.hasNullKey) return null
    try {
      return readAfterValue(value, part)
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      throw illegalArgument(
        `incompatible value in the position ${parts.indexOf(part)}: ${error.reason}`,
        error,
      )
    }
  })
}

function comparing(parts: readonly Part[]): Compare<Key> {
  return (a, b) => {
    for (let at = 0; at < parts.length; at++) {
      const order =
        a[at] === b[at] && a[at] !== 0 ? 0 : (parts[at] as Part).compare(a[at] ?? null, b[at] ?? null)
      if (order !== 0) return order
    }
    return 0
  }
}

/** Returns what visits the keys of each row, in an array that is reused. */
function keyLister(
  parts: readonly Part[],
  index: OpenIndex,
): (batch: Batch, visit: (place: number, key: Key) => void) => void {
  const readers = parts.map(({ source }) => new SourceReader(source, index))
  return (batch, visit) => {
    const entries = parts.map(({ read, hasNullKey }, at) => ({
      ...read(readers[at] as SourceReader, batch),
      absent: hasNullKey ? null : undefined,
    }))
    forEachCombination<Value | null>(batch.rows.length, entries, visit)
  }
}

/** The page's keys, in order. */
function* firstKeys(
  parts: readonly Part[],
  compare: Compare<Key>,
  after: Key | undefined,
  size: number,
): Passes<Key[]> {
  let page: Key[] = []
  let added: Key[] = []
  const merge = (): void => {
    const all = page.concat(added).sort(compare)
    page = all.filter((key, at) => at === 0 || compare(all[at - 1] as Key, key) !== 0).slice(0, size)
    added = []
  }
  yield (index) => {
    const listKeys = keyLister(parts, index)
    return (batch) =>
      listKeys(batch, (_, key) => {
        if (page.length === size && compare(key, page[size - 1] as Key) >= 0) return
        if ((after && compare(key, after) <= 0) || findKey(page, key, compare) >= 0) return
        if (added.push([...key]) > page.length) merge()
      })
  }
  merge()
  return page
}

/** The key's place among the sorted keys, or -1. */
function findKey(keys: readonly Key[], key: Key, compare: Compare<Key>): number {
  // Most keys lie beyond the page, so the last is tried first.
  for (let low = 0, high = keys.length - 1, middle = high; low <= high; middle = (low + high) >>> 1) {
    const order = compare(key, keys[middle] as Key)
    if (order === 0) return middle
    if (order < 0) high = middle - 1
    else low = middle + 1
  }
  return -1
}

function byKeys(parts: readonly Part[], compare: Compare<Key>, keys: readonly Key[]): Grouping {
  return (index) => {
    const listKeys = keyLister(parts, index)
    return (batch, emit) =>
      emitInPortions(emit, (add) =>
        listKeys(batch, (place, key) => {
          const group = findKey(keys, key, compare)
          if (group >= 0) add(place, group)
        }),
      )
  }
}

function bucketKey(key: Key, parts: readonly Part[]): BucketKey {
  const shown = parts.map(({ name, format }, at) => {
    const value = key[at] ?? null
    return [name, value === null ? null : format.json(value)] as const
  })
  const label = `{${shown.map(([name, value]) => `${name}=${value}`).join(', ')}}`
  return { key, label, json: { key: objectOf(shown) } }
}
