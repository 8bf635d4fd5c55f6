// What a copy or a remote search must not lose in silence, and what it must not give up on.
import { describe, expect, test } from 'vitest'
import type { Store } from '../../src/index.js'
import { pull, push } from '../../src/remote/copy-index.js'
import { workplace } from '../cli/terminal.js'
import { type Fault, faultyCluster, type Seen } from '../support/faulty-cluster.js'
import { testStore } from '../support/store.js'

const SHOP = { index: 'shop' }
const isBulk = ({ line }: Seen): boolean => line.endsWith('/_bulk')

function shop(names: readonly string[] = ['a', 'b', 'c', 'd'], settings = {}): Store {
  const store = testStore()
  store.indices.create({ index: 'shop', settings, mappings: { dynamic: false } })
  for (const [at, name] of names.entries()) store.index({ index: 'shop', id: `${at}`, document: { name } })
  return store
}

/** Changes the JSON of the answers to the requests that start so. */
const editing =
  (start: string, edit: (answer) => void): Fault =>
  ({ line, body }, answer) => {
    if (!line.startsWith(start)) return undefined
    const json = JSON.parse(answer(body).body)
    edit(json)
    return { body: JSON.stringify(json) }
  }

describe('documents that share an id', () => {
  test('by another routing: the first is kept, the other reported, and `pull` exits with 1', async () => {
    const collide = editing('POST /_search/scroll', ({ hits }) => {
      if (hits.hits[0]._id === '2') Object.assign(hits.hits[0], { _id: '0', _routing: 'north' })
    })
    const { url } = await faultyCluster(shop(), collide)
    const { sortlite } = workplace()
    expect(await sortlite(`pull ${url} shop --batch-size 2`)).toEqual({
      code: 1,
      stdout: 'Copied 3 documents to [shop]; 1 failed\n',
      stderr: expect.stringMatching(/^document \[0\].*\[shop\] with routing \[north\] is left out/),
    })
    expect((await sortlite('get shop 0')).stdout).toContain('"a"')
  })

  test.each([pull, push])(
    'behind a wildcard, while older ones of the target are replaced: %o',
    async (copy) => {
      const [source, target] = [shop(), shop(['old'])]
      source.index({ index: 'shop2', id: '1', document: { name: 'z' } })
      const [local, remote] = copy === pull ? [target, source] : [source, target]
      const failures: string[] = []
      const onFailure = (id: string, { reason }: { reason: string }) => failures.push(`${id}: ${reason}`)
      const { url } = await faultyCluster(remote, () => undefined)
      const options = { index: 'shop*', as: 'shop', append: true, onFailure }
      expect(await copy(local, { url }, options)).toEqual({ copied: 4, failed: 1 })
      expect(failures).toEqual([expect.stringMatching(/^1: the document from \[shop2?\] is left out/)])
      expect(target.get({ index: 'shop', id: '0' })._source).toEqual({ name: 'a' })
    },
  )
})

describe.each([
  [{ timed_out: true }, 'the search timed out'],
  [{ _shards: { total: 5, successful: 3, skipped: 0, failed: 0 } }, 'only 3 of 5 shards answered'],
  [{ _clusters: { total: 2, successful: 1, skipped: 1 } }, 'only 1 of 2 clusters answered in full'],
])('a partial answer, %j', (members, words) => {
  const partial = (start: string) =>
    faultyCluster(
      shop(),
      editing(start, (json) => Object.assign(json, members)),
    )

  test('gets a warning from `search --url`', async () => {
    const { url } = await partial('POST /shop/_search')
    expect(await workplace().sortlite(`search shop --url ${url} --json`)).toMatchObject({
      code: 0,
      stderr: `warning: hits may be missing: ${words}\n`,
    })
  })

  test.each(['POST /shop/_search', 'POST /_search/scroll'])('ends a scroll at %s', async (start) => {
    const { failure } = await pull(testStore(), await partial(start), { ...SHOP, batchSize: 2 })
    expect(failure?.reason).toBe(`[shop] gave only part of its documents: ${words}`)
  })
})

describe('push', () => {
  test.each([
    [{}, {}],
    [{ number_of_shards: 1 }, { 'index.number_of_shards': '1' }],
  ])('sends only the settings that were set: %j', async (settings, sent) => {
    const { url, seen } = await faultyCluster(testStore(), () => undefined)
    await push(shop(['a'], settings), { url }, SHOP)
    expect(JSON.parse(seen.find(({ line }) => line === 'PUT /shop')?.body ?? '').settings).toEqual(sent)
  })

  test('does not send the defaults that a pull has seen', async () => {
    const copy = testStore()
    await pull(copy, await faultyCluster(shop(), () => undefined), SHOP)
    const { url, seen } = await faultyCluster(testStore(), () => undefined)
    await push(copy, { url }, SHOP)
    expect(seen.find(({ line }) => line === 'PUT /shop')?.body).not.toContain('number_of')
  })

  test.each([502, 504])(
    'tries again after a %i, even one that came after the work was done',
    async (status) => {
      const target = testStore()
      let requests = 0
      const { url } = await faultyCluster(target, ({ body }, answer) =>
        requests++ % 2 === 0 ? { ...answer(body), status, body: 'Bad gateway' } : undefined,
      )
      expect(await push(shop(), { url, retryDelay: 1 }, SHOP)).toEqual({ copied: 4, failed: 0 })
      expect(target.count(SHOP).count).toBe(4)
    },
  )

  test('splits a bulk on 413, in order, and reports a document that is too large alone', async () => {
    const names = Array.from({ length: 40 }, (_, at) => 'x'.repeat(at === 7 ? 2000 : 50))
    const target = testStore()
    const { url } = await faultyCluster(target, ({ body }) =>
      body.length > 1000 ? { status: 413 } : undefined,
    )
    const failures: string[] = []
    const onFailure = (id: string, { status }: { status: number }) => failures.push(`${id} ${status}`)
    expect(await push(shop(names), { url }, { ...SHOP, onFailure })).toEqual({ copied: 39, failed: 1 })
    expect(failures).toEqual(['7 413'])
    const ids = target.search({ ...SHOP, sort: '_doc', size: 40 }).hits.hits.map((hit) => Number(hit._id))
    expect(ids).toEqual([...names.keys()].filter((at) => at !== 7))
  })

  test('sizes its bulks in bytes', async () => {
    const { url, seen } = await faultyCluster(testStore(), () => undefined)
    await push(shop(Array(3).fill('東'.repeat(700_000))), { url }, SHOP)
    expect(seen.filter(isBulk).map(({ body }) => Math.round(Buffer.byteLength(body) / 1e5))).toEqual([42, 21])
  })
})

test('`pull` leaves a foreign setting behind, with a note', async () => {
  const withPlugin = editing('GET /shop?', (json) =>
    Object.assign(json.shop.settings, { 'index.knn': 'true' }),
  )
  const { url } = await faultyCluster(shop(['a'], { max_result_window: 7777 }), withPlugin)
  const { sortlite } = workplace()
  expect(await sortlite(`pull ${url} shop`)).toEqual({
    code: 0,
    stdout: 'Copied 1 document to [shop]\n',
    stderr: 'note: the setting [index.knn] is left behind, because sortlite does not take it\n',
  })
  expect((await sortlite('request GET /shop/_settings')).stdout).toContain('"7777"')
})
