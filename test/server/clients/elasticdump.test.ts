import { join } from 'node:path'
import { expect, test } from 'vitest'
import type { Store } from '../../../src/index.js'
import { CHECKOUT, output, testFolder } from '../../support/programs.js'
import { testServer } from '../../support/rest.js'
import { testStore } from '../../support/store.js'

const elasticdump = (from: string, to: string, ...flags: string[]): Promise<string> =>
  output(process.execPath, [
    join(CHECKOUT, 'node_modules/elasticdump/bin/elasticdump'),
    `--input=${from}`,
    `--output=${to}`,
    ...flags,
  ])

function shop(): Store {
  const store = testStore()
  store.indices.create({
    index: 'shop',
    settings: { max_result_window: 500 },
    mappings: { dynamic: 'strict', properties: { name: { type: 'keyword' }, serial: { type: 'long' } } },
    aliases: { goods: {} },
  })
  const operations = Array.from({ length: 250 }, (_, n) => [
    { index: { _id: `${n}` } },
    { name: `p${n % 7}`, serial: 2n ** 62n + BigInt(n) },
  ])
  store.bulk({ index: 'shop', operations: operations.flat() })
  return store
}

const hitsOf = (store: Store): unknown =>
  store.search({ index: 'shop', sort: ['name', 'serial'], size: 500 }).hits

test('an index goes out to files and comes back whole', async () => {
  const [source, copy, folder] = [shop(), testStore(), testFolder()]
  const [from, to] = await Promise.all([testServer(source), testServer(copy)])
  for (const type of ['settings', 'mapping', 'alias', 'data']) {
    const file = join(folder, `${type}.json`)
    await elasticdump(`${from}/shop`, file, `--type=${type}`, '--support-big-int')
    await elasticdump(file, `${to}/shop`, `--type=${type}`, '--support-big-int', '--esCompress')
  }
  expect(hitsOf(copy)).toEqual(hitsOf(source))
  expect(copy.indices.getMapping({ index: 'goods' })).toEqual(source.indices.getMapping({ index: 'shop' }))
  expect(copy.indices.getSettings({ index: 'shop' })).toMatchObject({
    shop: { settings: { index: { max_result_window: '500' } } },
  })
})

test('--searchAfter --pit copies from server to server', async () => {
  const [source, copy] = [shop(), testStore()]
  const [from, to] = await Promise.all([testServer(source), testServer(copy)])
  await elasticdump(`${from}/shop`, `${to}/shop`, '--type=mapping')
  await elasticdump(`${from}/shop`, `${to}/shop`, '--searchAfter', '--pit', '--support-big-int')
  expect(hitsOf(copy)).toEqual(hitsOf(source))
})
