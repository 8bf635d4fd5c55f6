import { expect, onTestFinished, test, vi } from 'vitest'
import { LIMITS } from '../../../src/common/limits.js'
import { numbered } from '../../search/support.js'
import { shop } from './support.js'

test.each([
  [{ min: { field: 'stock' } }, '{"value":1.0}'],
  [{ max: { field: 'sold' } }, '{"value":1.7135712E12,"value_as_string":"2024-04-20T00:00:00.000Z"}'],
  [{ max: { field: 'fresh' } }, '{"value":1.0,"value_as_string":"true"}'],
  [{ sum: { field: 'price', format: '0.00' } }, '{"value":27.0,"value_as_string":"27.00"}'],
  [{ avg: { field: 'price', missing: 3 } }, '{"value":6.0}'],
  [
    { sum: { field: 'stock', script: { source: '_value * params.k', params: { k: 0.5 } } } },
    '{"value":23.5}',
  ],
  [{ sum: { script: "[doc['kinds'].size(), 1]" } }, '{"value":10.0}'],
  [{ stats: { field: 'stock' } }, '{"count":5,"min":1.0,"max":30.0,"avg":9.4,"sum":47.0}'],
  [{ value_count: { field: 'kinds' } }, '{"value":5}'],
  [{ cardinality: { field: 'stock', precision_threshold: 0 } }, '{"value":4}'],
  [
    { weighted_avg: { value: { field: 'stock' }, weight: { field: 'price' } } },
    '{"value":12.782608695652174}',
  ],
  [
    { percentiles: { field: 'price', percents: [50, 0, 75] } },
    '{"values":{"0.0":1.5,"50.0":6.75,"75.0":9.75}}',
  ],
  [
    { percentiles: { field: 'price', percents: 50, hdr: {}, keyed: false, format: '0.00' } },
    '{"values":[{"key":50.0,"value":4.5,"value_as_string":"4.50"}]}',
  ],
  [{ min: { field: 'nowhere' } }, '{"value":null}'],
  [{ sum: { field: 'nowhere' } }, '{"value":0.0}'],
  [{ stats: { field: 'nowhere' } }, '{"count":0,"min":null,"max":null,"avg":null,"sum":0.0}'],
  [{ percentiles: { field: 'nowhere', percents: [5] } }, '{"values":{"5.0":null}}'],
])('%j is %s', (metric, json) => {
  expect(shop().text(metric)).toBe(json)
})

test('extended_stats', () => {
  const { ask } = shop({ n: 'long' }, { a: { n: [2, 4, 4, 4, 5, 5, 7, 9] } })
  expect(ask({ extended_stats: { field: 'n', sigma: 1 } })).toMatchObject({
    count: 8,
    sum_of_squares: 232,
    variance: 4,
    variance_sampling: 32 / 7,
    std_deviation: 2,
    std_deviation_bounds: { upper: 7, lower: 3, lower_sampling: 5 - Math.sqrt(32 / 7) },
  })
  expect(ask({ extended_stats: { field: 'nowhere' } })).toMatchObject({
    variance: null,
    std_deviation_bounds: { upper: null },
  })
})

test('a sum makes up for rounding, also of whole numbers that grow too large', () => {
  const { ask } = shop(
    { x: 'double', n: 'long' },
    numbered(10, (at) => ({ x: 0.1, n: at === 0 ? 2n ** 53n : at < 9 ? 1 : 0 })),
  )
  expect([ask({ sum: { field: 'x' } }).value, ask({ sum: { field: 'n' } }).value]).toEqual([1, 2 ** 53 + 8])
})

test('a runtime field works as a mapped one does', () => {
  const runtime_mappings = { worth: { type: 'long', script: "for (long n : doc['stock']) emit(n * 2)" } }
  const aggregation = {
    terms: { field: 'worth', size: 1, missing: 0 },
    aggs: { most: { max: { field: 'worth' } } },
  }
  expect(shop().ask(aggregation, { runtime_mappings }).buckets).toEqual([
    { key: 6, doc_count: 2, most: { value: 6 } },
  ])
})

test('cardinality is estimated once its values do not fit in memory', () => {
  const { ask } = shop(
    { n: 'long' },
    numbered(30, (at) => ({ n: Array.from({ length: 2000 }, (_, n) => at * 2000 + n) })),
  )
  expect(ask({ cardinality: { field: 'n' } }).value).toBe(60_000)
  vi.spyOn(LIMITS, 'aggregationBytes', 'get').mockReturnValue(100_000 as never)
  onTestFinished(() => void vi.restoreAllMocks())
  for (const below of [5000, 60_000]) {
    const { value } = ask({ cardinality: { field: 'n' } }, { query: { range: { n: { lt: below } } } })
    expect(Math.abs(value / (Math.ceil(below / 2000) * 2000) - 1)).toBeLessThan(0.03)
  }
})

test('a script sees the score', () => {
  const query = { constant_score: { filter: { term: { maker: 'oak' } }, boost: 3 } }
  expect(shop().ask({ sum: { script: '_score' } }, { query })).toEqual({ value: 6 })
})

test.each([
  [{ avg: { field: 'maker' } }, 'Field [maker] of type [keyword] is not supported for aggregation [avg]'],
  [
    { avg: { field: 'price' }, aggs: { b: { avg: { field: 'price' } } } },
    'Aggregator [a] of type [avg] cannot accept sub-aggregations',
  ],
  [{ sum: { script: "'text'" } }, 'runtime error'],
  [{ percentiles: { field: 'price', percents: [101] } }, 'percent must be in [0,100], got [101.0]'],
  [
    { weighted_avg: { value: { field: 'price' }, weight: { field: 'stock' } } },
    'more than one weight for a single document',
  ],
])('%j is refused', (metric, reason) => {
  expect(shop().refusal(metric).message).toContain(reason)
})
