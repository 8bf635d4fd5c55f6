import { readdirSync } from 'node:fs'
import { afterEach, expect, test, vi } from 'vitest'
import { sessionOf } from '../../src/api/perform.js'
import type { Store } from '../../src/index.js'
import { testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'

afterEach(() => vi.restoreAllMocks())

function withDraft(): Store {
  const store = testStore({ durability: 'off' }, testFolder())
  store.indices.create({ index: 'shop', aliases: { current: {} } })
  store.index({ index: 'shop', id: 'old', document: {} })
  store.index({ index: 'draft', id: 'new', document: {} })
  return store
}

function replace(store: Store, name: string): void {
  const { folder } = sessionOf(store)
  folder.exclusively(() => folder.replace(name, 'draft'))
}

const contents = (store: Store, index: string) =>
  store.search({ index }).hits.hits.map((hit) => `${hit._index}/${hit._id}`)

test('a draft takes the place and the aliases of an index, for every store', () => {
  const store = withDraft()
  const other = testStore({}, store.dir)
  expect(contents(other, 'current')).toEqual(['shop/old'])
  replace(store, 'shop')
  for (const each of [store, other])
    expect([...contents(each, 'current'), ...contents(each, '*')]).toEqual(['shop/new', 'shop/new'])
  expect(readdirSync(store.dir).filter((file) => /^draft|deleted$/.test(file))).toEqual([])
  expect(store.check().ok).toBe(true)
})

test('a draft can take a name that is free', () => {
  const store = withDraft()
  replace(store, 'unused')
  expect(contents(store, '*')).toEqual(['shop/old', 'unused/new'])
})

test.each(['move', 'moveMark'] as const)('a failure in [%s] leaves the old index whole', (step) => {
  const store = withDraft()
  vi.spyOn(sessionOf(store).folder.directory, step).mockImplementation(() => {
    throw new Error('stopped')
  })
  expect(() => replace(store, 'shop')).toThrow('stopped')
  expect([...contents(store, 'current'), ...contents(store, '*')]).toEqual(['shop/old', 'shop/old'])
})
