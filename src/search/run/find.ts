import { illegalArgument, type SortliteError } from '../../common/errors.js'
import { compareText } from '../../common/values.js'
import {
  DOC_KEY,
  type KeyValue,
  type RankedDoc,
  reverseKey,
  type SortKey,
} from '../../dsl/resolved/sort-key.js'
import { countBefore, findTopDocs, type TopDocsRequest } from '../../engine/plan/top-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { SortPosition } from '../cursor.js'
import type { PagingValues } from '../parse/paging.js'
import type { SearchRequest } from '../parse/search-request.js'
import { computesScores, sortKeysOf } from '../resolve/hit-list.js'
import type { IndexSearch } from '../resolve/index-search.js'
import { findGroups } from './collapse.js'

/** A document that will become a hit. Its `keys` may end in one more than the sort has: its number. */
export interface FoundDoc extends RankedDoc {
  readonly search: IndexSearch
  /** Its value of the `collapse` field, if the search has one. */
  readonly group: KeyValue | undefined
}

/** Where a page begins, if not at the top. */
export type Start = SearchRequest['start']

type PageExtras = Pick<TopDocsRequest, 'offset' | 'total'>

/** One index's first `size` matches from `start` on, after `offset` others. Backwards, the nearest comes first. */
export function findDocs(
  reader: IndexReader,
  search: IndexSearch,
  start: Start,
  size: number,
  offset?: number,
): FoundDoc[] {
  return findPage(reader, search, start, size, { offset }).docs
}

/** The same, with the `total` if the plan has counted it on the way. */
export function findPage(
  reader: IndexReader,
  search: IndexSearch,
  start: Start,
  size: number,
  extras: PageExtras,
): { docs: FoundDoc[]; count?: number | undefined } {
  // The groups of a collapsed search take several requests, and are neither skipped nor counted by them.
  const page = pageRequest(search, start, size, search.collapseField ? {} : extras)
  if (size === 0) return { docs: [] }
  if (search.collapseField) {
    const groups = findGroups(reader, page, search.collapseField, search.context)
    return { docs: groups.map(({ doc, keys, group }) => ({ doc, keys, search, group })) }
  }
  const { rows, count } = findTopDocs(reader, page)
  if (start && !page.after && rows.length > 0) {
    throw unfitPosition(reader.name)
  }
  return { docs: rows.map(({ doc, keys }) => ({ doc, keys, search, group: undefined })), count }
}

/** What the engine is asked for. It has no `after` where a cursor's values do not fit this index's types. */
export function pageRequest(
  search: IndexSearch,
  start: Start,
  size: number,
  { offset, total }: PageExtras = {},
): TopDocsRequest {
  const { query, seed } = search
  const after = start && ('values' in start ? readValues(search, start) : resumeAt(search, start.position))
  return {
    query,
    seed,
    scores: computesScores(search),
    size,
    keys: keysFrom(search, start),
    after,
    offset,
    total,
  }
}

/** A position and a step backwards both need an order without ties. */
function keysFrom(search: IndexSearch, start: Start): readonly SortKey[] {
  const forwards = sortKeysOf(search)
  if (!start || ('values' in start && !start.backwards)) return forwards
  const exact = [...forwards, DOC_KEY]
  return start.backwards ? exact.map(reverseKey) : exact
}

/** How many of one index's matches come before a position, which may lie in another index. */
export function countDocsBefore(reader: IndexReader, search: IndexSearch, position: SortPosition): number {
  const { after, ...request } = pageRequest(search, { position, backwards: false }, 0)
  if (!after) throw unfitPosition(reader.name)
  return countBefore(reader, request, after)
}

function unfitPosition(index: string): SortliteError {
  return illegalArgument(`[cursor] comes from a search whose sort types differ from those of [${index}]`)
}

function readValues({ keys, collapseField }: IndexSearch, { name, values }: PagingValues): KeyValue[] {
  if (keys.length === 0) throw illegalArgument('Sort must contain at least one field.')
  if (keys.length !== values.length) {
    throw illegalArgument(`${name} has ${values.length} value(s) but sort has ${keys.length}.`)
  }
  if (collapseField && (keys.length > 1 || keys[0]?.reads?.field !== collapseField)) {
    throw illegalArgument(
      'Cannot use [collapse] in conjunction with [search_after] unless the search is sorted on the same field. Multiple sort fields are not allowed.',
    )
  }
  return keys.map((key, at) => key.readAfter(values[at] ?? null))
}

/** Ties go by index name, so a position lies before all of a later index's ties and after an earlier one's. */
function resumeAt(search: IndexSearch, position: SortPosition): KeyValue[] | undefined {
  const keys = sortKeysOf(search)
  const fits = keys.every(
    ({ storage, missing }, at) =>
      storage === position.storages[at] && (position.keys[at] !== null || typeof missing === 'string'),
  )
  if (!fits || keys.length !== position.keys.length) return undefined
  const order = compareText(search.shard.name, position.index)
  return [...position.keys, order === 0 ? position.doc : order > 0 ? -1 : Number.MAX_SAFE_INTEGER]
}

export function positionOf({ search, keys, doc }: FoundDoc): SortPosition {
  const storages = sortKeysOf(search).map(({ storage }) => storage)
  return { keys: keys.slice(0, storages.length), storages, index: search.shard.name, doc }
}
