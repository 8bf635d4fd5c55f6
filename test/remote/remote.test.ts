import { describe, expect, test } from 'vitest'
import { stringifyJson } from '../../src/common/json-writer.js'
import type { Store } from '../../src/index.js'
import { pull, push } from '../../src/remote/copy-index.js'
import { remoteSearch } from '../../src/remote/remote-search.js'
import { dispatch, requestTo } from '../../src/server/rest/dispatch.js'
import { type Fault, faultyCluster } from '../support/faulty-cluster.js'
import { testServer } from '../support/rest.js'
import { testStore } from '../support/store.js'

const SHOP = { index: 'shop', batchSize: 4 }

function shop(): Store {
  const store = testStore()
  store.indices.create({
    index: 'shop',
    settings: { analysis: { normalizer: { lower: { type: 'custom', filter: ['lowercase'] } } } },
    mappings: { properties: { brand: { type: 'keyword', normalizer: 'lower' }, serial: { type: 'long' } } },
  })
  for (let n = 0; n < 10; n++) {
    const source = `{"brand":"${n % 2 ? 'Acme' : 'Bolt'}","serial":922337203685477580${n % 8},"weight":${n}.10}`
    dispatch(store, requestTo('PUT', `/shop/_doc/${n}${n === 3 ? '?routing=r' : ''}`, source))
  }
  return store
}

/** The text of all hits in a sort with many ties. */
const hitsOf = (store: Store): string =>
  dispatch(store, requestTo('GET', '/shop/_search?sort=brand&filter_path=hits')).body

describe('against `serve`', () => {
  test('push, then pull, keeps settings, mapping, routing, order and every digit', async () => {
    const [source, middle, copy] = [shop(), testStore(), testStore()]
    const url = await testServer(middle, { key: 's3cret' })
    expect(await push(source, { url, apiKey: 's3cret' }, SHOP)).toEqual({ copied: 10, failed: 0 })
    expect(await pull(copy, { url: url.replace('//', '//me:s3cret@') }, SHOP)).toEqual({
      copied: 10,
      failed: 0,
    })
    expect(hitsOf(copy)).toBe(hitsOf(source))
    expect(hitsOf(copy)).toContain('"serial":9223372036854775807,"weight":7.10')
    expect(copy.indices.getMapping({ index: 'shop' })).toEqual(source.indices.getMapping({ index: 'shop' }))
  })

  test('a query and a limit cut a fixture', async () => {
    const copy = testStore()
    const options = { index: 'shop', as: 'few', query: { term: { brand: 'acme' } }, limit: 3, batchSize: 2 }
    await pull(copy, { url: await testServer(shop()) }, options)
    expect(copy.search({ index: 'few', sort: '_doc' }).hits.hits.map((hit) => hit._id)).toEqual([
      '1',
      '3',
      '5',
    ])
  })

  test('a wrong query, name or target leaves nothing behind', async () => {
    const [copy, cluster] = [testStore(), { url: await testServer(shop()) }]
    await expect(pull(copy, cluster, { index: 'shop', query: { nonsense: {} } })).rejects.toMatchObject({
      status: 400,
    })
    await expect(pull(copy, cluster, { index: 'shops' })).rejects.toMatchObject({ status: 404 })
    await expect(pull(copy, cluster, { index: 'shop', append: true })).rejects.toMatchObject({ status: 404 })
    expect(copy.indices.getMapping()).toEqual({})
  })

  test('an index that exists needs `append`, and each refused document is reported', async () => {
    const target = testStore()
    target.indices.create({
      index: 'shop',
      mappings: { properties: { weight: { type: 'byte', coerce: false } } },
    })
    const [source, cluster] = [shop(), { url: await testServer(target) }]
    source.index({ index: 'shop', id: 'whole', document: { weight: 1 } })
    await expect(push(source, cluster, SHOP)).rejects.toMatchObject({
      type: 'resource_already_exists_exception',
    })

    const failures: string[] = []
    const onFailure = (id: string, { type }: { type: string }): number => failures.push(`${id} ${type}`)
    expect(await push(source, cluster, { ...SHOP, append: true, onFailure })).toEqual({
      copied: 1,
      failed: 10,
    })
    expect(failures[9]).toBe('9 document_parsing_exception')
  })

  test('a search gives the same hits and errors as here', async () => {
    const cluster = { url: await testServer(shop()) }
    const search = {
      index: ['shop', 'gone'],
      ignore_unavailable: true,
      filter_path: 'hits.hits.sort',
      size: 1,
    }
    const answer = await remoteSearch(cluster, {
      ...search,
      sort: 'serial',
      search_after: [9223372036854775805n],
    })
    expect(stringifyJson(answer)).toBe('{"hits":{"hits":[{"sort":[9223372036854775806]}]}}')
    await expect(remoteSearch(cluster, { index: 'shop', sort: 'price' })).rejects.toMatchObject({
      status: 400,
      type: 'search_phase_execution_exception',
      message: expect.stringContaining('No mapping found for [price]'),
    })
  })
})

describe('against a faulty cluster', () => {
  const isBulk = ({ line }: { line: string }): boolean => line.endsWith('/_bulk')

  test('429 and 503 are tried again', async () => {
    const [source, target] = [shop(), testStore()]
    let requests = 0
    const { url } = await faultyCluster(target, () => [{ status: 429 }, { status: 503 }][requests++ % 3])
    expect(await push(source, { url, retryDelay: 1 }, SHOP)).toEqual({ copied: 10, failed: 0 })
    expect(hitsOf(target)).toBe(hitsOf(source))
  })

  test('but not for ever, and no other status is', async () => {
    for (const [status, attempts] of [
      [503, 3],
      [500, 1],
    ]) {
      const { url, seen } = await faultyCluster(testStore(), () => ({ status, body: '<h1>Down</h1>' }))
      await expect(remoteSearch({ url, retries: 2, retryDelay: 1 }, {})).rejects.toMatchObject({ status })
      expect(seen.length).toBe(attempts)
    }
  })

  test('only the items that got a 429 are sent again', async () => {
    const rejectLast: Fault = (request, answer) => {
      const lines = request.body.split('\n')
      if (!isBulk(request) || lines.length <= 3) return undefined
      const { items } = JSON.parse(answer(`${lines.slice(0, -3).join('\n')}\n`).body)
      const busy = {
        index: { status: 429, error: { type: 'es_rejected_execution_exception', reason: 'busy' } },
      }
      return { body: JSON.stringify({ errors: true, items: [...items, busy] }) }
    }
    const [source, target] = [shop(), testStore()]
    const { url, seen } = await faultyCluster(target, rejectLast)
    expect(await push(source, { url, retryDelay: 1 }, SHOP)).toEqual({ copied: 10, failed: 0 })
    expect(seen.filter(isBulk).map(({ body }) => body.match(/"_id"/g)?.length)).toEqual([4, 1, 4, 1, 2, 1])
    expect(hitsOf(target)).toBe(hitsOf(source))
  })

  test('a broken connection ends the copy with its count', async () => {
    let bulks = 0
    const { url } = await faultyCluster(testStore(), (request) =>
      isBulk(request) && bulks++ ? 'hang up' : undefined,
    )
    expect(await push(shop(), { url }, SHOP)).toMatchObject({
      copied: 4,
      failure: { type: 'remote_exception' },
    })
  })

  test('a page that was lost on the way is noticed, and the scroll is cleared', async () => {
    let lost = false
    const { url, seen } = await faultyCluster(shop(), ({ line, body }, answer) => {
      if (lost || line !== 'POST /_search/scroll') return undefined
      lost = true
      return { ...answer(body), status: 503 }
    })
    const { failure } = await pull(testStore(), { url, retryDelay: 1 }, SHOP)
    expect(failure?.reason).toBe('[shop] gave only 6 of its 10 documents')
    expect(seen.at(-1)?.line).toBe('DELETE /_search/scroll')
  })

  test("the settings of a cluster's own making stay there", async () => {
    const settings = {
      'index.number_of_shards': '3',
      'index.routing.allocation.include._tier_preference': 'data_content',
      'index.lifecycle.name': 'logs',
      'index.version.created': '8530000',
    }
    const body = JSON.stringify({ shop: { aliases: {}, mappings: {}, settings } })
    const { url } = await faultyCluster(shop(), ({ line }) =>
      line.startsWith('GET /shop?') ? { body } : undefined,
    )
    const copy = testStore()
    await pull(copy, { url }, SHOP)
    const copied = JSON.stringify(copy.indices.getSettings({ index: 'shop' }))
    expect(copied).toContain('"number_of_shards":"3"')
    expect(copied).not.toContain('logs')
  })

  test('a redirect is not followed', async () => {
    const elsewhere = await faultyCluster(testStore(), () => undefined)
    const { url } = await faultyCluster(testStore(), () => ({
      status: 307,
      headers: { location: elsewhere.url },
    }))
    await expect(remoteSearch({ url, apiKey: 's3cret' }, {})).rejects.toThrow(
      `redirects to [${elsewhere.url}]`,
    )
    expect(elsewhere.seen).toEqual([])
  })

  test('no error shows a secret', async () => {
    const { url } = await faultyCluster(testStore(), ({ headers }) => ({
      status: 403,
      body: `No: ${headers.authorization}`,
    }))
    for (const cluster of [
      { url, apiKey: 's3cret' },
      { url, apiKey: 's3cret\n' },
      { url, user: 'me:s3cret' },
      { url, user: 's3cret' },
      { url: url.replace('//', '//me:s3cret@') },
      { url: url.replace('http://', 'me:s3cret@') },
    ]) {
      const failure = await pull(testStore(), cluster, SHOP).catch((error) => error)
      expect(failure.name).toBe('SortliteError')
      expect(failure.message).not.toMatch(new RegExp(`s3cret|${Buffer.from('me:s3cret').toString('base64')}`))
    }
  })
})
