// The example of docs/fixtures.md.
import { chmodSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, test as base, beforeAll, expect } from 'vitest'
import { open, openCopy, type Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'

const fixture = mkdtempSync(join(tmpdir(), 'sortlite-fixture-'))

beforeAll(() => {
  const store = open()
  store.indices.create({ index: 'shop', aliases: { products: {} } })
  store.bulk({
    index: 'shop',
    operations: [{ index: { _id: 'tea' } }, { price: 4 }, { index: { _id: 'jam' } }, { price: 7 }],
  })
  store.snapshot(fixture)
  store.close()
  for (const file of readdirSync(fixture)) chmodSync(join(fixture, file), 0o444)
})

afterAll(() => rmSync(fixture, { recursive: true, force: true }))

const test = base.extend<{ store: Store }>({
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's dependencies from this pattern.
  store: async ({}, use) => {
    const store = openCopy(fixture)
    await use(store)
    store.close()
  },
})

test.concurrent('one test deletes a product', ({ store }) => {
  store.delete({ index: 'shop', id: 'jam' })
  expect(store.count({ index: 'products' }).count).toBe(1)
})

test.concurrent('and another still finds it', ({ store }) => {
  expect(store.search({ index: 'products', sort: 'price:desc' }).hits.hits[0]?._id).toBe('jam')
})

test('a snapshot has no journals, and reading it leaves none', () => {
  const store = testStore({ readonly: true }, fixture)
  expect(store.count({ index: 'products' }).count).toBe(2)
  store.close()
  expect(readdirSync(fixture).sort()).toEqual([
    '_catalog.sqlite',
    expect.stringMatching(/^shop\..*\.sqlite$/),
  ])
})

test('a snapshot does not overwrite a store', ({ store }) => {
  expect(failure(() => store.snapshot(fixture)).reason).toContain('holds a store already')
})

test('a copy of a store in use has its latest writes', ({ store }) => {
  store.index({ index: 'shop', document: { price: 1 } })
  const copy = openCopy(store.dir)
  expect(copy.count({ index: 'products' }).count).toBe(3)
  copy.close()
})

test('scan lets its loop write', ({ store }) => {
  const ids: string[] = []
  for (const { _id: id } of store.scan({ index: 'shop', sort: 'price' })) {
    ids.push(id)
    store.delete({ index: 'shop', id })
  }
  expect(ids).toEqual(['tea', 'jam'])
})
