import { expect, test } from 'vitest'
import type { Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'

function storeOf(count: number): Store {
  const store = testStore()
  const operations = Array.from({ length: count }, (_, n) => [
    { index: { _id: `${n}` } },
    { n, code: `${n}` },
  ])
  store.bulk({ index: 'old', operations: operations.flat() })
  return store
}

test('deleteByQuery deletes the matches, batch by batch', () => {
  const store = storeOf(25)
  const response = store.deleteByQuery({ index: 'old', query: { range: { n: { gte: 5 } } }, scroll_size: 8 })
  expect(response).toMatchObject({ total: 20, deleted: 20, batches: 3, failures: [] })
  expect(store.count().count).toBe(5)
})

test('deleteByQuery needs a query, and keeps to max_docs and to the filter of an alias', () => {
  const store = storeOf(10)
  expect(failure(() => store.deleteByQuery({ index: 'old' })).reason).toContain('query is missing')
  store.indices.putAlias({ index: 'old', name: 'low', filter: { range: { n: { lt: 3 } } } })
  expect(store.deleteByQuery({ index: 'low', query: { match_all: {} } }).deleted).toBe(3)
  expect(store.deleteByQuery({ index: 'old', q: '*', max_docs: 2 }).deleted).toBe(2)
  expect(store.count().count).toBe(5)
})

test('reindex cures a wrong mapping', () => {
  const store = storeOf(11)
  store.indices.create({ index: 'new', mappings: { properties: { code: { type: 'long' } } } })
  expect(store.reindex({ source: { index: 'old' }, dest: { index: 'new' } })).toMatchObject({
    total: 11,
    created: 11,
  })
  expect(store.search({ index: 'new', sort: 'code:desc', size: 2 }).hits.hits.map((hit) => hit._id)).toEqual([
    '10',
    '9',
  ])
})

test('reindex keeps the spelling of a source', () => {
  const store = testStore()
  store.index({ index: 'old', id: '1', document: '{"whole": 4.0}' })
  store.reindex({ source: { index: 'old' }, dest: { index: 'new' } })
  expect(store.indices.getMapping().new?.mappings.properties).toEqual({ whole: { type: 'float' } })
})

test('a conflict ends a reindex, unless it is told to proceed', () => {
  const store = storeOf(4)
  store.index({ index: 'new', id: '0', document: {} })
  const request = { source: { index: 'old', size: 2 }, dest: { index: 'new', op_type: 'create' } } as const
  expect(store.reindex(request)).toMatchObject({ created: 1, failures: [{ id: '0', status: 409 }] })
  expect(store.reindex({ ...request, conflicts: 'proceed' })).toMatchObject({
    created: 2,
    version_conflicts: 2,
    failures: [],
  })
})

test('reindex refuses to write into its source', () => {
  const store = storeOf(1)
  expect(failure(() => store.reindex({ source: { index: 'o*' }, dest: { index: 'old' } })).reason).toContain(
    'cannot write into an index its reading from [old]',
  )
})
