import { expect, test } from 'vitest'
import { counts, shop } from './support.js'

// January has 13.5, February and March nothing, and April 13.5 again.
const total = { sum: { field: 'price' } }
const months = (aggs = {}, options = {}) => ({
  date_histogram: { field: 'sold', calendar_interval: 'month', format: 'MMM', ...options },
  aggs: { ...aggs, total, top: { max: { field: 'price' } } },
})

test.each([
  [{ cumulative_sum: { buckets_path: 'total' } }, [13.5, 13.5, 13.5, 27]],
  [{ derivative: { buckets_path: '_count' } }, [undefined, -2, 0, 2]],
  [{ derivative: { buckets_path: 'total' } }, [undefined, null, null, null]],
  [{ derivative: { buckets_path: 'top', gap_policy: 'insert_zeros' } }, [undefined, -9, 0, 12]],
  [{ derivative: { buckets_path: 'total', gap_policy: 'keep_values' } }, [undefined, -13.5, 0, 13.5]],
  [
    {
      bucket_script: {
        buckets_path: { t: 'total', n: '_count' },
        script: { source: 'params.t / params.n * params.k', params: { k: 2 } },
      },
    },
    [13.5, undefined, undefined, 13.5],
  ],
  [
    {
      bucket_script: {
        buckets_path: ['top'],
        script: 'params._value0 > 10 ? null : 1',
        gap_policy: 'insert_zeros',
      },
    },
    [1, 1, 1, undefined],
  ],
])('%j gives %j', (p, values) => {
  expect(
    shop()
      .ask(months({ p }))
      .buckets.map((bucket) => bucket.p?.value),
  ).toEqual(values)
})

test('a pipeline may read one that is written after it, and a derivative may have a unit', () => {
  const aggs = {
    slope: {
      derivative: { buckets_path: 'sum', unit: 'day', gap_policy: 'keep_values', format: '0.0' },
      meta: { a: 1 },
    },
    sum: { cumulative_sum: { buckets_path: '_count' } },
  }
  expect(shop().ask(months(aggs)).buckets[3].slope).toEqual({
    meta: { a: 1 },
    value: 2,
    value_as_string: '2.0',
    normalized_value: 2 / 31,
    normalized_value_as_string: '0.1',
  })
})

test.each([
  [{ bucket_selector: { buckets_path: { t: 'top' }, script: 'params.t > 10' } }, 'Apr:2'],
  [{ bucket_sort: { sort: [{ top: 'desc' }] } }, 'Apr:2 Jan:2'],
  [{ bucket_sort: { sort: ['total', { _key: 'desc' }], from: 1 } }, 'Jan:2 Mar:0 Feb:0'],
  [{ bucket_sort: { sort: 'top', gap_policy: 'insert_zeros', size: 3 } }, 'Feb:0 Mar:0 Jan:2'],
  [{ bucket_sort: { from: 3 } }, 'Apr:2'],
])('%j leaves %s', (p, expected) => {
  expect(counts(shop().ask(months({ p })))).toBe(expected)
})

test.each([
  [{ max_bucket: { buckets_path: 'm>total' } }, { value: 13.5, keys: ['Jan', 'Apr'] }],
  [{ min_bucket: { buckets_path: 'm._count' } }, { value: 0, keys: ['Feb', 'Mar'] }],
  [{ avg_bucket: { buckets_path: 'm>top' } }, { value: 10.5 }],
  [
    { sum_bucket: { buckets_path: 'm>makers._bucket_count', format: '00' } },
    { value: 4, value_as_string: '04' },
  ],
  [{ sum_bucket: { buckets_path: "m>makers['oak']>spread[99.9]" } }, { value: 16.5 }],
  [{ max_bucket: { buckets_path: "m['Apr']>makers>spread.50" } }, { value: 12, keys: ['oak'] }],
  [{ stats_bucket: { buckets_path: 'm>top' } }, { count: 2, min: 9, max: 12, avg: 10.5, sum: 21 }],
])('%j is %j', (p, expected) => {
  const makers = { terms: { field: 'maker' }, aggs: { spread: { percentiles: { field: 'price' } } } }
  const aggs = { p, m: months({ makers }) }
  expect(shop().store.search({ index: 'shop', aggs }).aggregations?.p).toEqual(expected)
  expect(shop().ask({ global: {}, aggs }).p).toEqual(expected)
})

test.each([
  [
    { derivative: { buckets_path: '_count' } },
    "must have a histogram, date_histogram or auto_date_histogram as parent but doesn't have a parent",
  ],
  [
    { bucket_sort: { size: 1 } },
    'bucket_sort aggregation [a] must be declared inside of another aggregation',
  ],
  [
    months({ p: { derivative: { buckets_path: '_count' } } }, { min_doc_count: 1 }),
    'must have min_doc_count of 0',
  ],
  [months({ p: { cumulative_sum: { buckets_path: 'lost' } } }), 'No aggregation found for path [lost]'],
  [
    months({ p: { cumulative_sum: { buckets_path: 'p' } } }),
    'Cyclical dependency found with pipeline aggregator [p]',
  ],
  [months({ p: { max_bucket: { buckets_path: 'total' } } }), 'must be a multi-bucket aggregation'],
  [months({ p: { bucket_sort: {} } }), 'is configured to perform nothing'],
  [
    months({ p: { bucket_sort: { sort: 's' } }, s: { stats: { field: 'price' } } }),
    '[s] contains multiple values',
  ],
  [months({ p: { bucket_script: { buckets_path: 'total', script: 'total' } } }), 'compile error'],
])('%j is refused', (aggregation, reason) => {
  const error = shop().refusal(aggregation)
  expect([error.status, error.message]).toEqual([400, expect.stringContaining(reason)])
})
