// Queries, mappings, scripts, date patterns and cursors are fuzzed beside their own tests.
import fc from 'fast-check'
import { afterAll, expect, test } from 'vitest'
import { parseConsole } from '../../src/cli/console-notation.js'
import { CliError } from '../../src/cli/failure.js'
import { parseJson, parseStrictJson } from '../../src/common/json-parser.js'
import { stringifyJson } from '../../src/common/json-writer.js'
import { open, SortliteError } from '../../src/index.js'
import { dispatch, requestTo } from '../../src/server/rest/dispatch.js'
import { seeded } from '../property/seeds.js'

const store = open()
afterAll(() => store.close())

function fill(): void {
  if (store.indices.exists({ index: 'shop' })) return
  const properties = {
    tag: { type: 'keyword' },
    day: { type: 'date' },
    at: { type: 'geo_point' },
    offers: { type: 'nested' },
  } as const
  store.indices.create({ index: 'shop', mappings: { properties } })
  store.index({ index: 'shop', id: '1', document: { tag: 'a', n: 1, day: 5, at: '1,1', offers: [{ n: 1 }] } })
}
fill()

/** Some inputs must give a result, and all others a typed error that is not SQLite's. */
function fuzz<T>(inputs: fc.Arbitrary<T>, runs: number, use: (input: T) => unknown): void {
  let answered = 0
  const attempt = (input: T): void => {
    try {
      use(input)
      answered++
    } catch (error) {
      if (!(error instanceof CliError || error instanceof SortliteError)) throw error
      expect(error.message).not.toContain('i_o_exception')
    }
  }
  fc.assert(fc.property(inputs, attempt), seeded(runs))
  expect(answered).toBeGreaterThan(runs / 100)
}

const oneOf = (words: string): fc.Arbitrary<string> => fc.constantFrom(...words.split(' '))

const textOf = (pieces: fc.Arbitrary<string>, maxLength: number): fc.Arbitrary<string> =>
  fc
    .array(fc.oneof({ arbitrary: pieces, weight: 9 }, fc.constantFrom(' ', '\n', '\0', '\ud800')), {
      maxLength,
    })
    .map((all) => all.join(''))

test('JSON: what JavaScript reads is read alike, and is written back', () => {
  const pieces = oneOf('{ } [ ] , : " "a" "__proto__": \\ \\u \\ud800 0 1 - . e 1e999 true null /* */ //')
  const edited = fc
    .tuple(fc.json(), fc.nat(40), fc.nat(2), textOf(pieces, 2))
    .map(([text, at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut))
  fuzz(fc.oneof(edited, textOf(pieces, 8)), 5000, (text) => {
    const written = stringifyJson(parseJson(text))
    expect(stringifyJson(parseJson(written))).toBe(written)
    parseStrictJson(text)
    expect(JSON.stringify(JSON.parse(written))).toBe(JSON.stringify(JSON.parse(text)))
  })
})

test('date math', () => {
  const anchor = oneOf('now 2020-02-29|| 2020|| 0|| -999999999-01-01|| 9223372036854775807|| ||')
  const math = textOf(oneOf('+1 -1 +999999999 -2147483648 / + y M w d h H m s /y /w +1M +2147483647y'), 4)
  const zone = oneOf('Z +18:00 -00:30 Europe/Berlin Pacific/Apia +99 __proto__')
  fuzz(fc.tuple(anchor, math, zone), 600, ([start, steps, time_zone]) =>
    store.count({ query: { range: { day: { lte: start + steps, time_zone } } } }),
  )
})

test('geo points, in a document and as an origin', () => {
  const number = fc.oneof(fc.integer({ min: -200, max: 200 }), fc.double(), oneOf('1 NaN Infinity 1e999 x'))
  const point = fc.oneof(
    textOf(oneOf('POINT ( ) , 1 -91 1e400 NaN . u33d z'), 6),
    fc.array(number, { maxLength: 4 }),
    fc.record({ lat: number, lon: number, geohash: number }, { requiredKeys: [] }),
    fc.record({ type: oneOf('Point point Line'), coordinates: fc.oneof(fc.array(number), number) }),
  )
  const points = fc.oneof(point, fc.array(point, { maxLength: 2 }))
  fuzz(points, 300, (at) => store.index({ index: 'shop', id: '2', document: { at } }))
  fuzz(fc.tuple(points, oneOf('strict coerce ignore_malformed')), 500, ([at, validation_method]) =>
    store.search({ sort: { _geo_distance: { at, validation_method } } } as never),
  )
})

const SEARCHES: object[] = [
  { from: 0, size: 2, min_score: 0, track_total_hits: 5, track_scores: true, version: true, timeout: '1s' },
  { sort: [{ n: { order: 'desc', missing: 1, mode: 'avg', numeric_type: 'double' } }], search_after: [1] },
  { sort: { day: { format: 'yyyy', unmapped_type: 'date' } }, search_after: ['2020'] },
  { sort: { 'offers.n': { nested: { path: 'offers', max_children: 1, filter: { match_all: {} } } } } },
  { sort: { _geo_distance: { at: [1, 1], unit: 'km', distance_type: 'plane' } }, search_after: [1] },
  { sort: { _script: { type: 'number', script: { source: 'params.a', params: { a: 1 } } } } },
  { _source: { includes: ['t*'], excludes: 'n' }, stored_fields: ['_id'], indices_boost: [{ shop: 2 }] },
  { fields: [{ field: 'day', format: 'yyyy' }], docvalue_fields: ['n', { field: 'day', format: 'yyyy' }] },
  { collapse: { field: 'tag', inner_hits: { name: 'a', from: 0, size: 1, sort: ['n'] } } },
  { script_fields: { a: { script: '1', ignore_failure: true } }, post_filter: { match_all: {} } },
  { scroll: '1ms', slice: { id: 0, max: 2 } },
  { pit: { id: 'a', keep_alive: '1m' }, terminate_after: 1, q: 'tag:a' },
]

/** Every copy of `json` in which one value, at any depth, is `odd`. */
function withOneReplaced(json: unknown, odd: unknown): unknown[] {
  if (typeof json !== 'object' || json === null) return []
  return Object.entries(json).flatMap(([key, value]) =>
    [odd, ...withOneReplaced(value, odd)].map((changed) =>
      Array.isArray(json) ? json.with(Number(key), changed) : { ...json, [key]: changed },
    ),
  )
}

test('a search with one value replaced', () => {
  const odd = [
    null,
    true,
    -1,
    0.5,
    2 ** 31,
    2n ** 64n,
    1e308,
    '',
    '*',
    'NaN',
    '__proto__',
    '\0',
    [],
    [[]],
    [null],
    {},
    { a: {} },
  ]
  const requests = odd.flatMap((value) => SEARCHES.flatMap((search) => withOneReplaced(search, value)))
  fuzz(fc.constantFrom(...requests), 3000, (request) => store.search(request as never))
})

test('REST paths, parameters and bodies', () => {
  const segment = oneOf(
    'shop shop shop 1 * -shop , _all .. % %00 %2f %ed%a0%80 __proto__ <a> _search _search _doc _update _create _source ' +
      '_bulk _mget _msearch _count _mapping field _settings _alias _aliases _cat indices _cluster health settings ' +
      '_pit scroll _scripts _analyze _template _index_template _reindex _delete_by_query _refresh',
  )
  const parameter = fc.tuple(
    oneOf(
      'size sort q filter_path pretty format h s version routing source _source scroll keep_alive __proto__',
    ),
    oneOf(' 1 -1 1e99 true n:desc : * -** , % 1m {} json'),
  )
  const body = oneOf(
    '{} [] null { {"index":{}}\n{}\n {"doc":{}} {"ids":[1]} {"actions":[{}]} {"text":[null]}',
  )
  const request = fc.tuple(
    oneOf('GET GET PUT POST DELETE HEAD PATCH'),
    fc.array(segment, { maxLength: 3 }),
    fc.array(parameter, { maxLength: 1 }),
    fc.option(body, { nil: undefined, freq: 2 }),
  )
  fuzz(request, 3000, ([method, path, parameters, text]) => {
    fill()
    const url = `/${path.join('/')}?${parameters.map((pair) => pair.join('=')).join('&')}`
    const { status, body: answer } = dispatch(store, requestTo(method, url, text))
    expect(status, answer).toBeLessThan(500)
  })
})

test('the console notation', () => {
  const pieces = oneOf('GET\t/a\n PUT\ta/_bulk\n POST { } [ ] : , " """ \\ # // /* */ \r\n "a"')
  fuzz(textOf(pieces, 12), 5000, parseConsole)
})
