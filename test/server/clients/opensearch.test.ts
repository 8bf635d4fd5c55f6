import { Client } from '@opensearch-project/opensearch'
import { expect, onTestFinished, test } from 'vitest'
import { testServer } from '../../support/rest.js'
import { testStore } from '../../support/store.js'

const PRICES = [20, 4, 9, 15, 1]

async function shop(): Promise<Client> {
  const client = new Client({ node: await testServer(testStore()), enableLongNumeralSupport: true })
  onTestFinished(() => client.close())
  await client.indices.create({
    index: 'shop',
    body: { mappings: { properties: { sold: { type: 'date' } } } },
  })
  const stats = await client.helpers.bulk({
    datasource: PRICES.map((price) => ({ price })),
    onDocument: ({ price }) => ({ index: { _index: 'shop', _id: `p${price}` } }),
    refreshOnCompletion: true,
  })
  expect(stats).toMatchObject({ successful: 5, failed: 0 })
  return client
}

test('the scroll and msearch helpers', async () => {
  const { helpers } = await shop()
  const scrolled: unknown[] = []
  for await (const product of helpers.scrollDocuments({ index: 'shop', size: 2, sort: 'price:desc' })) {
    scrolled.push(product)
  }
  expect(scrolled).toEqual([20, 15, 9, 4, 1].map((price) => ({ price })))

  const batch = helpers.msearch({ operations: 1 })
  const found = await batch.search({ index: 'shop' }, { sort: 'price', size: 1 })
  batch.stop()
  expect(found).toHaveProperty('documents', [{ price: 1 }])
})

test('long numerals page past a missing date', async () => {
  const client = await shop()
  const request = { sort: ['sold', 'price'], size: 1 }
  const [first] = (await client.search({ index: 'shop', body: request })).body.hits.hits
  expect(first?.sort).toEqual([9223372036854775807n, 1])
  const { body } = await client.search({ index: 'shop', body: { ...request, search_after: first?.sort } })
  expect(body.hits.hits).toMatchObject([{ _id: 'p4' }])
})

test("OpenSearch's own routes for a point in time", async () => {
  const client = await shop()
  const { pit_id: id = '' } = (await client.createPit({ index: ['shop'], keep_alive: '1m' })).body
  await client.delete({ index: 'shop', id: 'p1' })
  const { body } = await client.search({ body: { pit: { id }, sort: 'price', size: 1 } })
  expect(body.hits.hits).toMatchObject([{ _id: 'p1' }])
  expect((await client.deletePit({ body: { pit_id: [id] } })).body).toEqual({
    pits: [{ successful: true, pit_id: id }],
  })
})
