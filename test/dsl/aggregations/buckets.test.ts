import { describe, expect, test } from 'vitest'
import { numbered } from '../../search/support.js'
import { counts, shop } from './support.js'

describe('filters', () => {
  const filters = {
    old: { term: { maker: 'oak' } },
    2: { range: { price: { gt: 100 } } },
    10: { match: { name: 'green' } },
  }

  test('named ones are listed by name, with the others last', () => {
    expect(shop().text({ filters: { filters, other_bucket_key: 'rest' } })).toBe(
      '{"buckets":{"10":{"doc_count":3},"2":{"doc_count":0},"old":{"doc_count":2},"rest":{"doc_count":2}}}',
    )
    expect(counts(shop().ask({ filters: { filters, keyed: false } }))).toBe('10:3 2:0 old:2')
  })

  test('a filter may need the terms of the index, as a fuzzy one does', () => {
    expect(shop().ask({ filter: { fuzzy: { name: 'grean' } } })).toEqual({ doc_count: 3 })
  })
})

test('global ignores the query but not the filter of an alias', () => {
  const { store, ask, refusal } = shop()
  store.indices.putAlias({ index: 'shop', name: 'oaks', filter: { term: { maker: 'oak' } } })
  expect(ask({ global: {} }, { index: 'oaks', query: { match_none: {} } })).toEqual({ doc_count: 2 })
  expect(refusal({ global: {}, aggs: { g: { global: {} } } }).message).toContain('top level aggregations')
})

test('nested goes down any number of levels, and reverse_nested up', () => {
  const { ask, refusal } = shop(
    {
      packs: {
        type: 'nested',
        properties: { bags: { type: 'nested', properties: { leaf: { type: 'keyword' } } } },
      },
    },
    {
      a: { packs: [{ bags: [{ leaf: 'x' }, { leaf: 'x' }] }, { bags: [{ leaf: 'x' }, { leaf: 'y' }] }] },
      b: { packs: { bags: { leaf: 'x' } } },
    },
  )
  const aggs = { packs: { reverse_nested: { path: 'packs' } }, documents: { reverse_nested: {} } }
  expect(
    ask({
      nested: { path: 'packs.bags' },
      aggs: { leaves: { terms: { field: 'packs.bags.leaf', size: 1 }, aggs } },
    }),
  ).toMatchObject({
    doc_count: 5,
    leaves: { buckets: [{ key: 'x', doc_count: 4, packs: { doc_count: 3 }, documents: { doc_count: 2 } }] },
  })
  expect(ask({ nested: { path: 'nowhere' }, aggs })).toEqual({
    doc_count: 0,
    packs: { doc_count: 0 },
    documents: { doc_count: 0 },
  })
  expect(ask({ terms: { field: 'packs.bags.leaf' } }).buckets).toEqual([])
  expect(refusal({ reverse_nested: {} }).message).toContain('can only be used inside a [nested] aggregation')
})

describe('ranges', () => {
  test('they are sorted, may overlap, and hold `from` but not `to`', () => {
    expect(
      shop().text({
        range: { field: 'price', ranges: [{ from: 9 }, { to: 9 }, { from: 4.5, to: '12', key: 'mid' }] },
      }),
    ).toBe(
      '{"buckets":[{"key":"*-9.0","to":9.0,"doc_count":2},{"key":"mid","from":4.5,"to":12.0,"doc_count":2},{"key":"9.0-*","from":9.0,"doc_count":2}]}',
    )
  })

  test('the ends are as precise as a float field', () => {
    const { ask } = shop({ x: 'float' }, { a: { x: 0.7 } })
    expect(counts(ask({ range: { field: 'x', ranges: [{ to: 0.7 }, { from: 0.7 }] } }))).toBe(
      '*-0.7:0 0.7-*:1',
    )
  })

  test('date_range reads date math in the format and the zone', () => {
    const date_range = {
      field: 'sold',
      format: 'yyyy-MM',
      time_zone: '+01:00',
      keyed: true,
      ranges: [{ to: '2024-01||+1M' }],
    }
    expect(shop().text({ date_range })).toBe(
      '{"buckets":{"*-2024-02":{"to":1.706742E12,"to_as_string":"2024-02","doc_count":1}}}',
    )
  })
})

describe('histogram', () => {
  test.each([
    [{ interval: 5 }, '0:2 5:1 10:1'],
    [{ interval: 4, offset: 1, field: 'stock' }, '1:2 5:0 9:1 13:0 17:0 21:0 25:0 29:1'],
    [{ interval: 5, extended_bounds: { min: -1, max: 15 } }, '-5:0 0:2 5:1 10:1 15:0'],
    [{ interval: 5, hard_bounds: { min: 5, max: 10 } }, '5:1 10:1'],
    [{ interval: 5, missing: 11, order: { _count: 'asc' }, format: '0.0' }, '5.0:1 0.0:2 10.0:2'],
    [{ interval: 5, field: 'nowhere', extended_bounds: { min: 0, max: 5 } }, '0:0 5:0'],
  ])('%j', (options, expected) => {
    expect(counts(shop().ask({ histogram: { field: 'price', ...options } }))).toBe(expected)
  })

  test('keyed buckets are named by their keys as doubles', () => {
    expect(shop().text({ histogram: { field: 'stock', interval: 100, keyed: true } })).toBe(
      '{"buckets":{"0.0":{"key":0.0,"doc_count":4}}}',
    )
  })

  test('a range counts in every interval that it touches, once', () => {
    const { ask, refusal } = shop(
      { span: 'integer_range', stay: 'date_range' },
      {
        a: {
          span: [
            { gte: 1, lt: 20 },
            { gte: 15, lte: 20 },
          ],
          stay: { gte: '2024-01-30', lte: '2024-03-01' },
        },
        b: { span: { gte: 25 } },
      },
    )
    expect(counts(ask({ histogram: { field: 'span', interval: 10, hard_bounds: { max: 30 } } }))).toBe(
      '0:1 10:1 20:2 30:1',
    )
    expect(
      counts(ask({ date_histogram: { field: 'stay', calendar_interval: '1M', format: 'yyyy-MM' } })),
    ).toBe('2024-01:1 2024-02:1 2024-03:1')
    expect(refusal({ histogram: { field: 'span', interval: 10 } }).message).toContain(
      'too_many_buckets_exception',
    )
  })
})

describe('date_histogram', () => {
  test.each([
    [{ calendar_interval: 'month' }, '01-01 00:2 02-01 00:0 03-01 00:0 04-01 00:2'],
    [
      { calendar_interval: '1M', time_zone: 'Europe/Oslo', min_doc_count: 1 },
      '01-01 00:1 02-01 00:1 04-01 00:2',
    ],
    [{ calendar_interval: 'quarter', offset: '+30h' }, '01-02 06:3 04-02 06:1'],
    [{ fixed_interval: '60d', min_doc_count: 1 }, '11-19 00:1 01-18 00:1 03-18 00:2'],
    [{ interval: 'quarter' }, '01-01 00:2 04-01 00:2'],
    [
      { calendar_interval: 'quarter', extended_bounds: { max: 1719792000000 } },
      '01-01 00:2 04-01 00:2 07-01 00:0',
    ],
    [{ calendar_interval: 'quarter', hard_bounds: { max: 1711929600000 } }, '01-01 00:2'],
  ])('%j', (options, expected) => {
    expect(counts(shop().ask({ date_histogram: { field: 'sold', format: 'MM-dd HH', ...options } }))).toBe(
      expected,
    )
  })

  test('the hour that the clocks repeat has two buckets', () => {
    const start = Date.parse('2024-10-26T23:00:00Z')
    const { ask } = shop(
      { at: 'date' },
      numbered(8, (n) => ({ at: start + n * 1_800_000 })),
    )
    const date_histogram = {
      field: 'at',
      calendar_interval: 'hour',
      time_zone: 'Europe/Oslo',
      format: 'HHXXX',
    }
    expect(counts(ask({ date_histogram }))).toBe('01+02:00:2 02+02:00:2 02+01:00:2 03+01:00:2')
  })

  test.each([
    [{}, 'Required one of fields [fixed_interval, calendar_interval]'],
    [{ calendar_interval: '2d' }, 'The supplied interval [2d] could not be parsed as a calendar interval.'],
    [{ fixed_interval: '1w' }, 'unit is missing or unrecognized'],
    [{ interval: 'day' }, '[date_histogram] unknown field [interval]'],
    [
      { fixed_interval: '1d', field: 'maker' },
      'Field [maker] of type [keyword] is not supported for aggregation [date_histogram]',
    ],
  ])('%j is refused under strict', (options, reason) => {
    const { refusal } = shop(undefined, undefined, { strict: true })
    expect(refusal({ date_histogram: { field: 'sold', ...options } }).message).toContain(reason)
  })

  test.each([
    [2, '3M', '01-01:2 04-01:2'],
    [4, '1M', '01-01:2 02-01:0 03-01:0 04-01:2'],
    [14, '7d', '01-15:1 01-22:0 01-29:1'],
  ])('auto_date_histogram with %i buckets takes %s', (buckets, interval, start) => {
    const answer = shop().ask({ auto_date_histogram: { field: 'sold', buckets, format: 'MM-dd' } })
    expect([answer.interval, counts(answer).slice(0, start.length)]).toEqual([interval, start])
  })
})

describe('places', () => {
  const places = () =>
    shop(
      { at: 'geo_point' },
      {
        oslo: { at: '59.91,10.75' },
        bergen: { at: ['60.39,5.32', '60.40,5.33'] },
        suva: { at: '-18.14,178.44' },
        apia: { at: '-13.83,-171.76' },
        none: {},
      },
    )

  test('geo_distance', () => {
    const geo_distance = {
      field: 'at',
      origin: '59.91,10.75',
      unit: 'km',
      ranges: [{ to: 300 }, { from: 300, to: 310 }, { from: 310 }],
    }
    expect(places().text({ geo_distance })).toBe(
      '{"buckets":[{"key":"*-300.0","from":0.0,"to":300.0,"doc_count":1},{"key":"300.0-310.0","from":300.0,"to":310.0,"doc_count":1},{"key":"310.0-*","from":310.0,"doc_count":2}]}',
    )
  })

  test.each([
    [{ geohash_grid: { precision: 2 } }, 'u4:2 ru:1 2j:1'],
    [
      { geohash_grid: { precision: '10km', size: 1, bounds: { top_left: '61,10', bottom_right: '59,11' } } },
      'u4xsu:1',
    ],
    [{ geotile_grid: { precision: 4 } }, '4/8/4:2 4/15/8:1 4/0/8:1'],
    [
      { geotile_grid: { precision: 4, bounds: { top_left: '0,170', bottom_right: '-20,-170' } } },
      '4/15/8:1 4/0/8:1',
    ],
  ])('%j', (grid, expected) => {
    const [type, options] = Object.entries(grid)[0]
    expect(counts(places().ask({ [type]: { field: 'at', ...options } }))).toBe(expected)
  })

  test('composite pages through tiles', () => {
    const composite = {
      sources: [{ tile: { geotile_grid: { field: 'at', precision: 4 } } }],
      after: { tile: '4/0/8' },
    }
    expect(places().ask({ composite }).buckets).toEqual([
      { key: { tile: '4/8/4' }, doc_count: 2 },
      { key: { tile: '4/15/8' }, doc_count: 1 },
    ])
  })

  test('geo_bounds crosses the date line where that is narrower, and geo_centroid is the mean', () => {
    const { ask } = places()
    const query = { ids: { values: ['suva', 'apia'] } }
    const point = (lat, lon) => ({ lat: expect.closeTo(lat, 6), lon: expect.closeTo(lon, 6) })
    expect(ask({ geo_bounds: { field: 'at' } }, { query }).bounds).toEqual({
      top_left: point(-13.83, 178.44),
      bottom_right: point(-18.14, -171.76),
    })
    expect(ask({ geo_bounds: { field: 'at', wrap_longitude: false } }, { query }).bounds.top_left).toEqual(
      point(-13.83, -171.76),
    )
    expect(ask({ geo_centroid: { field: 'at' } }, { query })).toEqual({
      location: point(-15.985, 3.34),
      count: 2,
    })
    expect([ask({ geo_bounds: { field: 'nowhere' } }), ask({ geo_centroid: { field: 'nowhere' } })]).toEqual([
      {},
      { count: 0 },
    ])
  })
})
