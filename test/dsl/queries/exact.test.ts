import { describe, expect, it } from 'vitest'
import { fixture } from './fixture.js'

const { ids, scores, failure, store } = fixture(
  {
    tag: { type: 'keyword' },
    code: { type: 'keyword', normalizer: 'lowercase' },
    note: { type: 'text' },
    count: { type: 'long' },
    open: { type: 'boolean' },
    day: { type: 'date' },
    host: { type: 'ip' },
    owner: { properties: { name: { type: 'keyword' }, age: { type: 'integer' } } },
    label: { type: 'alias', path: 'tag' },
  },
  [
    {
      tag: 'Red',
      code: 'AB-1',
      note: 'Red fox',
      count: 1,
      open: true,
      day: '2024-01-31T23:30:00Z',
      host: '10.0.0.1',
    },
    {
      tag: ['red', 'green'],
      code: 'ab-2',
      count: [2, 30],
      open: false,
      day: '2024-02-01',
      owner: { age: 3 },
    },
    { tag: 'r*d', note: '', count: 2n ** 53n + 1n, day: '2024-02-29T12:00:00Z', host: '10.1.0.1' },
    { tag: ['😀x', '\u{10ffff}y'], owner: { name: 'green' } },
    {},
  ],
)

describe('term and terms', () => {
  it.each([
    [{ term: { tag: 'red' } }, 'b'],
    [{ term: { label: { value: 'Red' } } }, 'a'],
    [{ term: { tag: { value: 'RED', case_insensitive: true } } }, 'ab'],
    [{ term: { code: 'Ab-1' } }, 'a'],
    [{ term: { note: 'Red' } }, ''],
    [{ term: { note: 'red' } }, 'a'],
    [{ term: { count: '30' } }, 'b'],
    [{ term: { count: 1.5 } }, ''],
    [{ term: { count: 2n ** 53n } }, ''],
    [{ term: { count: 2n ** 53n + 1n } }, 'c'],
    [{ term: { open: 'false' } }, 'b'],
    [{ term: { day: '2024-02-29' } }, 'c'],
    [{ term: { host: '10.0.0.0/16' } }, 'a'],
    [{ term: { _id: 'd' } }, 'd'],
    [{ term: { _index: 'te*' } }, 'abcde'],
    [{ term: { _index: 'other' } }, ''],
    [{ term: { nowhere: 1 } }, ''],
    [{ terms: { tag: ['green', 'Red', 'blue'] } }, 'ab'],
    [{ terms: { tag: [] } }, ''],
    [{ terms: { host: ['10.0.0.1', '10.1.0.0/16'] } }, 'ac'],
    [{ terms: { tag: { index: 'test', id: 'd', path: 'owner.name' } } }, 'b'],
    [{ terms: { tag: { index: 'test', id: 'absent', path: 'tag' } } }, ''],
    [{ ids: { values: ['e', 'a', 'z'] } }, 'ae'],
  ])('%o', (query, expected) => {
    expect(ids(query)).toBe(expected)
  })

  it('scores a keyword by its rarity, and a number as 1', () => {
    expect(scores({ term: { code: 'ab-1' } }).a).toBeCloseTo(Math.LN2, 6)
    expect(scores({ term: { count: { value: 1, boost: 3 } } })).toEqual({ a: 3 })
    expect(scores({ terms: { tag: ['red'] } })).toEqual({ b: 1 })
  })

  it('takes 65,536 terms and no more', () => {
    const count = Array.from({ length: 65_536 }, (_, at) => at + 2)
    expect(ids({ terms: { count } })).toBe('b')
    expect(failure({ terms: { count: [...count, 1] } })).toContain('[index.max_terms_count]')
  })

  it('reports the names of the queries that a hit matches', () => {
    const should = [
      { term: { tag: { value: 'red', _name: 'red' } } },
      { exists: { field: 'day', _name: 'dated' } },
    ]
    const { hits } = store.search({ index: 'test', query: { bool: { should } }, sort: ['_doc'] }).hits
    expect(hits.map((hit) => hit.matched_queries)).toEqual([
      ['dated'],
      expect.arrayContaining(['red', 'dated']),
      ['dated'],
    ])
  })
})

describe('range and exists', () => {
  it.each([
    [{ range: { count: { gt: 1, lt: 30 } } }, 'b'],
    [{ range: { count: { gt: 2, lt: 30 } } }, ''],
    [{ range: { count: { gte: 1.5, lte: null } } }, 'bc'],
    [{ range: { count: { from: 1, to: 2, include_lower: false } } }, 'b'],
    [{ range: { count: {} } }, 'abc'],
    [{ range: { tag: { gte: 'a', lt: 'r' } } }, 'b'],
    [{ range: { day: { gte: '2024-02-10||/M', lte: '2024-02-10||/M' } } }, 'bc'],
    [{ range: { day: { gt: '2024-02-01' } } }, 'c'],
    [{ range: { day: { lt: '01/02/2024', format: 'dd/MM/yyyy' } } }, 'a'],
    [{ range: { day: { gte: '2024-02-01', time_zone: '+01:00' } } }, 'abc'],
    [{ range: { day: { gt: 'now+100y' } } }, ''],
    [{ exists: { field: 'note' } }, 'ac'],
    [{ exists: { field: 'owner' } }, 'bd'],
    [{ exists: { field: 'o*' } }, 'abd'],
    [{ exists: { field: '_id' } }, 'abcde'],
    [{ exists: { field: 'nowhere' } }, ''],
  ])('%o', (query, expected) => {
    expect(ids(query)).toBe(expected)
  })
})

describe('prefix and wildcard', () => {
  it.each([
    [{ prefix: { tag: 'r' } }, 'bc'],
    [{ prefix: { tag: '' } }, 'abcd'],
    [{ prefix: { tag: '😀' } }, 'd'],
    [{ prefix: { tag: '\u{10ffff}' } }, 'd'],
    [{ prefix: { tag: { value: 'RE', case_insensitive: true } } }, 'ab'],
    [{ prefix: { code: 'AB' } }, 'ab'],
    [{ prefix: { note: 'fo' } }, 'a'],
    [{ prefix: { note: 'Fo' } }, ''],
    [{ prefix: { _index: 'te' } }, 'abcde'],
    [{ wildcard: { tag: 'r?d' } }, 'bc'],
    [{ wildcard: { tag: 'r\\*d' } }, 'c'],
    [{ wildcard: { tag: '?x' } }, 'd'],
    [{ wildcard: { tag: '*e*e*' } }, 'b'],
    [{ wildcard: { tag: 'gre*een' } }, ''],
    [{ wildcard: { tag: 'r.d' } }, ''],
    [{ wildcard: { tag: { wildcard: 'R*D', case_insensitive: true } } }, 'abc'],
    [{ wildcard: { code: 'A*2' } }, 'b'],
  ])('%o', (query, expected) => {
    expect(ids(query)).toBe(expected)
  })

  const long = fixture({ tag: { type: 'keyword' } }, [{ tag: 'a'.repeat(20_000) }])

  it('does not backtrack', () => {
    expect(long.ids({ wildcard: { tag: `${'*a'.repeat(400)}*b` } })).toBe('')
    expect(long.ids({ wildcard: { tag: `${'*a'.repeat(400)}*a` } })).toBe('a')
  })
})

it.each([
  [{}, 'illegal_argument_exception: query malformed, empty clause found'],
  [{ tern: {} }, 'parsing_exception: unknown query [tern] did you mean any of [term, terms]?'],
  [{ bool: { shoud: [] } }, '[bool] unknown field [shoud] did you mean [should]?'],
  [{ term: 'x' }, '[term] query malformed, no start_object after query name'],
  [{ match_all: {}, term: {} }, '[match_all] malformed query, expected [END_OBJECT] but found [FIELD_NAME]'],
  [{ span_term: { tag: 'x' } }, 'sortlite does not support the [span_term] query'],
  [{ term: { tag: 'x', code: 'y' } }, "[term] query doesn't support multiple fields, found [tag] and [code]"],
  [{ term: { tag: ['x'] } }, '[term] query does not support array of values'],
  [{ term: { tag: null } }, 'value cannot be null'],
  [{ term: { tag: { value: 'x', fuzz: 1 } } }, '[term] query does not support [fuzz]'],
  [{ term: { tag: { value: 'x', boost: -1 } } }, 'negative [boost] are not allowed'],
  [{ term: { count: 'x' } }, 'query_shard_exception: failed to create query: For input string: "x"'],
  [{ terms: { tag: 'x' } }, '[terms] query does not support [tag]'],
  [{ terms: { tag: [null] } }, 'No value specified for terms query'],
  [{ terms: { tag: { index: 'test' } } }, 'Required [id, path]'],
  [{ terms: { tag: { index: 'absent', id: '1', path: 'p' } } }, 'no such index [absent]'],
  [{ range: { day: { gt: 'soon' } } }, 'parse_exception: failed to parse date field [soon]'],
  [{ range: { count: { gt: 1, time_zone: 'Mars/Base' } } }, 'Mars/Base'],
  [{ exists: {} }, '[exists] must be provided with a [field]'],
  [{ prefix: { count: '1' } }, 'Can only use prefix queries on keyword, text and wildcard fields'],
  [{ prefix: { tag: { value: 'r', rewrite: 'top_3' } } }, 'Failed to parse rewrite_method [top_3]'],
  [{ wildcard: { tag: '?'.repeat(1001) } }, 'a wildcard pattern of more than [1000] characters'],
])('refusal %#', (query, expected) => {
  expect(failure(query)).toContain(expected)
})

it('a query on _index sees aliases', () => {
  store.indices.putAlias({ index: 'test', name: 'latest' })
  expect(ids({ term: { _index: 'latest' } })).toBe('abcde')
  expect(ids({ prefix: { _index: 'lat' } })).toBe('abcde')
  expect(ids({ terms: { _index: ['late', 'other'] } })).toBe('')
})
