import { expect, test } from 'vitest'
import type { SearchRequest } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'
import { load } from './support.js'

function hitOf(request: SearchRequest): unknown {
  const store = testStore()
  load(
    store,
    'kit',
    {
      name: { type: 'text', store: true, fields: { raw: { type: 'keyword', ignore_above: 5 } } },
      sizes: { type: 'long' },
      made: { type: 'date' },
      spot: { type: 'geo_point' },
      extra: { type: 'object', dynamic: false },
      parts: { type: 'nested', properties: { code: { type: 'keyword' } } },
    },
    {},
  )
  const document = {
    name: 'Long tent',
    sizes: [3, '1'],
    made: '2030-01-02',
    spot: '10,20',
    extra: { note: 'new' },
    parts: [{ code: 'x' }, {}, { code: 'y' }],
  }
  store.index({ index: 'kit', id: 't', routing: 'r', document })
  return store.search(request).hits.hits[0]
}

const HEAD = { _index: 'kit', _id: 't', _score: 1, _routing: 'r', _ignored: ['name.raw'] }

test('a hit shows its routing, its ignored fields and, when asked, its version', () => {
  expect(hitOf({ _source: ['sizes'], version: true, seq_no_primary_term: true })).toEqual({
    ...HEAD,
    _version: 1,
    _seq_no: 0,
    _primary_term: 1,
    _source: { sizes: [3, '1'] },
  })
})

test('fields reads the source through the mapping, and groups nested objects', () => {
  expect(hitOf({ _source: false, fields: ['*', { field: 'made', format: 'yyyy' }, '_id'] })).toEqual({
    ...HEAD,
    fields: {
      _id: ['t'],
      name: ['Long tent'],
      sizes: [3, 1],
      made: ['2030'],
      spot: [{ type: 'Point', coordinates: [20, 10] }],
      parts: [{ code: ['x'] }, { code: ['y'] }],
    },
    ignored_field_values: { 'name.raw': ['Long tent'] },
  })
})

test('fields finds unmapped values only when told to', () => {
  expect(hitOf({ _source: false, fields: ['extra.*'] })).toEqual(HEAD)
  expect(hitOf({ fields: [{ field: 'extra.*', include_unmapped: true }] })).toMatchObject({
    fields: { 'extra.note': ['new'] },
  })
})

test('docvalue_fields shows the stored values, ascending', () => {
  expect(hitOf({ docvalue_fields: ['sizes', { field: 'made', format: 'epoch_millis' }] })).toMatchObject({
    fields: { sizes: [1, 3], made: ['1893542400000'] },
  })
  expect(failure(() => hitOf({ docvalue_fields: ['name'] })).message).toContain(
    'Fielddata is disabled on [name]',
  )
})

test('stored_fields finds only stored fields, and switches the source off', () => {
  expect(hitOf({ stored_fields: ['*'] })).toEqual({ ...HEAD, fields: { name: ['Long tent'] } })
  expect(hitOf({ stored_fields: '_none_' })).toEqual({ _index: 'kit', _score: 1 })
})

test('script_fields runs per hit, and may forgive a failure', () => {
  const script_fields = {
    twice: { script: "doc['sizes'].value * 2" },
    broken: { script: "doc['name.raw'].value", ignore_failure: true },
  }
  expect(hitOf({ script_fields })).toEqual({ ...HEAD, fields: { twice: [2] } })
})

test('matched_queries names the queries that the hit matches', () => {
  const query = {
    bool: {
      should: [
        { range: { sizes: { gt: 2, _name: 'large', boost: 2 } } },
        { range: { sizes: { lt: 1, _name: 'small' } } },
      ],
    },
  }
  expect(hitOf({ query })).toMatchObject({ matched_queries: ['large'] })
  expect(hitOf({ query, include_named_queries_score: true })).toMatchObject({ matched_queries: { large: 2 } })
})

test('docvalue_fields formats a number', () => {
  const store = testStore()
  load(store, 'towns', { people: { type: 'long' } }, { a: { people: 21_500 } })
  const { hits } = store.search({ docvalue_fields: [{ field: 'people', format: '#,##0.0' }] }).hits
  expect(hits[0]?.fields).toEqual({ people: ['21,500.0'] })
})

test('a page gives every source, id and version as written, however each is stored', () => {
  const store = testStore({ bigint: true })
  // After 1,024 writes short sources are coded; before that they are text, and long ones are deflated.
  const source = (n: number): object => ({ text: n % 97 === 0 ? 'é'.repeat(3000) : `naïve \0 ${n} 😀` })
  const idOf = (n: number): string => `"\\\0é${n}`
  const version = 2n ** 62n + 1n
  store.indices.create({ index: 'mixed', mappings: { dynamic: false } })
  for (const start of [0, 1100]) {
    const operations = Array.from({ length: 1100 }, (_, n) => [
      { index: { _id: idOf(start + n), version, version_type: 'external' } },
      source(start + n),
    ])
    store.bulk({ index: 'mixed', operations: operations.flat() })
  }
  const { hits } = store.search({ sort: { _doc: 'desc' }, size: 2200, version: true }).hits
  expect(hits.map((hit) => [hit._id, hit._source, hit._version]).reverse()).toEqual(
    Array.from({ length: 2200 }, (_, n) => [idOf(n), source(n), version]),
  )
})
