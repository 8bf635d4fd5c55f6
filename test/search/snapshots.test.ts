import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { perform, sessionOf } from '../../src/api/perform.js'
import type { JsonObject } from '../../src/common/json.js'
import { LIMITS } from '../../src/common/limits.js'
import type { SearchRequest, Store } from '../../src/index.js'
import { searchPage } from '../../src/search/pipeline/page.js'
import { parseSearch } from '../../src/search/pipeline/parse-search.js'
import { liveShards, type Shard } from '../../src/search/resolve/shard.js'
import { startTask } from '../../src/search/resolve/task.js'
import { failure, testStore } from '../support/store.js'
import { ids, load, numbered } from './support.js'

const N = { n: { type: 'long' } } as const

function queue(count: number): Store {
  const store = testStore()
  load(
    store,
    'queue',
    N,
    numbered(count, (n) => ({ n: n % 4 })),
  )
  return store
}

function scrollAll(store: Store, request: SearchRequest): string[] {
  const found: string[] = []
  for (let page = store.search({ ...request, scroll: '1m' }); ids(page).length > 0; ) {
    found.push(...ids(page))
    page = store.scroll({ scroll_id: page._scroll_id ?? '', scroll: '1m' })
  }
  return found
}

function useFakeClock(): void {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
}

describe('scroll', () => {
  test('gives every hit once, through ties and across indices', () => {
    const store = queue(50)
    load(store, 'other', N, { x: { n: 1 }, y: {} })
    expect(scrollAll(store, { sort: { n: 'desc' }, size: 3 })).toEqual(
      ids(store.search({ sort: { n: 'desc' }, size: 99 })),
    )
    expect(scrollAll(store, { size: 26 })).toHaveLength(52)
  })

  test('sees no later write, and keeps its total', () => {
    const store = queue(4)
    const first = store.search({ sort: 'n', size: 2, scroll: '1m' })
    store.index({ index: 'queue', id: 'd2', document: { n: 0 } })
    store.indices.delete({ index: 'queue' })
    expect(store.scroll({ scroll_id: first._scroll_id ?? '' }).hits).toMatchObject({
      total: { value: 4 },
      hits: [{ _source: { n: 2 } }, { _source: { n: 3 } }],
    })
  })

  test('slices part the documents, even when one is rewritten between them', () => {
    const store = queue(60)
    const slices = [0, 1, 2].map((id) => {
      store.index({ index: 'queue', id: 'd7', document: { n: id } })
      return scrollAll(store, { slice: { id, max: 3 } })
    })
    expect(slices.flat().sort()).toEqual(Object.keys(numbered(60, () => ({}))).sort())
    expect(slices.every((slice) => slice.length > 0)).toBe(true)
  })

  test('each use renews the keep-alive, and then it expires', () => {
    useFakeClock()
    const store = queue(9)
    const scroll_id = store.search({ size: 1, scroll: '1m' })._scroll_id ?? ''
    for (const expected of ['d1', 'd2']) {
      vi.advanceTimersByTime(59_000)
      expect(ids(store.scroll({ scroll_id, scroll: '1m' }))).toEqual([expected])
    }
    vi.advanceTimersByTime(61_000)
    expect(failure(() => store.scroll({ scroll_id })).body).toMatchObject({
      status: 404,
      error: { root_cause: [{ type: 'search_context_missing_exception' }] },
    })
  })

  test('only so many are open, until they are cleared', () => {
    const store = queue(1)
    const open = (): string => store.search({ scroll: '1m' })._scroll_id ?? ''
    const [first = ''] = Array.from({ length: LIMITS.searchContexts }, open)
    expect(failure(open).status).toBe(429)
    expect(store.clearScroll({ scroll_id: first }).num_freed).toBe(1)
    expect(store.clearScroll({ scroll_id: first }).num_freed).toBe(0)
    open()
    expect(store.clearScroll({ scroll_id: '_all' }).num_freed).toBe(LIMITS.searchContexts)
  })

  test.each<[JsonObject, string]>([
    [{ from: 1 }, 'using [from] is not allowed in a scroll context'],
    [{ size: 0 }, '[size] cannot be [0] in a scroll context'],
    [{ size: 10_001 }, 'Batch size is too large'],
    [{ track_total_hits: false }, 'disabling [track_total_hits] is not allowed'],
    [{ sort: 'n', search_after: [1] }, '[search_after] cannot be used in a scroll context'],
    [{ scroll: '2d' }, 'Keep alive for request (2d) is too large'],
    [{ slice: { id: 2, max: 2 } }, 'max must be greater than id'],
  ])('refuses %j', (params, reason) => {
    expect(failure(() => perform(queue(1), 'search', { scroll: '1m', ...params })).message).toContain(reason)
  })

  test('refuses an id that is none', () => {
    expect(failure(() => queue(1).scroll({ scroll_id: 'nonsense' })).reason).toBe('Cannot parse scroll id')
  })
})

describe('point in time', () => {
  test('adds _shard_doc to the sort, so that search_after skips no tie', () => {
    const store = testStore()
    for (const index of ['a', 'b'])
      load(store, index, N, { [`${index}0`]: { n: 1 }, [`${index}1`]: { n: 1 } })
    const pit = { id: store.openPointInTime({ index: '*', keep_alive: '1m' }).id }
    store.delete({ index: 'b', id: 'b1' })

    const first = store.search({ pit, sort: 'n', size: 3 })
    expect(first.pit_id).toBe(pit.id)
    expect(first.hits.hits.map((hit) => hit.sort)).toEqual([
      [1, 0],
      [1, 1],
      [1, 2 ** 32],
    ])
    expect(ids(store.search({ pit, sort: 'n', search_after: [1, 2 ** 32] }))).toEqual(['b1'])
    expect(store.search({ pit, sort: 'n', search_after: [0] }).hits.hits[0]?.sort).toEqual([1])
  })

  test('slices part the documents', () => {
    const store = queue(40)
    const pit = { id: store.openPointInTime({ index: 'queue', keep_alive: '1m' }).id }
    const slices = [0, 1].map((id) => ids(store.search({ pit, size: 99, slice: { id, max: 2 } })))
    expect(new Set(slices.flat()).size).toBe(40)
    expect(slices.flat()).toHaveLength(40)
  })

  test('index_filter leaves out the indices that cannot match, and no document of the others', () => {
    const store = testStore()
    const at = { at: { type: 'date' } } as const
    load(store, 'a', at, { a1: { at: '2030-01-01' }, a2: { at: '2030-01-20' } })
    load(store, 'b', at, { b1: { at: '2030-02-01' }, b2: { at: '2030-02-20' } })
    load(store, 'c', {}, { c1: {} })
    const seen = (index_filter: SearchRequest['query']): string[] =>
      ids(
        store.search({
          pit: { id: store.openPointInTime({ index: '*', keep_alive: '1m', index_filter }).id },
        }),
      )
    expect(seen({ range: { at: { gte: '2030-02-05', lte: '2030-02-06' } } })).toEqual(['b1', 'b2'])
    expect(seen({ bool: { filter: { range: { at: { lt: '2030-01-01' } } } } })).toEqual([])
    expect(seen({ term: { _index: 'c' } })).toEqual(['c1'])
    expect(seen({ ids: { values: ['a1'] } })).toHaveLength(5)
  })

  test('takes no index, and ends when it is closed', () => {
    const store = queue(1)
    const { id } = store.openPointInTime({ index: 'queue', keep_alive: '1m' })
    expect(failure(() => store.search({ index: 'queue', pit: { id } })).reason).toContain(
      '[indices] cannot be used with point in time',
    )
    expect(store.closePointInTime({ id })).toEqual({ succeeded: true, num_freed: 1 })
    expect(failure(() => store.search({ pit: { id } })).status).toBe(404)
  })
})

describe('scan', () => {
  test('gives the hits as they were, while the caller rewrites each', () => {
    const store = queue(300)
    const expected = ids(store.search({ sort: 'n', size: 300 }))
    const seen: string[] = []
    for (const { _id } of store.scan({ sort: 'n', size: 7 })) {
      seen.push(_id)
      store.index({ index: 'queue', id: _id, document: { n: 9 } })
    }
    expect(seen).toEqual(expected)
  })

  test('keeps one random order throughout', () => {
    const sort = { _script: { type: 'number', script: 'Math.random()' } } as const
    const seen = Array.from(queue(200).scan({ sort, size: 2 }), (hit) => hit._id)
    expect(seen).toHaveLength(200)
    expect(new Set(seen).size).toBe(200)
  })

  test('lets go of its snapshot when the caller stops early', () => {
    const store = queue(2)
    for (let round = 0; round <= LIMITS.searchContexts; round++) {
      const [first] = store.scan({})
      expect(first?._id).toBe('d0')
    }
  })

  test('fails rather than leave out an index', () => {
    const store = queue(2)
    load(store, 'bare', {}, { x: {} })
    expect(failure(() => [...store.scan({ sort: 'n' })]).reason).toBe('Partial shards failure')
  })

  test('pins more indices than it may keep open', () => {
    const store = testStore()
    for (let n = 100; n < 210; n++) load(store, `i${n}`, N, { [`d${n}`]: { n: -n } })
    const scan = store.scan({ sort: 'n', size: 50 })
    expect(scan.next().value?._id).toBe('d209')
    store.indices.delete({ index: 'i208,i100' })
    expect(Array.from(scan)).toHaveLength(109)
  })
})

test('a write between finding and reading the hits starts the search again', () => {
  const store = queue(3)
  load(store, 'rest', N, {})
  const session = sessionOf(store)
  const request = parseSearch({ sort: 'n' }, session)
  const interrupted = (shard: Shard): Shard => ({
    ...shard,
    read(work) {
      const result = shard.read(work)
      store.delete({ index: 'queue', id: 'd0' })
      return result
    },
  })
  const { hits } = searchPage(
    startTask(session, request, liveShards(session.folder, request).map(interrupted)),
    request,
  )
  expect(hits.map((hit) => hit._id)).toEqual(['d1', 'd2'])
})
