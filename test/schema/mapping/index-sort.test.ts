import { expect, test } from 'vitest'
import { failure as refusal, testStore } from '../../support/store.js'
import { TestIndex } from './fixture.js'

test('a merge puts the documents in the order of the index sort, each with the values of its own mapping', () => {
  const properties = { n: { type: 'long' }, kids: { type: 'nested' } }
  const index = new TestIndex({ properties }, { 'sort.field': 'n', 'sort.order': 'desc' })
  index.add({ n: 1 }, { n: 5, kids: [{ a: 1 }] }, {}, { n: 3 })
  index.call('indices.putMapping', {
    properties: { n: { type: 'long', fields: { text: { type: 'keyword' } } } },
  })
  index.add({ n: 2 }, { n: 4 }, { n: 3 })
  index.call('indices.forcemerge')
  expect(index.find({ match_all: {} })).toEqual([1, 5, 3, 6, 4, 0, 2])
  expect(index.find({ nested: { path: 'kids', query: { term: { 'kids.a': 1 } } } })).toEqual([1])
  expect(index.call('get', { id: '1' })).toMatchObject({ _version: 1, _seq_no: 1 })
  for (const _ of ['merged', 'rebuilt']) {
    expect(index.find({ exists: { field: 'n.text' } })).toEqual([5, 6, 4])
    expect(index.store.check()).toMatchObject({ ok: true })
    index.rebuild()
  }
  expect(index.add({ n: 9 }).find({ match_all: {} }).at(-1)).toBe(7)
})

test.each([{ type: 'half_float' }, { type: 'scaled_float', scaling_factor: 10 }])(
  'an index sort on %j is refused under strict',
  (n) => {
    const request = { index: 'i', mappings: { properties: { n } }, settings: { 'sort.field': 'n' } }
    expect(testStore().indices.create(request).acknowledged).toBe(true)
    expect(refusal(() => testStore({ strict: true }).indices.create(request)).reason).toBe(
      'invalid index sort field:[n]',
    )
  },
)
