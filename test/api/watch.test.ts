import { expect, onTestFinished, test, vi } from 'vitest'
import type { SearchResponse, Store } from '../../src/index.js'
import { openWorker } from '../../src/worker.js'
import { ids, load, numbered } from '../search/support.js'
import { output, testFolder } from '../support/programs.js'
import { failure, testStore } from '../support/store.js'

const TOP = { index: 'scores', sort: { n: 'desc' }, size: 2, track_total_hits: false } as const

function scores(dir?: string): Store {
  const store = testStore({}, dir)
  load(
    store,
    'scores',
    { n: { type: 'long' } },
    numbered(5, (n) => ({ n })),
  )
  return store
}

/** Returns a function that lets a second pass. */
function useFakeTimers(): () => Promise<unknown> {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] })
  onTestFinished(() => void vi.useRealTimers())
  return () => vi.advanceTimersByTimeAsync(1000)
}

test('calls back once for a write that changes the page, and not for one that does not', async () => {
  const wait = useFakeTimers()
  const store = scores()
  const pages: string[][] = []
  const watch = store.watch(TOP, (page) => pages.push(ids(page)))
  expect(ids(watch.page)).toEqual(['d4', 'd3'])
  store.index({ index: 'scores', id: 'low', document: { n: -1 } })
  await wait()
  store.index({ index: 'scores', id: 'high', document: { n: 9 } })
  await wait()
  store.update({ index: 'scores', id: 'high', doc: { name: 'Ada' } })
  await wait()
  watch.stop()
  store.delete({ index: 'scores', id: 'high' })
  await wait()
  expect(pages).toEqual([
    ['high', 'd4'],
    ['high', 'd4'],
  ])
  expect(watch.page.hits.hits[0]?._source).toEqual({ n: 9, name: 'Ada' })
  expect(vi.getTimerCount()).toBe(0)
})

test('runs no search while nothing is written, and ends with its store', async () => {
  const wait = useFakeTimers()
  const store = scores()
  const search = vi.spyOn(store, 'search')
  store.watch(TOP, () => {})
  await wait()
  expect(search).toHaveBeenCalledTimes(1)
  store.close()
  expect(vi.getTimerCount()).toBe(0)
})

test('follows an offset, a new index and a moved alias', async () => {
  const wait = useFakeTimers()
  const store = scores()
  store.indices.putAlias({ index: 'scores', name: 'board' })
  const pages: string[][] = []
  store.watch({ index: 'board', sort: 'n', offset: 1, size: 1 }, (page) => pages.push(ids(page)))
  load(store, 'older', { n: { type: 'long' } }, { a: { n: -2 }, b: { n: -1 } })
  store.indices.putAlias({ index: 'older', name: 'board' })
  await wait()
  store.indices.putAlias({ index: 'older', name: 'board', filter: { term: { n: -1 } } })
  await wait()
  expect(pages).toEqual([['b'], ['d0']])
})

test('reports a failure once, and goes on', async () => {
  const wait = useFakeTimers()
  const store = scores()
  const heard: unknown[] = []
  store.watch(TOP, (page) => heard.push(ids(page)), { onError: (error) => heard.push(error.message) })
  store.indices.delete({ index: 'scores' })
  await wait()
  store.index({ index: 'scores', id: 'new', document: { n: 1 } })
  await wait()
  expect(heard).toEqual([expect.stringContaining('no such index [scores]'), ['new']])
})

test('refuses bad arguments at once', () => {
  const store = scores()
  const reasonOf = (...args: unknown[]): string =>
    failure(() => Reflect.apply(store.watch, store, args)).message
  expect(reasonOf({ index: 'nowhere' }, () => {})).toContain('no such index')
  expect(reasonOf({ scroll: '1m' }, () => {})).toContain('[scroll] cannot be used in a watch')
  expect(reasonOf('scores', () => {})).toContain('takes an object')
  expect(reasonOf(TOP)).toContain('and then a function')
  expect(reasonOf(TOP, () => {}, { interval: 0 })).toContain('[interval] must be')
})

test('through a worker, hears of a write by another process', async () => {
  const dir = testFolder()
  scores(dir).close()
  const store = await openWorker(dir)
  onTestFinished(() => store.close())
  await expect(store.watch({ index: 'nowhere' }, () => {})).rejects.toMatchObject({ status: 404 })
  let hear = (_: SearchResponse): void => {}
  const heard = new Promise<SearchResponse>((resolve) => {
    hear = resolve
  })
  expect(ids((await store.watch(TOP, hear, { interval: 10 })).page)).toEqual(['d4', 'd3'])
  const write = `require('sortlite').open(process.argv[1]).index({ index: 'scores', id: 'far', document: { n: 9 } })`
  await output(process.execPath, ['-e', write, dir])
  expect(ids(await heard)).toEqual(['far', 'd4'])
})
