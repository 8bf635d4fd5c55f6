import { describe, expect, test } from 'vitest'
import { KEYWORD, LONG, type Rest, testRest } from './support.js'

describe('mappings', () => {
  const properties = { title: { type: 'text' }, pages: { type: 'integer' } }

  function books(): Rest {
    const rest = testRest()
    const { json } = rest.send('PUT /books?pretty', {
      settings: { number_of_shards: 1 },
      mappings: { properties },
    })
    expect(json).toEqual({ acknowledged: true, shards_acknowledged: true, index: 'books' })
    return rest
  }

  test('a field that is added joins the others', () => {
    const rest = books()
    const added = rest.send('PUT /books/_mapping?pretty', { properties: { isbn: KEYWORD } })
    expect(added.text).toBe('{\n  "acknowledged" : true\n}\n')
    expect(rest.send('GET books/_mapping?pretty').json).toEqual({
      books: { mappings: { properties: { ...properties, isbn: KEYWORD } } },
    })
  })

  test('one field can be looked up', () => {
    expect(books().send('GET /books/_mapping/field/title?pretty').json).toEqual({
      books: { mappings: { title: { full_name: 'title', mapping: { title: { type: 'text' } } } } },
    })
  })

  test('a field keeps its type, so sorting a text takes a copy under a new mapping', () => {
    const rest = books()
    rest.send('PUT /books/_doc/1?refresh', { title: 'Walden' })
    rest.send('PUT /books/_doc/2?refresh', { title: 'Emma' })
    expect(rest.send('GET /books/_search', { sort: 'title' }).text).toContain(
      'Fielddata is disabled on [title]',
    )
    expect(rest.send('PUT /books/_mapping', { properties: { title: KEYWORD } }).json).toMatchObject({
      error: { reason: 'mapper [title] cannot be changed from type [text] to [keyword]' },
      status: 400,
    })

    rest.load('shelved', { title: KEYWORD }, {})
    rest.send('POST /_reindex', { source: { index: 'books' }, dest: { index: 'shelved' } })
    expect(rest.order({ sort: 'title' }, 'shelved').flat()).toEqual(['2', 'Emma', '1', 'Walden'])
  })
})

test('a search without a body gives the first ten documents, each scoring 1', () => {
  const rest = testRest()
  const ids = [...'lkjihgfedcba']
  rest.load('notes', {}, Object.fromEntries(ids.map((id) => [id, {}])))
  expect(rest.send('GET notes/_search').json).toMatchObject({
    timed_out: false,
    hits: {
      total: { value: 12, relation: 'eq' },
      max_score: 1,
      hits: ids.slice(0, 10).map((_id) => ({ _id, _score: 1 })),
    },
  })
})

test.each([
  ['?refresh', true],
  ['?refresh=true', true],
  ['?refresh=wait_for', undefined],
  ['?refresh=false', undefined],
])('a write with %s is found at once', (query, forced) => {
  const rest = testRest()
  const { status, json } = rest.send(`PUT /notes/_doc/1${query}`, { stars: 3 })
  expect([status, (json as { forced_refresh?: boolean }).forced_refresh]).toEqual([201, forced])
  expect(rest.order({ sort: 'stars' })).toEqual([['1', 3]])
})

describe('index sorting', () => {
  const mappings = { properties: { lane: KEYWORD, speed: LONG, note: { type: 'text' } } }

  test('the settings are kept, and searches sort either way', () => {
    const rest = testRest()
    const sort = { field: ['lane', 'speed'], order: ['asc', 'desc'] }
    rest.send('PUT /cars', {
      settings: { index: { 'sort.field': sort.field, 'sort.order': sort.order } },
      mappings,
    })
    for (const [id, lane, speed] of [
      ['a', 'right', 50],
      ['b', 'left', 80],
      ['c', 'left', 120],
    ])
      rest.send(`PUT /cars/_doc/${id}`, { lane, speed })

    expect(rest.send('GET /cars/_settings').json).toMatchObject({ cars: { settings: { index: { sort } } } })
    const ids = (keys: unknown[]): unknown[] => rest.order({ sort: keys }).map(([id]) => id)
    expect(ids(['lane', { speed: 'desc' }])).toEqual(['c', 'b', 'a'])
    expect(ids(['lane', 'speed'])).toEqual(['b', 'c', 'a'])
  })

  test.each([
    [{ field: 'colour' }, 'unknown index sort field:[colour]'],
    [{ field: 'note' }, 'docvalues not found for index sort field:[note]'],
    [{ field: 'lane', order: 'up' }, 'Illegal sort order:up'],
    [{ field: 'speed', mode: 'avg' }, 'Illegal index sort mode:[AVG]'],
    [{ field: 'lane', missing: 'x' }, 'Illegal missing value:[x]'],
    [{ field: ['lane', 'speed'], order: ['asc'] }, 'size mismatch'],
  ])('%j is refused', (sort, reason) => {
    expect(testRest().send('PUT /cars', { settings: { index: { sort } }, mappings }).json).toMatchObject({
      error: { type: 'illegal_argument_exception', reason: expect.stringContaining(reason) },
      status: 400,
    })
  })
})
