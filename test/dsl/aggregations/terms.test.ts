import { describe, expect, test } from 'vitest'
import { load, numbered } from '../../search/support.js'
import { counts, shop } from './support.js'

describe('terms', () => {
  test('the fullest come first, ties go by key, and the rest is summed', () => {
    expect(shop().text({ terms: { field: 'maker', size: 2 } })).toBe(
      '{"doc_count_error_upper_bound":0,"sum_other_doc_count":1,"buckets":[{"key":"elm","doc_count":2},{"key":"oak","doc_count":2}]}',
    )
  })

  test.each([
    ['price', '{"key":1.5,"doc_count":1}'],
    ['stock', '{"key":3,"doc_count":2}'],
    ['fresh', '{"key":1,"key_as_string":"true","doc_count":2}'],
    ['sold', '{"key":1705276800000,"key_as_string":"2024-01-15T00:00:00.000Z","doc_count":1}'],
    ['_index', '{"key":"shop","doc_count":5}'],
  ])('the key of %s', (field, bucket) => {
    expect(shop().text({ terms: { field, size: 1 } })).toContain(`[${bucket}]`)
  })

  test('keys keep every digit, and addresses and versions their own order', () => {
    const { text, ask } = shop(
      { n: 'long', u: 'unsigned_long', ip: 'ip', v: 'version', x: 'double', t: 'date_nanos' },
      {
        a: {
          n: [2n ** 62n + 1n, 2n ** 62n],
          u: 2n ** 64n - 1n,
          ip: ['10.0.0.1', '9.0.0.1'],
          v: ['1.10.0', '1.9.0'],
          x: [0, -0],
          t: '2024-01-01T00:00:00.999999999Z',
        },
      },
    )
    expect(text({ terms: { field: 'n' } })).toMatch(/4611686018427387904.*4611686018427387905/)
    expect(text({ terms: { field: 'u' } })).toContain('{"key":18446744073709551615,"doc_count":1}')
    expect(text({ terms: { field: 'x' } })).toContain(
      '[{"key":-0.0,"doc_count":1},{"key":0.0,"doc_count":1}]',
    )
    expect(counts(ask({ terms: { field: 'ip' } }))).toBe('9.0.0.1:1 10.0.0.1:1')
    expect(counts(ask({ terms: { field: 'v' } }))).toBe('1.9.0:1 1.10.0:1')
    expect(counts(ask({ terms: { field: 't' } }))).toBe('2024-01-01T00:00:00.999Z:1')
  })

  test.each([
    [{ field: 'kinds', missing: 'none' }, 'black:2 green:2 none:1 white:1'],
    [{ field: 'nowhere', missing: 0 }, '0:5'],
    [{ field: 'nowhere' }, ''],
    [{ field: 'stock', missing: 0.5, size: 2 }, '3:2 0.5:1'],
    [{ field: 'stock', format: '000', size: 1 }, '003:2'],
    [{ field: 'kinds', include: '(g|w).*', exclude: ['white'] }, 'green:2'],
    [{ field: 'stock', include: [1, '30'] }, '1:1 30:1'],
    [{ field: 'sold', format: 'yyyy-MM-dd', include: ['2024-04-02'] }, '2024-04-02:1'],
    [{ field: 'maker', min_doc_count: 2, order: { _key: 'desc' } }, 'oak:2 elm:2'],
    [{ field: 'maker', order: [{ _count: 'asc' }, { _key: 'desc' }] }, 'yew:1 oak:2 elm:2'],
    [{ field: 'maker', script: '_value.substring(1, 2).toUpperCase()' }, 'A:2 L:2 E:1'],
    [{ script: "doc['kinds']" }, 'black:2 green:2 white:1'],
    [{ script: "doc['stock'].size() == 0 ? null : doc['stock'].size() * 10" }, '10:3 20:1'],
    [{ script: "doc['stock'].size() > 0", value_type: 'boolean' }, 'true:4 false:1'],
  ])('%j', (terms, expected) => {
    expect(counts(shop().ask({ terms }))).toBe(expected)
  })

  test('min_doc_count 0 lists the terms that the query leaves out', () => {
    const query = { term: { maker: 'yew' } }
    expect(counts(shop().ask({ terms: { field: 'maker', min_doc_count: 0 } }, { query }))).toBe(
      'yew:1 elm:0 oak:0',
    )
  })

  test('min_doc_count applies after the cut to shard_size, which under a key order is the size', () => {
    const terms = { field: 'maker', order: { _key: 'desc' }, size: 1, min_doc_count: 2 }
    expect(shop().ask({ terms })).toMatchObject({ buckets: [], sum_other_doc_count: 4 })
    expect(counts(shop().ask({ terms: { ...terms, shard_size: 5 } }))).toBe('oak:2')
  })

  test('an order by a metric has no bound on its error once terms were cut', () => {
    const { ask } = shop(
      { n: 'long' },
      numbered(30, (n) => ({ n })),
    )
    const answer = ask({
      terms: { field: 'n', size: 2, order: { m: 'desc' } },
      aggs: { m: { max: { field: 'n' } } },
    })
    expect([answer.doc_count_error_upper_bound, counts(answer)]).toEqual([-1, '29:1 28:1'])
  })

  test.each(['tag', 'n', 'x'])('the partitions of %s hold each term once', (field) => {
    const { ask } = shop(
      { tag: 'keyword', n: 'long', x: 'double' },
      numbered(30, (n) => ({ tag: `t${n}`, n: n - 9, x: n / 4 - 3 })),
    )
    const parts = [0, 1, 2].map(
      (partition) => ask({ terms: { field, size: 30, include: { partition, num_partitions: 3 } } }).buckets,
    )
    expect(parts.map(({ length }) => length)).not.toContain(0)
    expect([parts.flat().length, new Set(parts.flat().map(({ key }) => key)).size]).toEqual([30, 30])
  })

  test('whole numbers of one index and fractions of another become doubles, but numbers and text do not merge', () => {
    const { store, text, refusal } = shop()
    load(
      store,
      'other',
      { stock: { type: 'double' }, maker: { type: 'long' } },
      { a: { stock: 3, maker: 1 } },
    )
    expect(text({ terms: { field: 'stock', size: 1 } }, { index: '*' })).toContain(
      '{"key":3.0,"doc_count":3}',
    )
    expect(refusal({ terms: { field: 'maker' } }, { index: '*' }).message).toContain(
      'two different types in two different indices',
    )
  })

  test.each([
    [{ field: 'name' }, 'Fielddata is disabled on [name]'],
    [{}, 'Required one of fields [field, script]'],
    [{ field: 'maker', size: 0 }, '[size] must be greater than 0. Found [0] in [a]'],
    [{ field: 'maker', sise: 1 }, '[terms] unknown field [sise] did you mean [size]?'],
    [{ field: 'maker', order: { _term: 'asc' } }, 'Invalid aggregation order path [_term]'],
    [{ field: 'maker', order: { s: 'asc' } }, 'a metric name must be specified'],
    [{ field: 'maker', order: { 's.mean': 'asc' } }, 'Unknown metric name [mean]'],
    [{ field: 'maker', order: { t: 'asc' } }, 'Buckets can only be sorted on a sub-aggregator path'],
    [{ field: 'stock', include: '1.*' }, 'cannot support regular expression style include/exclude'],
    [{ field: 'maker', format: '0' }, 'does not support custom formats'],
  ])('%j is refused', (terms, reason) => {
    const error = shop().refusal({
      terms,
      aggs: { s: { stats: { field: 'price' } }, t: { terms: { field: 'kinds' } } },
    })
    expect([error.status, error.message]).toEqual([400, expect.stringContaining(reason)])
  })
})

test('rare_terms lists the rarest first', () => {
  expect(counts(shop().ask({ rare_terms: { field: 'kinds', max_doc_count: 2 } }))).toBe(
    'white:1 black:2 green:2',
  )
  expect(counts(shop().ask({ rare_terms: { field: 'maker' } }))).toBe('yew:1')
})

test('multi_terms joins its keys', () => {
  expect(
    shop().ask({ multi_terms: { terms: [{ field: 'maker' }, { field: 'fresh', missing: false }], size: 1 } })
      .buckets,
  ).toEqual([{ key: ['elm', false], key_as_string: 'elm|false', doc_count: 2 }])
})

describe('composite', () => {
  const sources = [
    {
      month: {
        date_histogram: {
          field: 'sold',
          calendar_interval: 'month',
          format: 'yyyy-MM',
          missing_bucket: true,
          missing_order: 'last',
        },
      },
    },
    { price: { histogram: { field: 'price', interval: 5, order: 'desc', missing_bucket: true } } },
  ]

  test('after_key pages through every key once', () => {
    const { ask } = shop()
    const keys = []
    for (let after: object | undefined, isFirst = true; isFirst || after; isFirst = false) {
      const page = ask({ composite: { sources, size: 2, after } })
      keys.push(...page.buckets.map(({ key }) => `${key.month} ${key.price}`))
      after = page.after_key
    }
    expect(keys).toEqual(['2024-01 5', '2024-01 0', '2024-04 10', '2024-04 0', 'null null'])
  })

  test('without a format a date is a number', () => {
    expect(
      shop().text({
        composite: {
          sources: [{ d: { terms: { field: 'sold' } } }, { f: { terms: { field: 'fresh' } } }],
          size: 1,
        },
      }),
    ).toBe(
      '{"after_key":{"d":1705276800000,"f":true},"buckets":[{"key":{"d":1705276800000,"f":true},"doc_count":1}]}',
    )
  })

  test('it is refused with an `after` that does not fit, and inside buckets', () => {
    const { refusal } = shop()
    expect(refusal({ composite: { sources, after: { month: '2024-01' } } }).message).toContain(
      '[after] has 1 value(s) but [sources] has 2',
    )
    expect(refusal({ terms: { field: 'maker' }, aggs: { c: { composite: { sources } } } }).message).toContain(
      'cannot be used with a parent aggregation',
    )
  })
})
