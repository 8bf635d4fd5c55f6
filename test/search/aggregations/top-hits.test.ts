import { describe, expect, test } from 'vitest'
import { counts, shop } from '../../dsl/aggregations/support.js'
import { ids, load } from '../support.js'

describe('top_hits', () => {
  test('by relevance it shows what a search shows', () => {
    const { store, ask } = shop()
    const query = { match: { name: { query: 'green', _name: 'colour' } } }
    const options = {
      size: 2,
      _source: ['maker'],
      docvalue_fields: ['price'],
      version: true,
      highlight: { fields: { name: {} } },
    }
    const { hits } = store.search({ index: 'shop', query, ...options })
    expect(hits.hits[0].highlight).toBeDefined()
    expect(ask({ top_hits: options }, { query })).toEqual({ hits })
  })

  test.each([
    [[{ price: 'desc' }]],
    [[{ stock: { mode: 'sum', missing: '_first' } }, 'maker']],
    [[{ kinds: 'desc' }, { _doc: 'desc' }]],
    [[{ _script: { type: 'number', script: "doc['kinds'].size() + _score" } }, { _score: 'asc' }]],
    [[{ maker: { ranking: ['yew', 'oak'] } }]],
  ])('it sorts by %j as a search does, across indices', (sort) => {
    const { store, ask } = shop()
    store.indices.create({
      index: 'more',
      mappings: store.indices.getMapping({ index: 'shop' }).shop.mappings,
    })
    store.reindex({ source: { index: 'shop' }, dest: { index: 'more' } })
    const search = {
      index: '*',
      query: { bool: { should: [{ match: { name: 'green' } }, { match_all: {} }] } },
    }
    const options = { sort, from: 1, size: 6, track_scores: true }
    expect(ask({ top_hits: options }, search)).toEqual({ hits: store.search({ ...search, ...options }).hits })
  })

  test('under nested it lists the objects, with the scores of their documents', () => {
    const { ask } = shop(
      { packs: 'nested' },
      { a: { packs: [{ grams: 50 }, { grams: 200 }] }, b: { packs: { grams: 100 } } },
    )
    const query = { bool: { should: [{ match_all: {} }, { ids: { values: ['b'] } }] } }
    const aggs = {
      best: { top_hits: { size: 1 } },
      large: { top_hits: { size: 1, sort: { 'packs.grams': 'desc' } } },
    }
    const { best, large } = ask({ nested: { path: 'packs' }, aggs }, { query })
    expect(best.hits).toMatchObject({ total: { value: 3 }, max_score: 2, hits: [{ _id: 'b', _score: 2 }] })
    expect(large.hits.hits).toEqual([
      {
        _index: 'shop',
        _id: 'a',
        _nested: { field: 'packs', offset: 1 },
        _score: null,
        _source: { grams: 200 },
        sort: [200],
      },
    ])
  })

  test('an empty bucket has no hits, and the window is limited', () => {
    const { ask, refusal } = shop()
    expect(ask({ top_hits: {} }, { query: { match_none: {} } })).toEqual({
      hits: { total: { value: 0, relation: 'eq' }, max_score: null, hits: [] },
    })
    expect(ids(ask({ top_hits: {} }))).toEqual(['1', '2', '3'])
    expect(refusal({ top_hits: { from: 100 } }).message).toContain('Top hits result window is too large')
  })

  test("a rescore orders each bucket's hits as it would order a search for that bucket", () => {
    const { store, ask } = shop()
    const byPrice = {
      function_score: { field_value_factor: { field: 'price', missing: 0, modifier: 'square' } },
    }
    const rescore = [
      { window_size: 4, query: { rescore_query: byPrice, query_weight: 0.5 } },
      { window_size: 1, query: { rescore_query: { match_all: {} }, score_mode: 'avg' } },
    ]
    const filters = [{ match_all: {} }, { term: { maker: 'oak' } }, { range: { price: { lt: 10 } } }]
    const { buckets } = ask({ filters: { filters }, aggs: { top: { top_hits: { size: 2 } } } }, { rescore })
    filters.forEach((filter, at) => {
      const { hits } = store.search({
        index: 'shop',
        size: 2,
        query: { constant_score: { filter } },
        rescore,
      })
      expect(buckets[at].top).toEqual({ hits })
    })
    expect(ids(buckets[0].top)).not.toEqual(['1', '2'])
    expect(ids(ask({ top_hits: { sort: '_doc' } }, { rescore }))).toEqual(['1', '2', '3'])
  })

  test('keys of different types do not merge', () => {
    const { store, refusal } = shop()
    load(store, 'other', { price: { type: 'keyword' } }, { a: { price: 'low' } })
    expect(refusal({ top_hits: { sort: 'price' } }, { index: '*' }).message).toContain(
      'incompatible sort types',
    )
  })
})

describe('top_metrics', () => {
  test('it shows dates as text, the mean of several numbers, and null for no value', () => {
    const metrics = ['price', 'stock', 'kinds', 'sold', 'nowhere'].map((field) => ({ field }))
    expect(
      shop().text(
        { top_metrics: { metrics, sort: { sold: 'desc' } } },
        { query: { ids: { values: ['1', '2'] } } },
      ),
    ).toBe(
      '{"top":[{"sort":["2024-01-31T23:30:00.000Z"],"metrics":{"price":9.0,"stock":2,"kinds":"black","sold":"2024-01-31T23:30:00.000Z","nowhere":null}}]}',
    )
  })

  test('buckets are ordered by it', () => {
    const aggs = { last: { top_metrics: { metrics: { field: 'price' }, sort: { sold: 'desc' } } } }
    expect(counts(shop().ask({ terms: { field: 'maker', order: { 'last.price': 'desc' } }, aggs }))).toBe(
      'oak:2 elm:2 yew:1',
    )
  })

  test('but not by a text', () => {
    const aggs = { last: { top_metrics: { metrics: { field: 'kinds' }, sort: 'sold' } } }
    expect(
      shop().refusal({ terms: { field: 'maker', order: { 'last.kinds': 'asc' } }, aggs }).message,
    ).toContain('does not support an order by the text')
  })

  test('its size is limited', () => {
    expect(
      shop().refusal({ top_metrics: { metrics: { field: 'price' }, sort: 'sold', size: 11 } }).message,
    ).toContain('[index.top_metrics_max_size]')
  })
})
