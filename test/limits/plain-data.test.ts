import { expect, test } from 'vitest'
import type { Query, SearchRequest } from '../../src/index.js'
import { testStore } from '../support/store.js'

const AWKWARD = [
  '__proto__',
  'constructor',
  `it's "so"`,
  '?; --',
  'a\0b',
  'a\0c',
  'a',
  '\\u0000',
  'b\ud800',
  '😀',
]

test.each(AWKWARD)('%j is a field name like any other, also once the store is opened again', (name) => {
  const { dir, index } = testStore()
  for (const [id, n] of Object.entries({ a: 2, b: 1, c: 3 }))
    index({ index: 'odd', id, document: { [name]: n, inner: { [name]: `word ${n}` } } })

  const store = testStore({}, dir)
  const { hits } = store.search({
    query: { bool: { must: { match: { [`inner.${name}`]: 'word' } }, must_not: { term: { [name]: 3 } } } },
    sort: [{ [name]: 'asc' }],
    fields: [name],
    _source: [name],
    script_fields: { [name]: { script: { source: 'doc[params.name].value', params: { name } } } },
  })
  expect(hits.hits.map((hit) => [hit._id, hit.sort])).toEqual([
    ['b', [1]],
    ['a', [2]],
  ])
  expect(Object.entries(hits.hits[0]?._source ?? {})).toEqual([[name, 1]])
  expect(Object.keys(hits.hits[0]?.fields ?? {})).toEqual([name])
  expect(Object.keys(store.indices.getMapping().odd?.mappings.properties ?? {})).toContain(name)

  store.update({ index: 'odd', id: 'a', doc: { inner: { [name]: 'changed' } } })
  expect(store.count({ query: { term: { [`inner.${name}.keyword`]: 'changed' } } }).count).toBe(1)
  expect(store.check().ok).toBe(true)
})

test.each(['_id', 'one', 'several', 'words'])('awkward values of %s are found, sorted and paged', (field) => {
  const store = testStore({ idFieldData: true })
  const properties = {
    one: { type: 'keyword' },
    several: { type: 'keyword' },
    words: { type: 'text', analyzer: 'keyword', fielddata: true },
  } as const
  store.indices.create({ index: 'odd', mappings: { properties } })
  for (const [n, value] of AWKWARD.entries())
    store.index({ index: 'odd', id: value, document: { n, one: value, several: [' ', value], words: value } })
  const search = (request: SearchRequest) => store.search<{ n: number; one: string }>(request).hits.hits
  const found = (query: Query): unknown[] => search({ query }).map((hit) => hit._source?.one)

  for (const value of AWKWARD) {
    expect(store.get({ index: 'odd', id: value })._source).toMatchObject({ one: value })
    expect(found({ term: { [field]: value } })).toEqual([value])
    expect(found({ terms: { [field]: [value, 'none'] } })).toEqual([value])
  }
  if (field !== '_id') expect(found({ prefix: { [field]: 'a\0' } })).toEqual(['a\0b', 'a\0c'])

  const sort = { [field]: { mode: 'max' as const } }
  const inOrder = AWKWARD.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)))
  const hits = search({ sort })
  expect(hits.map((hit) => hit._source?.one)).toEqual(inOrder)
  for (const [at, value] of inOrder.entries()) {
    for (const search_after of [hits[at]?.sort, [value]])
      expect(search({ sort, search_after })).toEqual(hits.slice(at + 1))
  }
  expect(store.check().ok).toBe(true)
})
