import { describe, expect, test } from 'vitest'
import type { Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'
import { ids, load, numbered } from './support.js'

describe('collapse', () => {
  const FIELDS = { brand: { type: 'keyword' }, price: { type: 'long' }, seen: { type: 'date' } } as const

  function shops(): Store {
    const store = testStore()
    load(store, 'east', FIELDS, {
      a1: { brand: 'a', price: 5 },
      a2: { brand: 'a', price: 2 },
      b1: { brand: 'b', price: 3 },
      n1: { price: 4 },
    })
    load(store, 'west', FIELDS, {
      b2: { brand: 'b', price: 1 },
      c1: { brand: 'c', price: 9 },
      n2: { price: 7 },
    })
    return store
  }

  test('keeps the best hit of each group across indices, and counts all', () => {
    const response = shops().search({ sort: 'price', collapse: { field: 'brand' } })
    expect(response.hits.hits.map((hit) => [hit._id, hit.fields?.brand])).toEqual([
      ['b2', ['b']],
      ['a2', ['a']],
      ['n1', undefined],
      ['c1', ['c']],
    ])
    expect(response.hits.total?.value).toBe(7)
  })

  test('from and size count groups', () => {
    expect(ids(shops().search({ sort: 'price', collapse: { field: 'brand' }, from: 1, size: 2 }))).toEqual([
      'a2',
      'n1',
    ])
  })

  test('inner hits have their own sort', () => {
    const inner_hits = [
      { name: 'dearest', sort: { price: 'desc' as const }, size: 1 },
      { name: 'all', sort: 'price' },
    ]
    const { hits } = shops().search({ sort: 'price', collapse: { field: 'brand', inner_hits } }).hits
    expect(hits.map((hit) => [ids(hit.inner_hits?.dearest), ids(hit.inner_hits?.all)])).toEqual([
      [['b1'], ['b2', 'b1']],
      [['a1'], ['a2', 'a1']],
      [['n2'], ['n1', 'n2']],
      [['c1'], ['c1']],
    ])
    expect(hits[0]?.inner_hits?.dearest?.hits).toMatchObject({ total: { value: 2 }, hits: [{ sort: [3] }] })
  })

  test('search_after works on the collapsed field alone', () => {
    const store = shops()
    const collapse = { field: 'brand' }
    expect(ids(store.search({ sort: 'brand', collapse, search_after: ['a'] }))).toEqual(['b1', 'c1', 'n1'])
    expect(failure(() => store.search({ sort: 'price', collapse, search_after: [1] })).message).toContain(
      'unless the search is sorted on the same field',
    )
  })

  test('finds small groups behind huge ones', () => {
    const store = testStore()
    const brandOf = (n: number): string | null => (n < 900 ? 'huge' : n < 1800 ? null : `small${n % 3}`)
    load(
      store,
      'shop',
      FIELDS,
      numbered(2000, (n) => ({ brand: brandOf(n), price: n })),
    )
    const response = store.search({ sort: 'price', collapse: { field: 'brand' } })
    expect(ids(response)).toEqual(['d0', 'd900', 'd1800', 'd1801', 'd1802'])
  })

  test('refuses a field that cannot make groups', () => {
    const store = testStore()
    load(store, 'shop', FIELDS, { x: { brand: ['a', 'b'] } })
    const reason = (field: string): string => failure(() => store.search({ collapse: { field } })).message
    expect(reason('ghost')).toContain('no mapping found for `ghost` in order to collapse on')
    expect(reason('seen')).toContain('collapse is not supported for the field [seen] of the type [date]')
    expect(reason('brand')).toContain('the grouping field must be single valued')
  })
})

describe('nested', () => {
  function blog(): Store {
    const store = testStore()
    const votes = { type: 'nested', properties: { by: { type: 'keyword' } } } as const
    const comments = {
      type: 'nested',
      properties: { text: { type: 'text' }, stars: { type: 'long' }, votes },
    } as const
    load(
      store,
      'blog',
      { comments },
      {
        other: { comments: { text: 'bad', stars: 1 } },
        post: {
          comments: [
            { text: 'quite good really', stars: 2, votes: [{ by: 'al' }] },
            null,
            { text: 'dull', stars: 9 },
            [{ text: 'good', stars: 5, votes: [{ by: 'bo' }, { by: 'al' }] }],
          ],
        },
      },
    )
    return store
  }

  const good = { match: { 'comments.text': 'good' } }
  const byAl = { term: { 'comments.votes.by': 'al' } }

  test('inner hits go by score, and say where they are', () => {
    const [hit] = blog().search({ query: { nested: { path: 'comments', query: good, inner_hits: {} } } }).hits
      .hits
    const inner = hit?.inner_hits?.comments?.hits
    expect(inner).toMatchObject({
      total: { value: 2, relation: 'eq' },
      hits: [
        { _id: 'post', _nested: { field: 'comments', offset: 2 }, _source: { stars: 5 } },
        { _id: 'post', _nested: { field: 'comments', offset: 0 }, _source: { stars: 2 } },
      ],
    })
    expect(inner?.max_score).toBe(inner?.hits[0]?._score)
  })

  test('they take a sort, a window and the options of a hit', () => {
    const inner_hits = {
      name: 'best',
      sort: { 'comments.stars': 'desc' as const },
      from: 1,
      size: 1,
      _source: ['comments.text'],
      docvalue_fields: ['comments.stars'],
    }
    const query = {
      nested: { path: 'comments', query: { range: { 'comments.stars': { gt: 1 } } }, inner_hits },
    }
    expect(blog().search({ query }).hits.hits[0]?.inner_hits?.best?.hits).toEqual({
      total: { value: 3, relation: 'eq' },
      max_score: null,
      hits: [
        {
          _index: 'blog',
          _id: 'post',
          _nested: { field: 'comments', offset: 2 },
          _score: null,
          _source: { text: 'good' },
          fields: { 'comments.stars': [5] },
          sort: [5],
        },
      ],
    })
  })

  test('an inner nested query gives inner hits within inner hits', () => {
    const votes = { nested: { path: 'comments.votes', query: byAl, inner_hits: {} } }
    const query = { nested: { path: 'comments', query: votes, inner_hits: {} } }
    const comments = blog().search({ query }).hits.hits[0]?.inner_hits?.comments?.hits.hits
    expect(comments?.map((hit) => hit.inner_hits?.['comments.votes']?.hits.hits)).toMatchObject([
      [{ _nested: { field: 'comments', offset: 0, _nested: { field: 'votes', offset: 0 } } }],
      [
        {
          _nested: { field: 'comments', offset: 2, _nested: { field: 'votes', offset: 1 } },
          _source: { by: 'al' },
        },
      ],
    ])
  })

  test('a deep path gives its objects from all parents', () => {
    const query = { nested: { path: 'comments.votes', query: byAl, inner_hits: {} } }
    const votes = blog().search({ query }).hits.hits[0]?.inner_hits?.['comments.votes']?.hits.hits
    expect(votes?.map(({ _nested }) => [_nested?.offset, _nested?._nested?.offset])).toEqual([
      [0, 0],
      [2, 1],
    ])
  })

  test('the window is limited, and names must differ', () => {
    const store = blog()
    const nested = (size: number): object => ({
      nested: { path: 'comments', query: good, inner_hits: { size } },
    })
    expect(failure(() => store.search({ query: nested(101) })).message).toContain(
      'Inner result window is too large',
    )
    expect(
      failure(() => store.search({ query: { bool: { must: [nested(1), nested(2)] } } })).message,
    ).toContain('[inner_hits] already contains an entry for key [comments]')
  })
})
