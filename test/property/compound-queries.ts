// Queries of every kind of clause, nested in each other. Only the general plan can vouch for their answers.
import fc from 'fast-check'
import { filters, type Shape } from './arbitraries.js'

const oneOf = (...values) => fc.constantFrom(...values)
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 })
const named = (name: string, arbitrary) => arbitrary.map((body) => ({ [name]: body }))

const lat = oneOf(-90, -45, -44.9, 0, 10, 30.1, 89.5, 90)
const lon = oneOf(-180, -179.5, -60, 0, 20, 20.1, 179.5, 180)

const geo = (field: string) =>
  fc.oneof(
    fc
      .tuple(lat, lat, lon, lon)
      .filter(([a, b, left, right]) => a !== b && left !== right)
      .map(([a, b, left, right]) => ({
        geo_bounding_box: { [field]: { top: Math.max(a, b), bottom: Math.min(a, b), left, right } },
      })),
    named(
      'geo_distance',
      fc.record({ [field]: fc.record({ lat, lon }), distance: oneOf(1, 60_000, 5e6, 1.5e7, 3e7) }),
    ),
  )

const text = oneOf(
  { term: { words: 'red' } },
  { term: { tag: { value: 'q', boost: 0.3 } } },
  { match: { words: { query: 'red blue grey', boost: 1.7 } } },
  { match: { words: { query: 'red blue', operator: 'and' } } },
  { match_phrase: { words: { query: 'red blue', slop: 1 } } },
  { prefix: { words: 'gre' } },
  { wildcard: { words: 'g*n' } },
  { wildcard: { tag: '?' } },
  { fuzzy: { words: 'gren' } },
  { exists: { field: 'words' } },
  { ids: { values: ['3', '9', '600', 'absent'] } },
)

const scriptFilters = oneOf(
  { script: { script: "doc['n'].value % 3 == 1 && doc['tag'].value != 'p'" } },
  // The script fails on every document that `exists` does not let through.
  { bool: { filter: [{ script: { script: "doc['spot'].lat > 5" } }, { exists: { field: 'spot' } }] } },
)

const scoreFunctions = (filter) =>
  fc
    .tuple(
      fc.record({ filter: maybe(filter), weight: oneOf(1, 0, 2.5) }),
      oneOf(
        {},
        { field_value_factor: { field: 'n', modifier: 'log1p', factor: 1.2 } },
        { field_value_factor: { field: 'n', modifier: 'sqrt' } },
        { field_value_factor: { field: 'kids.x', missing: 3, modifier: 'square' } },
        { exp: { n: { origin: 40, scale: 30 } } },
        { linear: { n: { origin: 500, scale: 400 } } },
        { gauss: { n: { origin: 100, scale: 50, offset: 5 } } },
        { linear: { spot: { origin: [20, 10], scale: '3000km' } } },
        { random_score: {} },
        { random_score: { seed: 3 } },
        { random_score: { seed: 'a', field: 'tag' } },
        { script_score: { script: "_score + doc['n'].value / 7" } },
        {
          script_score: {
            script: { source: 'params.w[doc.tag.value] * 0.5', params: { w: { p: 1, q: 2.5, r: 0 } } },
          },
        },
      ),
    )
    .map(([options, factor]) => ({ ...options, ...factor }))

export function compoundQueries(shape: Shape) {
  const inKids = fc.oneof(
    geo('kids.spot'),
    oneOf({ term: { 'kids.tag': 'p' } }, { exists: { field: 'kids.x' } }),
    {
      weight: 1,
      arbitrary: fc.constant({
        nested: { path: 'kids.toys', score_mode: 'sum', query: { term: { 'kids.toys.tag': 'q' } } },
      }),
    },
  )
  const nested = fc.record({
    path: fc.constant('kids'),
    score_mode: oneOf('avg', 'max', 'min', 'sum', 'none'),
    query: inKids,
  })
  const leaf = fc.oneof(filters(shape), text, text, geo('spot'), scriptFilters, named('nested', nested))
  const functions = scoreFunctions(leaf).filter(
    (entry) =>
      entry.field_value_factor?.field !== 'kids.x' || ['long', 'integer'].includes(shape.types['kids.x']),
  )
  return fc.letrec((tie) => ({
    query: fc.oneof(
      { maxDepth: 2 },
      leaf,
      named(
        'bool',
        fc.record({
          must: fc.array(tie('query'), { maxLength: 2 }),
          should: fc.array(tie('query'), { maxLength: 3 }),
          must_not: fc.array(leaf, { maxLength: 1 }),
          minimum_should_match: oneOf(undefined, undefined, 1, 2),
        }),
      ),
      named(
        'dis_max',
        fc.record({
          queries: fc.array(tie('query'), { minLength: 1, maxLength: 3 }),
          tie_breaker: oneOf(0, 0.3),
        }),
      ),
      named(
        'boosting',
        fc.record({ positive: tie('query'), negative: leaf, negative_boost: fc.constant(0.2) }),
      ),
      named(
        'function_score',
        fc.record({
          query: tie('query'),
          functions: fc.array(functions, { minLength: 1, maxLength: 3 }),
          score_mode: oneOf('multiply', 'sum', 'avg', 'first', 'max', 'min'),
          boost_mode: oneOf('multiply', 'replace', 'sum', 'avg', 'max', 'min'),
          max_boost: maybe(fc.constant(2)),
          min_score: oneOf(undefined, undefined, 1),
          boost: oneOf(1, 1.1),
        }),
      ),
    ),
  })).query
}
