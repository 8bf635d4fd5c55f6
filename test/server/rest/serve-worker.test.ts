import { setTimeout as sleep } from 'node:timers/promises'
import { Client } from '@elastic/elasticsearch'
import { expect, onTestFinished, test, vi } from 'vitest'
import { channelOf } from '../../../src/api/worker/channel.js'
import { clientOptions } from '../../../src/elasticsearch.js'
import { serve } from '../../../src/index.js'
import { numbered, SLOW_SORT, testWorker } from '../../support/worker.js'

test('health checks answer during a slow search, and a hang-up stops that search', async () => {
  const store = await testWorker()
  await store.bulk({ index: 'shop', operations: numbered(2000) })
  const server = await serve(store, { port: 0 })
  onTestFinished(() => server.close())
  const get = (path: string, method = 'GET') =>
    fetch(server.url + path, { method, signal: AbortSignal.timeout(20_000) })

  const client = new AbortController()
  const slow = fetch(`${server.url}/shop/_search`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ sort: SLOW_SORT }),
    signal: client.signal,
  }).catch(({ name }) => name)
  await vi.waitUntil(() => channelOf(store)?.busy, 20_000)

  expect(await (await get('/_cluster/health?wait_for_status=green')).json()).toMatchObject({
    status: 'green',
    active_shards: 1,
  })
  expect((await get('/_cluster/health/nowhere')).status).toBe(408)
  expect(await (await get('/_cat/health?h=status')).text()).toBe('green\n')
  expect((await get('/', 'HEAD')).status).toBe(200)
  expect(channelOf(store)?.busy).toBe(true)

  client.abort()
  expect(await slow).toBe('AbortError')
  expect(await (await get('/shop/_count')).json()).toMatchObject({ count: 2000 })
})

test('the official client calls a worker, and its signal aborts a search', async () => {
  const client = new Client(clientOptions(await testWorker()))
  await client.bulk({ index: 'shop', operations: numbered(2000) })
  const controller = new AbortController()
  const slow = client
    .search({ index: 'shop', sort: SLOW_SORT }, { signal: controller.signal })
    .catch(({ name }) => name)
  await sleep(100)
  controller.abort()
  expect(await slow).toBe('RequestAbortedError')
  expect((await client.search({ index: 'shop', sort: 'n:desc', size: 1 })).hits.hits[0].sort).toEqual([1999])
  await expect(client.get({ index: 'nowhere', id: '1' })).rejects.toMatchObject({ statusCode: 404 })
})
