import { describe, expect, test } from 'vitest'
import { stringifyJson } from '../../../src/common/json-writer.js'
import { failure, TestIndex } from './fixture.js'

const PROPERTIES = { n: { type: 'long' }, tag: { type: 'keyword' } }
const DOCUMENTS = [
  { n: 3, tag: 'b', loose: '7' },
  { n: 1, tag: 'a', loose: [9, 'x', 2.5] },
  { n: 2, tag: 'b' },
]

describe.each(['the mapping', 'the search'])('runtime fields in %s', (place) => {
  /** Searches three documents with these runtime fields. */
  function searcher(runtime) {
    const isMapped = place === 'the mapping'
    const index = new TestIndex({
      dynamic: false,
      properties: PROPERTIES,
      runtime: isMapped ? runtime : undefined,
    })
    index.add(...DOCUMENTS)
    const search = (request) =>
      index.call('search', { ...request, runtime_mappings: isMapped ? undefined : runtime })
    const hits = (request) => search(request).hits.hits
    return {
      search,
      hits,
      ids: (request) =>
        hits({ sort: '_doc', ...request })
          .map((hit) => hit._id)
          .join(''),
      values: (field) =>
        stringifyJson(hits({ fields: [field], sort: '_doc' }).map((hit) => hit.fields?.[field] ?? [])),
    }
  }
  const typed = (type, script, rest = {}) => searcher({ r: { type, script, ...rest } })

  test.each([
    ['long', "emit(-doc['n'].value); emit(-9)", '[[-9,-3],[-9,-1],[-9,-2]]', { term: { r: -1 } }],
    ['double', "emit(doc['n'].value / 2.0)", '[[1.5],[0.5],[1.0]]', { range: { r: { lt: 1 } } }],
    [
      'keyword',
      "emit(doc['tag'].value + doc['n'].value)",
      '[["b3"],["a1"],["b2"]]',
      { wildcard: { r: 'a?' } },
    ],
    [
      'boolean',
      "if (doc['n'].value < 3) emit(doc['n'].value == 1)",
      '[[],[true],[false]]',
      { match: { r: 'true' } },
    ],
    [
      'ip',
      "emit('10.0.' + doc['n'].value + '.1')",
      '[["10.0.3.1"],["10.0.1.1"],["10.0.2.1"]]',
      { term: { r: '10.0.1.0/24' } },
    ],
  ])('a %s is shown and searched', (type, script, values, query) => {
    const fields = typed(type, script)
    expect(fields.values('r')).toBe(values)
    expect(fields.ids({ query })).toBe('1')
  })

  test('a date has a format, and a point a distance', () => {
    const days = typed('date', "emit(doc['n'].value * 86400000L)", { format: 'yyyy-MM-dd' })
    expect(days.values('r')).toBe('[["1970-01-04"],["1970-01-02"],["1970-01-03"]]')
    expect(days.ids({ query: { range: { r: { gte: '1970-01-03' } } }, sort: 'r' })).toBe('20')
    const points = typed('geo_point', "emit(doc['n'].value, 0)")
    expect(points.ids({ sort: { _geo_distance: { r: [0, 2.1] } } })).toBe('201')
    expect(points.ids({ query: { geo_distance: { r: [0, 1], distance: '50km' } } })).toBe('1')
  })

  test('without a script it reads the source, and passes over what does not fit', () => {
    const fields = searcher({ loose: { type: 'long' }, n: { type: 'keyword' } })
    expect(fields.values('loose')).toBe('[[7],[2,9],[]]')
    expect(fields.values('n')).toBe('[["3"],["1"],["2"]]')
    expect(fields.ids({ query: { exists: { field: 'loose' } } })).toBe('01')
    expect(fields.ids({ sort: { loose: { mode: 'sum', order: 'desc', missing: '_first' } } })).toBe('210')
    expect(fields.ids({ sort: 'loose', search_after: [2] })).toBe('02')
  })

  test('scripts, score functions, collapse and aggregations read it', () => {
    const fields = searcher({
      odd: { type: 'long', script: "emit(doc['n'].value % 2)" },
      more: {
        type: 'long',
        script: { source: "emit(doc['odd'].value * params.by + params._source.n)", params: { by: 10 } },
      },
    })
    expect(fields.ids({ sort: { _script: { type: 'number', script: "doc['more'].value * 2" } } })).toBe('210')
    expect(
      fields.ids({ query: { function_score: { field_value_factor: { field: 'more' } } }, sort: '_score' }),
    ).toBe('012')
    const groups = fields.hits({ sort: 'n', collapse: { field: 'odd', inner_hits: { name: 'all' } } })
    expect(groups.map((hit) => [hit._id, hit.fields.odd, hit.inner_hits.all.hits.total.value])).toEqual([
      ['1', [1], 2],
      ['2', [0], 1],
    ])
    const { odd } = fields.search({ aggs: { odd: { terms: { field: 'odd' } } } }).aggregations
    expect(odd.buckets).toEqual([
      { key: 1, doc_count: 2 },
      { key: 0, doc_count: 1 },
    ])
  })

  test('a composite emits several fields', () => {
    const script = "emit('a', doc['n'].value); emit(['a': 5, 'b': doc['tag'].value])"
    const fields = typed('composite', script, { fields: { a: { type: 'long' }, b: { type: 'keyword' } } })
    expect(fields.values('r.a')).toBe('[[3,5],[1,5],[2,5]]')
    expect(fields.ids({ sort: ['r.b', 'r.a'] })).toBe('120')
  })

  test.each([
    ["emit(doc['r'].value)", 'Cyclic dependency detected while resolving runtime fields: r -> r'],
    ['for (int i = 0; i < 101; i++) emit(i)', 'is emitting [101] values'],
    ["emit(1 / (doc['n'].value - 2))", '/ by zero'],
    ["emit('a')", 'compile error'],
    ["emit(grok('%{WORD:a}').extract('a').a)", 'sortlite does not support [grok]'],
  ])('the script %s fails the search that needs it', (script, reason) => {
    const fields = typed('long', script)
    expect(fields.ids({})).toBe('012')
    expect(failure(() => fields.ids({ sort: 'r' }))).toContain(reason)
  })

  test('on_script_error: continue gives such a document no value', () => {
    expect(typed('long', "emit(6 / (doc['n'].value - 2))", { on_script_error: 'continue' }).values('r')).toBe(
      '[[6],[-6],[]]',
    )
  })

  test('five may read one another in a row, and no more', () => {
    const link = (at) => [
      `r${at}`,
      { type: 'long', script: `emit(doc['${at ? `r${at - 1}` : 'n'}'].value + 1)` },
    ]
    const fields = searcher(Object.fromEntries(Array.from({ length: 6 }, (_, at) => link(at))))
    expect(fields.values('r4')).toBe('[[8],[6],[7]]')
    expect(failure(() => fields.values('r5'))).toContain('too many dependent fields')
  })
})

test('a runtime field is shown, replaced and removed, and keeps its name from being mapped', () => {
  const index = new TestIndex({ dynamic: 'strict', runtime: { r: { type: 'long' } } }).add({ r: 4 })
  index.call('indices.putMapping', { runtime: { r: { type: 'long', script: 'emit(5)' } } })
  expect(index.mapping().runtime).toEqual({
    r: { type: 'long', script: { source: 'emit(5)', lang: 'painless' } },
  })
  expect(index.stored('r')).toBe('[[5]]')
  index.call('indices.putMapping', { runtime: { r: null } })
  expect(index.mapping()).toEqual({ dynamic: 'strict' })
})

test('dynamic: runtime and a runtime template map new fields without indexing them', () => {
  const index = new TestIndex({ dynamic: 'runtime' }).add(
    { a: { b: 'x', c: [1.5] }, day: '2030/01/02' },
    { a: { b: 'w' } },
  )
  expect(index.mapping()).toEqual({
    dynamic: 'runtime',
    runtime: {
      'a.b': { type: 'keyword' },
      'a.c': { type: 'double' },
      day: { type: 'date', format: 'yyyy/MM/dd HH:mm:ss||yyyy/MM/dd||epoch_millis' },
    },
  })
  expect(index.hits({ sort: 'a.b' }).map((hit) => hit._id)).toEqual(['1', '0'])
  const templated = new TestIndex({ dynamic_templates: [{ t: { match: 'r*', runtime: {} } }] }).add({
    r: 1,
    n: 1,
  })
  expect(templated.mapping()).toMatchObject({
    runtime: { r: { type: 'long' } },
    properties: { n: { type: 'long' } },
  })
})
