// The store in test/fixtures/format-2 was written by test/fixtures/write-latest.js. Once the format is
// released, it must never be written again. Its other indices are tested with those of format 1.
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { openCopy } from '../../../src/index.js'
import { CHECKOUT } from '../../support/programs.js'

const index = 'packed'

function fixture() {
  const store = openCopy(join(CHECKOUT, 'test/fixtures/format-2'))
  onTestFinished(() => store.close())
  return store
}

test.each([
  [{ sort: 'n' }, '2 3'],
  [{ sort: 'n:desc' }, '1 43'],
  [{ sort: { root: { mode: 'sum' } } }, '1 2'],
  [{ sort: { _geo_distance: { point: [-20.1, 20.1] } } }, '20 21'],
  [{ sort: { 'offers.price': { mode: 'avg', order: 'desc', nested: { path: 'offers' } } } }, '1 2'],
  [{ sort: 'version:desc' }, '43 42'],
  [{ sort: 'wildcard:desc' }, '9 8'],
  [{ sort: 'labels.size' }, '43 42'],
  [{ sort: '_doc', query: { exists: { field: 'rare' } } }, '7'],
  [{ sort: '_doc', query: { term: { tags: 'é0' } } }, '3 6'],
  [{ sort: '_doc', query: { term: { span: 10 } } }, '9 10'],
  [{ query: { rank_feature: { field: 'feature' } } }, '43 42'],
])('answers %j', (request, ids) => {
  const { hits } = fixture().search({ index, size: 2, ...request }).hits
  expect(hits.map((hit) => hit._id).join(' ')).toBe(ids)
})

test('counts from its blocks without the deleted documents, takes new writes and passes a check', () => {
  const store = fixture()
  const aggs = { tags: { terms: { field: 'tags' } }, n: { sum: { field: 'n' } } }
  expect(store.search({ index, size: 0, aggs }).aggregations).toMatchObject({
    tags: { buckets: [43, 15, 14, 14].map((doc_count) => ({ doc_count })) },
    n: { value: (43 * 44) / 2 - 1 + 100 },
  })
  expect(store.check().ok).toBe(true)
  store.update({ index, id: '2', doc: { n: -1 } })
  expect(store.search({ index, sort: 'n', size: 1 }).hits.hits[0]?.sort).toEqual([-1])
  expect(store.check().ok).toBe(true)
})
