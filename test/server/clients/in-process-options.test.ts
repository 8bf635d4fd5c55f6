import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { Client, errors } from '@elastic/elasticsearch'
import { expect, onTestFinished, test } from 'vitest'
import { clientOptions } from '../../../src/elasticsearch.js'
import { openWorker } from '../../../src/worker.js'
import { testStore } from '../../support/store.js'

test('a request that is aborted once it has begun rejects, and writes nothing', async () => {
  const store = testStore()
  const client = new Client(clientOptions(store))
  const controller = new AbortController()
  client.diagnostic.on('request', () => controller.abort())
  const write = client.index({ index: 'shop', document: { n: 1 } }, { signal: controller.signal })
  await expect(write).rejects.toBeInstanceOf(errors.RequestAbortedError)
  expect(store.indices.exists({ index: 'shop' })).toBe(false)
})

test('an abort ends the wait for a body that is a stream', async () => {
  const client = new Client(clientOptions(testStore()))
  const request = { method: 'POST', path: '/_bulk', bulkBody: new Readable({ read: () => {} }) }
  await expect(client.transport.request(request, { signal: AbortSignal.timeout(5) })).rejects.toBeInstanceOf(
    errors.RequestAbortedError,
  )
})

test.each(['store', 'worker'])('`requestTimeout` stops a search on a %s, but not a write', async (kind) => {
  const store = kind === 'store' ? testStore() : await openWorker()
  onTestFinished(() => store.close())
  const client = new Client(clientOptions(store))
  const operations = Array.from({ length: 3000 }, (_, n) => [{ index: {} }, { n }]).flat()
  // A worker drops a write that is still waiting its turn, so there the write is given time to begin.
  const written = await client.bulk(
    { index: 'shop', operations },
    { requestTimeout: kind === 'store' ? 1 : '1m' },
  )
  expect(written.errors).toBe(false)

  const script = "long sum = doc['n'].value; for (int i = 0; i < 900000; i++) { sum += i % 7 } return sum"
  const slow = { sort: { _script: { type: 'number', script: { source: script } } } } as const
  await expect(client.search(slow, { requestTimeout: 20 })).rejects.toBeInstanceOf(errors.TimeoutError)
  const impatient = new Client({ ...clientOptions(store), requestTimeout: 20 })
  await expect(impatient.search(slow)).rejects.toBeInstanceOf(errors.TimeoutError)
  expect((await client.count({}, { requestTimeout: '1m' })).count).toBe(3000)
})

test('`maxResponseSize` counts bytes, for the client or one request, but not in a stream', async () => {
  const store = testStore()
  store.index({ index: 'shop', id: '1', document: { name: '東'.repeat(200) } })
  const client = new Client({ ...clientOptions(store), maxResponseSize: 500 })
  const request = { index: 'shop', id: '1' }
  await expect(client.get(request)).rejects.toThrow(/is bigger than the maximum allowed string \(500\)/)
  await expect(client.get(request)).rejects.toBeInstanceOf(errors.RequestAbortedError)
  expect((await client.get(request, { maxResponseSize: 1000 })).found).toBe(true)
  expect(await text((await client.get(request, { asStream: true })) as unknown as Readable)).toContain('東')
})
