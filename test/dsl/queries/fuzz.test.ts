import fc from 'fast-check'
import { expect, it } from 'vitest'
import { SortliteError } from '../../../src/index.js'
import { fixture } from './fixture.js'

const { ids } = fixture(
  {
    t: { type: 'text' },
    k: { type: 'keyword' },
    n: { type: 'long' },
    d: { type: 'date' },
    g: { type: 'geo_point' },
    f: { type: 'rank_feature' },
    o: { type: 'nested', properties: { n: { type: 'float' } } },
  },
  [
    { t: 'a b a', k: 'a', n: 1, d: 5, g: '1,1', f: 2, o: [{ n: 1 }] },
    { t: 'b', k: ['b', 'c'], n: [1, 2] },
    {},
  ],
)

/** Every query is refused with a typed error, or finds the same documents with and without scores. */
function check(queries: fc.Arbitrary<unknown>, numRuns: number): void {
  let answered = 0
  const run = (query: unknown): void => {
    try {
      expect(ids(query)).toMatch(/^a?b?c?$/)
      answered++
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      // Only a score function fails as a server's error.
      if (error.status >= 500) expect(error.message).toMatch(/Missing value for field/)
    }
  }
  fc.assert(fc.property(queries, run), { seed: 7, numRuns })
  expect(answered).toBeGreaterThan(numRuns / 20)
}

const words = (text: string): fc.Arbitrary<string> => fc.constantFrom(...text.split(/\s+/))

it.each(['query_string', 'simple_query_string'])('%s takes any text', (kind) => {
  const piece = fc.oneof(
    words(
      'a b 1 t: k: n: d: g: *: _exists_: AND OR NOT TO + - ! | ( ) [ ] { } " * ? ~ ~1 ^2 \\ / >= \\u12 \0 \ud800 😀',
    ),
    fc.constantFrom(' ', ' a ', '"a b"', '/[ab]+/', '[1 TO 2]'),
  )
  const text = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(''))
  check(fc.record({ [kind]: fc.record({ query: text, lenient: fc.boolean() }) }), 250)
})

it('regexp takes any text', () => {
  const piece = words(
    'a b 1 . * + ? | & ~ @ # " ( ) [ ] ^ - { } , < > \\ \\d {2} {0,2147483647} <1-20> \0 \ud800 😀',
  )
  const value = fc.array(piece, { maxLength: 7 }).map((pieces) => pieces.join(''))
  check(fc.record({ regexp: fc.record({ k: fc.record({ value, flags_value: fc.nat(64) }) }) }), 300)
})

const VALID: object[] = [
  { term: { k: { value: 'a', case_insensitive: true, boost: 2, _name: 'x' } } },
  { terms: { n: [1, 2] } },
  { terms: { k: { index: 'test', id: 'b', path: 'k' } } },
  { ids: { values: ['a'] } },
  { range: { d: { gte: 1, lt: 'now', format: 'epoch_millis', time_zone: 'Z' } } },
  { wildcard: { t: { value: 'a*?' } } },
  { bool: { should: [{ exists: { field: 'n' } }, { prefix: { k: 'a' } }], minimum_should_match: '1<50%' } },
  {
    dis_max: {
      queries: [{ match_phrase: { t: { query: 'a b', slop: 1 } } }, { match_all: {} }],
      tie_breaker: 0.5,
    },
  },
  { boosting: { positive: { match: { t: 'a b' } }, negative: { term: { n: 1 } }, negative_boost: 0.5 } },
  { nested: { path: 'o', query: { range: { 'o.n': { gt: 0 } } }, score_mode: 'max' } },
  { multi_match: { query: 'a', fields: ['t^2', 'k'], type: 'most_fields' } },
  { geo_distance: { g: { lat: 1, lon: 1 }, distance: '1km', validation_method: 'coerce' } },
  { geo_bounding_box: { g: { top: 2, left: 0, bottom_right: [2, 0] }, validation_method: 'coerce' } },
  {
    fuzzy: {
      t: { value: 'ab', fuzziness: 'AUTO:1,4', prefix_length: 1, max_expansions: 2, rewrite: 'top_terms_2' },
    },
  },
  {
    regexp: {
      k: { value: '[a-b]+|~c', flags: 'COMPLEMENT', max_determinized_states: 50, rewrite: 'scoring_boolean' },
    },
  },
  { match: { t: { query: 'aa b', fuzziness: 1, fuzzy_rewrite: 'top_terms_boost_3', operator: 'and' } } },
  { match_phrase_prefix: { t: { query: 'a b', slop: 1, max_expansions: 3 } } },
  { match_bool_prefix: { t: { query: 'a b', minimum_should_match: 2 } } },
  { multi_match: { query: 'a 1', fields: ['t', 'k', 'n'], type: 'cross_fields', lenient: true } },
  { combined_fields: { query: 'a b', fields: ['t^2'], operator: 'and' } },
  { terms_set: { k: { terms: ['b', 'c'], minimum_should_match_field: 'n' } } },
  { terms_set: { k: { terms: ['b', 'c'], minimum_should_match_script: { source: 'params.num_terms' } } } },
  { geo_polygon: { g: { points: [[0, 0], '3,0', { lat: 2, lon: 4 }], validation_method: 'coerce' } } },
  { pinned: { docs: [{ _id: 'c', _index: 'test' }], organic: { match: { t: 'a' } } } },
  { pinned: { ids: ['b'], organic: { match_all: {} }, boost: 3 } },
  { distance_feature: { field: 'd', origin: 'now', pivot: '1d' } },
  { distance_feature: { field: 'g', origin: [1, 2], pivot: '1km' } },
  { rank_feature: { field: 'f', sigmoid: { pivot: 2, exponent: 0.5 } } },
  { rank_feature: { field: 'f', saturation: {} } },
  { script_score: { query: { match_all: {} }, script: '1', min_score: 1 } },
  {
    function_score: {
      functions: [
        { exp: { d: { origin: 1, scale: '1d' } }, weight: 2 },
        { random_score: { seed: 1, field: 'k' } },
      ],
    },
  },
  { function_score: { field_value_factor: { field: 'n', factor: 2, missing: 1 }, max_boost: 3 } },
]

it('a query with one name or value replaced', () => {
  const name = words(
    't k n d g f o o.n _id _index _seq_no _version * __proto__ constructor boost query value',
  )
  const value = fc.oneof(
    name,
    fc.constantFrom<unknown>(
      null,
      true,
      0,
      -1,
      1.5,
      1e300,
      2n ** 64n,
      '',
      'NaN',
      'Infinity',
      '\0',
      [],
      {},
      [[]],
      [null],
      [{}],
    ),
    fc.constantFrom(...VALID),
  )
  const mutated = fc.tuple(
    fc.constantFrom(...VALID),
    fc.array(fc.nat(), { minLength: 2, maxLength: 5 }),
    name,
    value,
    fc.boolean(),
  )
  const mutate = (json: unknown, path: number[], key: string | undefined, replacement: unknown): unknown => {
    const [step, ...rest] = path
    if (step === undefined || typeof json !== 'object' || json === null) return replacement
    const entries = Object.entries(json).map(([old, child], at, all): [string, unknown] => {
      if (at !== step % all.length) return [old, child]
      return key && rest.length === 0 ? [key, child] : [old, mutate(child, rest, key, replacement)]
    })
    return Array.isArray(json) ? entries.map(([, child]) => child) : Object.fromEntries(entries)
  }
  check(
    mutated.map(([query, path, key, replacement, renames]) =>
      mutate(query, path, renames ? key : undefined, replacement),
    ),
    2000,
  )
})
