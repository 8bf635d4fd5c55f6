import fc from 'fast-check'
import { expect, test } from 'vitest'
import { perform } from '../../../src/api/perform.js'
import type { Json } from '../../../src/common/json.js'
import { stringifyJson } from '../../../src/common/json-writer.js'
import { AGGREGATIONS, PIPELINES } from '../../../src/dsl/aggregations/kinds.js'
import { SortliteError } from '../../../src/index.js'
import { seeded } from '../../property/seeds.js'
import { load } from '../../search/support.js'
import { testStore } from '../../support/store.js'

const FIELDS = {
  n: 'long',
  x: 'float',
  tag: 'keyword',
  day: 'date',
  at: 'geo_point',
  ip: 'ip',
  on: 'boolean',
  span: 'long_range',
  big: 'unsigned_long',
  nanos: 'date_nanos',
  body: 'text',
  kids: 'nested',
}
const DOCUMENT = {
  n: [1, 5],
  x: 0.5,
  tag: ['t', 'u'],
  day: '2024-01-31',
  at: '1,2',
  ip: '::1',
  on: true,
  span: { gte: 1 },
  big: 2n ** 63n,
  nanos: '2024-01-31',
  body: 'a b',
  kids: [{ n: 2 }],
}

const ranges = [{ to: 2 }, { from: 2 }]
const byPath = { buckets_path: 'm' }

/** A request of each kind that works. The test then changes its options. */
const VALID = {
  ...Object.fromEntries(
    [...AGGREGATIONS.keys()].map((type) => [type, { field: type.startsWith('geo') ? 'at' : 'n' }]),
  ),
  ...Object.fromEntries(
    [...PIPELINES.keys()].map((type) => [
      type,
      type.endsWith('_bucket') ? { buckets_path: 'h>_count' } : byPath,
    ]),
  ),
  bucket_script: { ...byPath, script: 'params._value' },
  bucket_selector: { ...byPath, script: 'params._value > 1' },
  bucket_sort: { sort: 'm' },
  composite: { sources: [{ a: { terms: { field: 'tag' } } }] },
  date_histogram: { field: 'day', calendar_interval: 'year' },
  date_range: { field: 'day', ranges },
  filter: { match_all: {} },
  filters: { filters: [{ match_all: {} }] },
  geo_distance: { field: 'at', origin: '0,0', ranges },
  global: {},
  histogram: { field: 'n', interval: 2 },
  multi_terms: { terms: [{ field: 'n' }, { field: 'tag' }] },
  nested: { path: 'kids' },
  range: { field: 'n', ranges },
  reverse_nested: {},
  top_hits: {},
  top_metrics: { metrics: { field: 'x' }, sort: 'n' },
  weighted_avg: { value: { field: 'n' }, weight: { field: 'x' } },
}

const KEYS =
  `__proto__ _key a after aggs bounds buckets buckets_path calendar_interval exclude extended_bounds field filters fixed_interval
  format from gap_policy hard_bounds include interval keyed m max meta metrics min min_doc_count missing num_partitions offset order
  origin partition path percents precision ranges script sigma size sort sources terms time_zone to unit value value_type`.split(
    /\s+/,
  )
const WORDS = [
  ...Object.keys(FIELDS),
  ...`_count _key _index _score _value __proto__ m.x h['0.0']>_count a[ > . * NaN 1d -1 month 0.0 yyyy
  Europe/Oslo asc date long ip now return null [1,'a'] 1/0`.split(/\s+/),
  '',
  '\0',
]

const { value } = fc.letrec<{ value: Json }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 2, depthSize: 'small' },
    fc.constantFrom<Json>(...WORDS),
    fc.constantFrom<Json>(
      null,
      true,
      false,
      -1,
      0,
      1,
      2,
      0.5,
      1e300,
      1e-300,
      2 ** 31 - 1,
      2n ** 63n - 1n,
      2n ** 64n,
    ),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...KEYS), tie('value'), { maxKeys: 2 }),
  ),
}))

/** Most kinds refuse most keys, so the options of a source come more often. */
const key = fc.oneof(
  fc.constantFrom(...KEYS),
  fc.constantFrom('field', 'missing', 'script', 'format', 'value_type'),
)
const aggregation = fc
  .tuple(
    fc.constantFrom(...Object.keys(VALID)),
    fc.dictionary(key, value, { maxKeys: 1 }),
    fc.option(fc.constantFrom(...Object.keys(FIELDS), 'none')),
  )
  .map(([type, changes, field]) => ({
    [type]: { ...VALID[type], ...(VALID[type].field && field && { field }), ...changes },
  }))

test('any aggregation ends in a response or a typed error', () => {
  const store = testStore()
  const properties = Object.fromEntries(Object.entries(FIELDS).map(([name, type]) => [name, { type }]))
  load(store, 'a', properties as never, { x: DOCUMENT, y: {} })
  load(store, 'b', {}, { x: { n: 'text' } })
  store.cluster.putSettings({ transient: { 'search.max_buckets': 200 } })
  const siblings = { m: { max: { field: 'x' } }, h: { histogram: VALID.histogram } }
  const trees = fc.oneof(
    aggregation.map((one) => ({ ...siblings, one })),
    aggregation.map((one) => ({ outer: { histogram: VALID.histogram, aggs: { ...siblings, one } } })),
    fc
      .tuple(aggregation, aggregation)
      .map(([outer, one]) => ({ outer: { ...outer, aggs: { ...siblings, one } } })),
    value,
  )

  let answered = 0
  fc.assert(
    fc.property(fc.constantFrom('a', 'a', 'a,b'), trees, (index, aggs) => {
      try {
        JSON.parse(stringifyJson(perform(store, 'search', { index, size: 0, aggs })))
        answered++
      } catch (error) {
        if (!(error instanceof SortliteError)) throw error
        expect(error.status).toBeLessThan(500)
      }
    }),
    seeded(2500),
  )
  expect(answered).toBeGreaterThan(250)
})
