// A search as a table of any length: the rows at an offset, and the position of a document.
import { runUntil, TIMED_OUT } from '../../common/deadline.js'
import type { JsonObject } from '../../common/json.js'
import { bool, type Clause } from '../../dsl/resolved/clause.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { Field } from '../../schema/fields/field.js'
import { METADATA_FIELDS } from '../../schema/fields/metadata-fields.js'
import { allShardsFailed, attemptIndex, type Failure, refuseTimeouts, timeoutFailure } from '../failures.js'
import { fetchHits } from '../fetch/fetch-hits.js'
import type { SearchRequest } from '../parse/search-request.js'
import { type IndexSearch, isUnchanged } from '../resolve/index-search.js'
import { Pins } from '../resolve/pin.js'
import { whileReading } from '../resolve/shard.js'
import type { SearchTask } from '../resolve/task.js'
import { countDocsBefore, type FoundDoc, findDocs, positionOf } from '../run/find.js'
import { Merger } from '../run/merge.js'
import { seek } from '../run/seek.js'
import { type MergedResult, searchIndices } from './search-indices.js'

/** An offset up to this is reached by asking for a longer page, without counting the hits before it. */
const FIRST_ROWS = 200

/** The `size` hits from `offset` on. The request must ask for an exact total. */
export function findRows(
  task: SearchTask,
  request: SearchRequest,
  offset: number,
): MergedResult & { hits: JsonObject[] } {
  const { size } = request
  const isNearTop = offset <= FIRST_ROWS
  return withTable(task, request, isNearTop ? offset + size : 1, (result) => {
    const docs = isNearTop ? result.docs.slice(offset) : docsAt(result, offset, size)
    return { ...result, docs, hits: fetchUnchanged(docs, request) }
  })
}

function docsAt(result: MergedResult, offset: number, size: number): FoundDoc[] {
  if (offset >= result.total || size === 0) return []
  const counts = countsOf(result)
  const [only, second] = counts.keys()
  if (only && !second) return readUnchanged(only, (reader) => findDocs(reader, only, undefined, size, offset))
  const { start, skip } = seek(counts, offset, readUnchanged)
  const merger = new Merger(skip + size, false)
  for (const search of counts.keys())
    merger.add(
      search,
      readUnchanged(search, (reader) => findDocs(reader, search, start, skip + size)),
    )
  return merger.docs.slice(skip)
}

/** Names a document. Without `index`, it is the first in the order that has the id. */
export interface DocumentAddress {
  readonly id: string
  readonly index: string | undefined
}

/** A document's hit and how many come before it, unless it is no match. The request must ask for an exact total. */
export function findPosition(
  task: SearchTask,
  request: SearchRequest,
  { id, index }: DocumentAddress,
): MergedResult & { row?: { position: number; hit: JsonObject } } {
  // Merging one document of each index checks that their sort types agree.
  return withTable(task, request, task.shards.length > 1 ? 1 : 0, (result) => {
    const searches = [...countsOf(result).keys()]
    const merger = new Merger(1, false)
    for (const search of searches) {
      if (index === undefined || index === search.shard.name)
        merger.add(
          search,
          readUnchanged(search, (reader) => findById(reader, search, id)),
        )
    }
    const [found] = merger.docs
    if (!found) return result
    const place = positionOf(found)
    const before = searches.map((search) =>
      readUnchanged(search, (reader) => countDocsBefore(reader, search, place)),
    )
    const [hit = {}] = fetchUnchanged([found], request)
    return { ...result, row: { position: before.reduce((sum, count) => sum + count, 0), hit } }
  })
}

function findById(reader: IndexReader, search: IndexSearch, id: string): FoundDoc[] {
  const row = reader.lookup(id)
  if (!row) return []
  const only: Clause = { kind: 'values', field: METADATA_FIELDS.get('_id') as Field, values: [row.id] }
  const query = bool({ must: [search.query], filter: [only] })
  return findDocs(reader, { ...search, query }, undefined, 1).map((found) => ({ ...found, search }))
}

/** The indices that have matches. */
function countsOf({ searches, counts }: MergedResult): Map<IndexSearch, number> {
  return new Map(searches.flatMap((search, at) => (counts[at] ? [[search, counts[at]]] : [])))
}

/** Another process has written to an index between two reads of it. */
class IndexChanged extends Error {}

/**
 * Counts each index's matches, finds the first `limit`, and hands the result to `work`, which reads the indices
 * again. Pinning several indices is costly, so that is done only once one of them has changed in between.
 */
function withTable<T>(
  task: SearchTask,
  request: SearchRequest,
  limit: number,
  work: (result: MergedResult) => T,
): T {
  const run = (shards: SearchTask['shards']): T => {
    const result = searchIndices({ ...task, shards }, request, limit)
    refuseTimeouts(result.shardCount, result.timedOut)
    const answer = runUntil(task.deadline, () => work(result))
    if (answer !== TIMED_OUT) return answer
    throw allShardsFailed(result.searches.map(({ shard }) => timeoutFailure(shard.name)))
  }
  const [only, second] = task.shards
  if (only && !second) return whileReading(only, (shard) => run([shard]))
  try {
    return run(task.shards)
  } catch (error) {
    if (!(error instanceof IndexChanged)) throw error
  }
  const pins = new Pins(task.session.folder)
  try {
    return run(task.shards.map((shard) => pins.pin(shard)))
  } finally {
    pins.release()
  }
}

/** An index that fails now fails the call, because its matches have been counted into every position. */
function readUnchanged<T>(search: IndexSearch, work: (reader: IndexReader) => T): T {
  const { shard } = search
  const failures: Failure[] = []
  const result = attemptIndex(shard.name, failures, () =>
    shard.read((reader) => {
      if (!isUnchanged(reader, search)) throw new IndexChanged()
      return work(reader)
    }),
  )
  if (failures.length > 0) throw allShardsFailed(failures)
  return result as T
}

function fetchUnchanged(docs: readonly FoundDoc[], request: SearchRequest): JsonObject[] {
  const hits = fetchHits(docs, request)
  if (Array.isArray(hits)) return hits
  throw hits.error ? allShardsFailed([{ index: hits.shard.name, error: hits.error }]) : new IndexChanged()
}
