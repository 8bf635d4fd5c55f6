import { Readable } from 'node:stream'
import { json } from 'node:stream/consumers'
import { Client, type ClientOptions, errors, type estypes } from '@elastic/elasticsearch'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { clientOptions, type InProcessOptions } from '../../../src/elasticsearch.js'
import { testServer } from '../../support/rest.js'
import { testStore } from '../../support/store.js'

type Product = { name: string; price: number }

const PRODUCTS = Array.from({ length: 25 }, (_, n): Product => ({ name: `p${n}`, price: (n * 7) % 25 }))
const CHEAPEST_FIRST = PRODUCTS.toSorted((a, b) => a.price - b.price)

const idsOf = ({ hits }: estypes.SearchResponse): unknown[] => hits.hits.map((hit) => hit._id)

function connect(options: ClientOptions): Client {
  const client = new Client(options)
  onTestFinished(() => client.close())
  return client
}

const overHttp = async (): Promise<ClientOptions> => ({ node: await testServer(testStore()) })
const inProcess = async (): Promise<ClientOptions> => clientOptions(testStore())

describe.each([
  ['over HTTP', overHttp, false],
  ['over HTTP, compressed', overHttp, true],
  ['in process', inProcess, false],
  ['in process, compressed', inProcess, true],
])('%s', (_, options, compression) => {
  async function shop(): Promise<Client> {
    const client = connect({ ...(await options()), compression })
    await client.indices.create({ index: 'shop', mappings: { properties: { name: { type: 'keyword' } } } })
    const stats = await client.helpers.bulk({
      datasource: PRODUCTS,
      onDocument: ({ name }) => ({ index: { _index: 'shop', _id: name } }),
      flushBytes: 400,
      refreshOnCompletion: true,
    })
    expect(stats).toMatchObject({ successful: 25, failed: 0 })
    return client
  }

  test('documents', async () => {
    const client = await shop()
    const target = { index: 'shop', id: 'a/b c' }
    expect(await client.ping()).toBe(true)
    expect((await client.info()).version.number).toMatch(/^8\.19\./)
    expect((await client.index({ ...target, document: { price: 1 }, refresh: 'wait_for' })).result).toBe(
      'created',
    )
    expect((await client.update({ ...target, doc: { name: 'new' } }))._version).toBe(2)
    expect((await client.get(target))._source).toEqual({ price: 1, name: 'new' })
    expect((await client.mget({ index: 'shop', ids: ['p1', 'no'] })).docs).toMatchObject([
      { found: true },
      { found: false },
    ])
    expect((await client.delete(target)).result).toBe('deleted')
    expect(await client.exists(target)).toBe(false)
    expect((await client.count({ index: ['shop', 'sh*'] })).count).toBe(25)
    expect(await client.cat.indices({ h: ['index', 'docs.count'] })).toBe('shop 25\n')
  })

  test('searches in each spelling', async () => {
    const client = await shop()
    const body = JSON.stringify({ sort: { price: 'desc' }, size: 2 })
    expect(idsOf(await client.search({ index: 'shop', sort: [{ price: 'desc' }], size: 2 }))).toEqual([
      'p7',
      'p14',
    ])
    expect(idsOf(await client.search({ index: 'shop', sort: 'price:desc', size: 2 }))).toEqual(['p7', 'p14'])
    expect(idsOf(await client.transport.request({ method: 'POST', path: '/shop/_search', body }))).toEqual([
      'p7',
      'p14',
    ])
    expect(await json((await client.count({}, { asStream: true })) as unknown as Readable)).toMatchObject({
      count: 25,
    })
  })

  test('errors and warnings', async () => {
    const client = await shop()
    const failure = await client.search({ index: 'shop', sort: 'weight' }).catch((error) => error)
    expect(failure).toBeInstanceOf(errors.ResponseError)
    expect(failure).toMatchObject({
      statusCode: 400,
      message: expect.stringContaining('No mapping found for [weight]'),
    })
    const body = { sort: { price: { reverse: true } } }
    const { warnings } = await client.transport.request(
      { method: 'POST', path: '/shop/_search', body },
      { meta: true },
    )
    expect(warnings).toEqual([expect.stringContaining('reverse')])
  })

  test('the bulk helper hears of a refused document', async () => {
    const dropped: unknown[] = []
    await (await shop()).helpers.bulk({
      datasource: [{ price: 1 }, { price: 'dear' }],
      onDocument: () => ({ create: { _index: 'shop' } }),
      onDrop: ({ document, error }) => dropped.push([document, error?.type]),
    })
    expect(dropped).toEqual([[{ price: 'dear' }, 'document_parsing_exception']])
  })

  test('a bulk body may be a stream', async () => {
    const bulkBody = Readable.from(['{"delete":', '{"_id":"p1"}}\n'], { objectMode: false })
    const answer = await (await shop()).transport.request({ method: 'POST', path: '/shop/_bulk', bulkBody })
    expect(answer).toMatchObject({ items: [{ delete: { result: 'deleted' } }] })
  })

  test('the search, scroll and msearch helpers', async () => {
    const { helpers } = await shop()
    expect(await helpers.search({ index: 'shop', sort: 'price', size: 1 })).toEqual([
      { _id: 'p0', name: 'p0', price: 0 },
    ])

    const scrolled: Product[] = []
    for await (const product of helpers.scrollDocuments<Product>({ index: 'shop', sort: 'price', size: 4 })) {
      scrolled.push(product)
    }
    expect(scrolled).toEqual(CHEAPEST_FIRST)

    const batch = helpers.msearch({ operations: 2 })
    const [cheapest, missing] = await Promise.allSettled([
      batch.search({ index: 'shop' }, { sort: 'price', size: 3 }),
      batch.search({ index: 'nowhere' }, {}),
    ])
    batch.stop()
    expect(cheapest).toMatchObject({ value: { documents: CHEAPEST_FIRST.slice(0, 3) } })
    expect(missing).toMatchObject({ reason: { statusCode: 404 } })
  })

  test('a point in time does not see later writes', async () => {
    const client = await shop()
    const { id } = await client.openPointInTime({ index: 'shop', keep_alive: '1m' })
    await client.deleteByQuery({ index: 'shop', query: { match_all: {} } })
    expect(idsOf(await client.search({ pit: { id }, sort: 'price', size: 2 }))).toEqual(['p0', 'p18'])
    expect(await client.closePointInTime({ id })).toEqual({ succeeded: true, num_freed: 1 })
  })
})

describe('in process', () => {
  async function pageThroughDates(options?: InProcessOptions, format?: string): Promise<unknown[]> {
    const client = connect(clientOptions(testStore(), options))
    const properties = { sold: { type: 'date', format }, n: { type: 'long' } } as const
    await client.indices.create({ index: 'shop', mappings: { properties } })
    for (const [n, sold] of [null, '2024-05-01', null].entries()) {
      await client.index({ index: 'shop', id: `${n}`, document: { n, sold } })
    }
    const seen: unknown[] = []
    for (let after: estypes.SortResults | undefined; ; ) {
      const { hits } = await client.search({
        index: 'shop',
        sort: ['sold', 'n'],
        size: 1,
        search_after: after,
      })
      after = hits.hits[0]?.sort
      if (!after) return seen
      seen.push(after)
    }
  }

  test.each([undefined, 'yyyy-MM-dd'])('paging passes missing dates, with the format %s', async (format) => {
    expect(await pageThroughDates({}, format)).toEqual([
      [1714521600000, 1],
      ['9223372036854775807', 0],
      ['9223372036854775807', 2],
    ])
  })

  test('large integers can be `bigint`, in both directions', async () => {
    expect((await pageThroughDates({ integers: 'bigint' })).at(-1)).toEqual([9223372036854775807n, 2])
  })

  test("with the client's own rounding, paging fails as it does against a cluster", async () => {
    await expect(pageThroughDates({ integers: 'rounded' })).rejects.toMatchObject({ statusCode: 400 })
  })

  test('it waits on no timer', async () => {
    const client = connect(clientOptions(testStore()))
    vi.useFakeTimers()
    const nextTick = vi.spyOn(process, 'nextTick')
    try {
      await client.bulk({ index: 'shop', operations: [{ index: { _id: 'a' } }, { price: 1 }] })
      const found = idsOf(await client.search({ index: 'shop', sort: 'price', scroll: '1m' }))
      expect([found, vi.getTimerCount(), nextTick.mock.calls]).toEqual([['a'], 0, []])
    } finally {
      nextTick.mockRestore()
      vi.useRealTimers()
    }
  })
})
