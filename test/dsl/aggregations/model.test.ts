import fc from 'fast-check'
import { expect, test } from 'vitest'
import { open, type Store } from '../../../src/index.js'
import { seeded } from '../../property/seeds.js'
import { testStore } from '../../support/store.js'
import { aggregate, matches, type Row } from './model.js'

const DAY = 86_400_000
const LEAVES = {
  tag: { type: 'keyword' },
  n: { type: 'long' },
  x: { type: 'double' },
  day: { type: 'date' },
} as const

// Few values, so that ties are common. Quarters add up exactly, in any order.
const tag = fc.constantFrom('a', 'b', 'c', 'd', 'é', '')
const whole = fc.integer({ min: -4, max: 6 })
const VALUES = {
  tag,
  n: whole,
  x: whole.map((n) => n / 4),
  day: fc.integer({ min: -150, max: 150 }).map((n) => (n * DAY) / 2),
}
const some = (value, maxLength) => fc.array(value, { maxLength })
const leaves = (most) =>
  fc.record({
    tag: some(VALUES.tag, most),
    n: some(VALUES.n, most),
    x: some(VALUES.x, 1),
    day: some(VALUES.day, most),
  })
const documentOf = (most) =>
  fc.tuple(leaves(most), some(leaves(most), 3)).map(([own, kids]) => ({ ...own, kids }))

/** Each write has an index and an id, and so may replace or delete an earlier one. */
const writes = fc.constantFrom(1, 3).chain((most) =>
  fc.array(fc.tuple(fc.constantFrom('one', 'two'), fc.nat(40), fc.option(documentOf(most), { freq: 8 })), {
    maxLength: 70,
    size: 'max',
  }),
)

const optional = (members) => fc.record(members, { requiredKeys: [] })
const merged = (...parts) => fc.tuple(...parts).map((objects) => Object.assign({}, ...objects))
const kind = (type, ...parts) => merged(...parts).map((options) => ({ [type]: options }))
const source = (prefix, ...names) =>
  fc
    .constantFrom(...names)
    .chain((name) => merged(fc.constant({ field: prefix + name }), optional({ missing: VALUES[name] })))

const queryOf = (prefix) =>
  fc.oneof(
    fc.constant({ match_all: {} }),
    tag.map((value) => ({ term: { [`${prefix}tag`]: value } })),
    whole.map((gte) => ({ range: { [`${prefix}n`]: { gte } } })),
  )

const direction = fc.constantFrom('asc', 'desc')
const order = fc
  .tuple(fc.constantFrom('_key', '_count', 'm.avg', 'm.min', 'f', 'f>m.sum'), direction)
  .map(([by, word]) => ({ [by]: word }))

function metricOf(prefix) {
  return fc.oneof(
    fc
      .constantFrom('stats', 'min', 'max', 'sum', 'avg')
      .chain((type) => kind(type, source(prefix, 'n', 'x'))),
    fc
      .constantFrom('value_count', 'cardinality')
      .chain((type) => kind(type, source(prefix, 'tag', 'n', 'x'))),
    kind('percentiles', source(prefix, 'n', 'x'), fc.constant({ percents: [50] })),
    kind(
      'top_hits',
      fc.record({
        size: fc.integer({ min: 1, max: 3 }),
        sort: direction.map((word) => ({ [`${prefix}n`]: word })),
      }),
    ),
  )
}

function bucketsOf(prefix) {
  // A `shard_size` above the number of terms makes every count and bound plain.
  const top = merged(
    fc.record({ size: fc.integer({ min: 1, max: 5 }), shard_size: fc.constant(100) }),
    optional({ order }),
  )
  const series = merged(fc.record({ min_doc_count: fc.nat(2) }), optional({ order }))
  const range = fc.record({ from: VALUES.x, to: whole })
  return fc.oneof(
    kind('terms', source(prefix, 'n', 'x'), top, optional({ min_doc_count: fc.constant(0) })),
    kind(
      'terms',
      source(prefix, 'tag'),
      top,
      optional({ min_doc_count: fc.constant(0), exclude: some(tag, 2) }),
    ),
    kind('multi_terms', fc.record({ terms: fc.tuple(source(prefix, 'tag'), source(prefix, 'n', 'x')) }), top),
    kind('filter', queryOf(prefix)),
    kind(
      'filters',
      fc.record({ filters: fc.tuple(queryOf(prefix), queryOf(prefix)), other_bucket: fc.constant(true) }),
    ),
    kind('missing', source(prefix, 'tag', 'n')),
    kind(
      'range',
      source(prefix, 'n', 'x'),
      fc.record({ ranges: fc.array(range, { minLength: 1, maxLength: 3 }) }),
    ),
    kind(
      'histogram',
      source(prefix, 'n', 'x'),
      series,
      fc.record({ interval: fc.constantFrom(1.5, 2, 5), offset: fc.constantFrom(0, 0.5) }),
      optional({ extended_bounds: fc.constant({ min: -6, max: 2 }) }),
    ),
    kind(
      'date_histogram',
      source(prefix, 'day'),
      series,
      fc.record({ time_zone: fc.constantFrom('+00:00', '+13:00', '-05:00') }),
      fc.constantFrom({ calendar_interval: 'month' }, { fixed_interval: '25d' }),
    ),
    fc.constant(prefix ? { reverse_nested: {} } : { nested: { path: 'kids' } }),
  )
}

/** An aggregation with up to `depth` levels of buckets. One with an order has the sub-aggregations that it may name. */
function aggregationOf(prefix, depth, kinds = bucketsOf(prefix)) {
  if (depth === 0) return metricOf(prefix)
  return kinds.chain((bucket) => {
    const inner = bucket.nested ? 'kids.' : bucket.reverse_nested ? '' : prefix
    const m = { stats: { field: `${inner}x` } }
    const named = Object.values<never>(bucket)[0].order
      ? { m, f: { filter: { term: { [`${inner}tag`]: 'a' } }, aggs: { m } } }
      : {}
    return optional({ sub: aggregationOf(inner, depth - 1), metric: metricOf(inner) }).map((aggs) => ({
      ...bucket,
      aggs: { ...aggs, ...named },
    }))
  })
}

const part = (field) =>
  fc.record({
    terms: fc.record({ field: fc.constant(field), order: direction, missing_bucket: fc.boolean() }),
  })
const composite = kind(
  'composite',
  fc.record({
    sources: fc.tuple(fc.record({ a: part('tag') }), fc.record({ b: part('n') })),
    size: fc.integer({ min: 1, max: 6 }),
  }),
  optional({ after: fc.record({ a: tag, b: whole }) }),
)

const request = fc.record({
  query: queryOf(''),
  post_filter: queryOf(''),
  aggs: fc.record({
    deep: aggregationOf('', 3),
    nested: aggregationOf('', 3, fc.constant({ nested: { path: 'kids' } })),
    top: aggregationOf('', 2, fc.oneof(composite, fc.constant({ global: {} }))),
    metric: metricOf(''),
  }),
})

/** Applies the writes, and returns the documents that are left, by index and then in the order of their last writes. */
function write(store: Store, list): Row[] {
  const left = { one: new Map<string, Row>(), two: new Map<string, Row>() }
  const properties = { ...LEAVES, kids: { type: 'nested', properties: LEAVES } } as const
  for (const index of Object.keys(left)) store.indices.create({ index, mappings: { properties } })
  const operations = list.flatMap(([_index, number, document]) => {
    const _id = `${_index}-${number}`
    left[_index].delete(_id)
    if (!document) return [{ delete: { _index, _id } }]
    const { kids, ...values } = document
    const row: Row = { id: _id, values, kids: [] }
    for (const kid of kids) {
      const own = Object.fromEntries(Object.entries(kid).map(([name, list]) => [`kids.${name}`, list]))
      row.kids.push({ id: _id, values: own, kids: [], parent: row })
    }
    left[_index].set(_id, row)
    return [{ index: { _index, _id } }, document]
  })
  if (operations.length > 0) expect(store.bulk({ operations }).errors).toBe(false)
  return [...left.one.values(), ...left.two.values()]
}

test('aggregations agree with a plain model', () => {
  let buckets = 0
  fc.assert(
    fc.property(writes, fc.array(request, { minLength: 8, maxLength: 8 }), (list, requests) => {
      const store = open()
      try {
        const all = write(store, list)
        for (const body of requests) {
          const expected = aggregate(
            body.aggs,
            all.filter((row) => matches(row, body.query)),
            { all },
          )
          const { aggregations, _shards } = store.search({ index: 'one,two', size: 1, ...body })
          expect(_shards.failed).toBe(0)
          expect(aggregations, JSON.stringify(body)).toMatchObject(expected)
          buckets += JSON.stringify(expected).split('"key"').length - 1
        }
      } finally {
        store.close()
      }
    }),
    seeded(15),
  )
  expect(buckets).toBeGreaterThan(1000)
})

test('so they do on blocks that are large enough to be counted by their codes', () => {
  const wide = fc.record({
    tag: some(VALUES.tag, 1),
    n: some(fc.integer({ min: -3000, max: 3000 }), 1),
    x: some(
      fc.integer({ min: -900, max: 900 }).map((n) => n / 4),
      2,
    ),
    day: some(fc.integer({ min: -2e10, max: 2e10 }), 1),
    kids: fc.constant([]),
  })
  const { seed } = seeded(1)
  const store = testStore()
  const all = write(
    store,
    fc.sample(fc.tuple(fc.constant('one'), fc.nat(5000), fc.option(wide)), {
      seed,
      numRuns: 1200,
      unbiased: true,
    }),
  )
  const dense = fc.constant({ min_doc_count: 0 })
  const aggs = fc.record({
    terms: kind('terms', source('', 'tag', 'n'), fc.constant({ size: 5, shard_size: 1000 })),
    stats: kind('stats', source('', 'n', 'x', 'day')),
    numbers: kind(
      'histogram',
      source('', 'n', 'x'),
      dense,
      fc.record({ interval: fc.constantFrom(150.5, 1000), offset: fc.nat(9) }),
    ),
    dates: kind(
      'date_histogram',
      source('', 'day'),
      dense,
      fc.constantFrom({ calendar_interval: 'month' }, { fixed_interval: '90d' }),
      fc.constant({ time_zone: '-05:00' }),
    ),
  })
  fc.assert(
    fc.property(queryOf(''), aggs, (query, aggs) => {
      const expected = aggregate(
        aggs,
        all.filter((row) => matches(row, query)),
        { all },
      )
      expect(store.search({ index: 'one', size: 0, query, aggs }).aggregations).toMatchObject(expected)
    }),
    seeded(20),
  )
})
