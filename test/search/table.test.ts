import fc from 'fast-check'
import { expect, test } from 'vitest'
import { perform, sessionOf } from '../../src/api/perform.js'
import type { JsonObject } from '../../src/common/json.js'
import type { Query, Sort, Store } from '../../src/index.js'
import { parseSearch } from '../../src/search/pipeline/parse-search.js'
import { findRows } from '../../src/search/pipeline/table.js'
import { liveShards, type Shard } from '../../src/search/resolve/shard.js'
import { startTask } from '../../src/search/resolve/task.js'
import { failure, testStore } from '../support/store.js'
import { ids, load, numbered } from './support.js'

const FIELDS = {
  n: { type: 'long' },
  x: { type: 'double' },
  tag: { type: 'keyword' },
  text: { type: 'text' },
} as const

const SORTS: Sort[] = [
  [],
  '_doc',
  { _doc: 'desc' },
  'n',
  { n: 'desc' },
  { tag: { missing: '_first' } },
  [{ tag: 'desc' }, { x: { mode: 'avg' } }],
  ['_score', { x: 'desc' }],
  { tag: { collation: {} } },
  { _script: { type: 'number', script: "doc['n'].value % 7" } },
]

const QUERIES: Query[] = [
  { match_all: {} },
  { match: { text: 'red fox' } },
  { bool: { must_not: { term: { tag: 'a' } } } },
  { range: { n: { gte: 600 } } },
]

/** `step` is how far apart the indices' values of `n` lie: alike, overlapping or disjoint, in either direction. */
function fill(store: Store, sizes: readonly number[], step: number): void {
  for (const [at, size] of sizes.entries()) {
    const source = (n: number): object => ({
      n: 5000 + at * step - ((n * 7919) % 5000),
      x: n % 5 === 0 ? [] : [n % 3, (n % 11) / 2],
      tag: [null, 'a', 'B', 'c'][(n + at) % 4],
      text: ['red', 'red fox', 'fox fox dog'][n % 3],
    })
    load(store, `part-${at}`, FIELDS, numbered(size, source))
  }
  store.deleteByQuery({ index: 'part-*', query: { range: { x: { gt: 4.6 } } } })
  store.indices.putAlias({ index: 'part-*', name: 'all' })
}

test.each([
  [[5000], 0],
  [[2000, 1500, 0, 2500], 0],
  [[1500, 40, 2500, 1500], 2000],
  [[1500, 1500, 1500], -5000],
])('rows and position agree with scan over indices of %j documents', (sizes, step) => {
  const store = testStore()
  fill(store, sizes, step)
  const share = fc.integer({ min: 0, max: 1020 }).map((n) => n / 1000)
  const property = fc.property(
    fc.constantFrom(...SORTS),
    fc.constantFrom(...QUERIES),
    share,
    (sort, query, part) => {
      const request = { index: 'all', query, sort, _source: false }
      const whole = [...store.scan({ ...request, size: 9000 })]
      for (const offset of [Math.floor(part * whole.length), Math.floor(Math.abs(1 - part) * whole.length)]) {
        const { hits } = store.rows({ ...request, offset, size: 7 })
        expect(hits.hits).toEqual(whole.slice(offset, offset + 7))
        expect(hits.total).toEqual({ value: whole.length, relation: 'eq' })
        const hit = whole[offset]
        if (!hit) continue
        const found = store.position({ ...request, id: hit._id, document_index: hit._index })
        expect(found).toMatchObject({ found: true, position: offset, total: whole.length, hit })
      }
    },
  )
  fc.assert(property, { seed: 17, numRuns: 10, endOnFailure: true })
})

function queue(store = testStore()): Store {
  load(
    store,
    'queue',
    FIELDS,
    numbered(300, (n) => ({ n })),
  )
  return store
}

test('offset has no limit, while size and from keep theirs', () => {
  const store = queue()
  store.indices.putSettings({ index: 'queue', settings: { max_result_window: 5 } })
  expect(ids(store.rows({ sort: 'n', offset: 298, size: 5 }))).toEqual(['d298', 'd299'])
  expect(ids(store.rows({ sort: 'n', offset: 2 ** 40, size: 5 }))).toEqual([])
  expect(failure(() => store.rows({ size: 6 })).message).toContain('Result window is too large')
})

test('a document that is missing or does not match has no position', () => {
  const store = queue()
  const request = { index: 'queue', query: { range: { n: { lt: 10 } } }, sort: { n: 'desc' } } as const
  expect(store.position({ ...request, id: 'd2' })).toMatchObject({ position: 7, hit: { _source: { n: 2 } } })
  for (const id of ['d10', 'nobody'])
    expect(store.position({ ...request, id })).toEqual({
      took: expect.any(Number),
      _shards: expect.any(Object),
      found: false,
      total: 10,
    })
})

test('of two documents with one id, the first in the order counts', () => {
  const store = queue()
  load(store, 'rest', FIELDS, { d9: { n: 3 } })
  expect(store.position({ sort: 'n', id: 'd9' })).toMatchObject({ position: 4, hit: { _index: 'rest' } })
})

test('a point in time keeps the table still', () => {
  const store = queue()
  const pit = { id: store.openPointInTime({ index: 'queue', keep_alive: '1m' }).id }
  store.delete({ index: 'queue', id: 'd0' })
  expect(ids(store.rows({ pit, sort: 'n', offset: 250, size: 1 }))).toEqual(['d250'])
  expect(store.position({ pit, sort: 'n', id: 'd250' }).position).toBe(250)
})

test('a write between counting and reading starts the call again', () => {
  const store = queue()
  load(store, 'rest', FIELDS, { last: { n: 999 } })
  const session = sessionOf(store)
  const request = parseSearch({ sort: 'n', size: 1, track_total_hits: true }, session)
  const interrupted = (shard: Shard): Shard => ({
    ...shard,
    read(work) {
      const result = shard.read(work)
      store.delete({ index: 'queue', id: 'd0' })
      return result
    },
  })
  const task = startTask(session, request, liveShards(session.folder, request).map(interrupted))
  expect(findRows(task, request, 250)).toMatchObject({ total: 300, hits: [{ _id: 'd251' }] })
})

test('an index that fails is an error, since it would shift every row', () => {
  const store = queue()
  load(store, 'bare', {}, { x: {} })
  expect(failure(() => store.rows({ sort: 'n' })).reason).toBe('Partial shards failure')
  expect(store.rows({ sort: 'n', offset: 250, allow_partial_search_results: true })._shards.failed).toBe(1)
})

test.each<[JsonObject, string]>([
  [{ from: 3 }, '[from] cannot be used in [rows]; use [offset]'],
  [{ collapse: { field: 'tag' } }, '[collapse] cannot be used in [rows]'],
  [{ offset: -1 }, '[offset] parameter cannot be negative'],
  [{ offset: 1.5 }, 'Failed to parse long parameter [offset]'],
])('rows refuses %j', (params, reason) => {
  expect(failure(() => perform(queue(), 'rows', params)).reason).toContain(reason)
})
