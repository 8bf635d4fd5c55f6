import { afterAll, describe, expect, test } from 'vitest'
import { double, open, type Query, type Script, type ScriptSort } from '../../src/index.js'
import { thrownBy } from './support.js'

const store = open()
afterAll(() => store.close())

store.indices.create({
  index: 'things',
  mappings: {
    properties: {
      long: { type: 'long' },
      int: { type: 'integer' },
      unsigned: { type: 'unsigned_long' },
      float: { type: 'float' },
      scaled: { type: 'scaled_float', scaling_factor: 10 },
      flag: { type: 'boolean' },
      tag: { type: 'keyword' },
      label: { type: 'alias', path: 'tag' },
      words: { type: 'text', fielddata: true },
      prose: { type: 'text' },
      date: { type: 'date' },
      nanos: { type: 'date_nanos' },
      ip: { type: 'ip' },
      place: { type: 'geo_point' },
    },
  },
})
store.index({
  index: 'things',
  id: 'full',
  document: {
    long: [9007199254740993n, 4, 4],
    int: 7,
    unsigned: 5,
    float: 0.1,
    scaled: 1.26,
    flag: true,
    tag: ['pear', 'fig', 'pear'],
    words: 'Red Apple',
    date: '2024-02-29T10:00:00+01:00',
    nanos: '2024-01-01T00:00:00.000000007Z',
    ip: '10.0.0.1',
    place: [0, 0],
  },
})
store.index({ index: 'things', id: 'empty', document: {} })

function valuesOf(script: Script | string, id = 'full'): unknown {
  const { hits } = store.search({
    index: 'things',
    query: { ids: { values: [id] } },
    script_fields: { x: { script } },
  })
  return hits.hits[0]?.fields?.x
}

const keysOf = (sort: ScriptSort): unknown[] =>
  store.search({ index: 'things', sort: [{ _script: sort }] }).hits.hits.map((hit) => hit.sort?.[0])

const scoresOf = (query: Query): unknown[] =>
  store.search({ index: 'things', query }).hits.hits.map((hit) => hit._score)

function causeOf(action: () => unknown): unknown {
  const [shard] = thrownBy(action).body.error.failed_shards as { reason: unknown }[]
  return shard?.reason
}

describe('doc', () => {
  test.each([
    ['long', '[4, 4, 9007199254740993]'],
    ['unsigned', '[5]'],
    ['float', '[0.10000000149011612]'],
    ['scaled', '[1.3]'],
    ['flag', '[true]'],
    ['tag', '[fig, pear]'],
    ['label', '[fig, pear]'],
    ['words', '[apple, red]'],
    ['date', '[2024-02-29T09:00Z]'],
    ['nanos', '[2024-01-01T00:00:00.000000007Z]'],
    ['ip', '[10.0.0.1]'],
    ['place', '[0.0, 0.0]'],
    ['_index', '[things]'],
  ])('reads %s alike by a written and by a computed name', (name, text) => {
    const first = name === 'place' ? '0.0, 0.0' : /\[([^,\]]*)/.exec(text)?.[1]
    for (const values of [`doc['${name}']`, `doc[['${name}'][0]]`, `params._doc.${name}`]) {
      expect(valuesOf(`['' + ${values}, '' + ${values}.value, '' + ${values}[0]]`)).toEqual([
        text,
        first,
        first,
      ])
    }
  })

  test.each([
    [
      "[doc.long[-1] - 1, doc.long.length, doc.tag.contains('fig'), doc.int.contains(7)]",
      ['9007199254740992', 3, true, false],
    ],
    ["[doc.containsKey('ghost'), doc.containsKey('tag'), doc.tag.empty]", [false, true, false]],
    [
      '[doc.date.value.millis, doc.date.value.dayOfWeekEnum.value, doc.date.value.monthValue]',
      [1709197200000, 4, 2],
    ],
    [
      '[Math.round(doc.place.arcDistance(0, 1)), Math.round(doc.place.planeDistance(1, 0)), doc.place.lat]',
      [111195, 111195, 0],
    ],
    [
      "[$('int', 0) / 2, '' + $('float', 0), $('ghost', 'x'), field('tag').get(1, ''), field('tag').size()]",
      [3, '0.1', 'x', 'pear', 2],
    ],
    ['[params._source.tag, params._source.int / 2]', [['pear', 'fig', 'pear'], 3]],
    [
      "['when': doc.date.value, 'where': doc.place.value]",
      [{ when: '2024-02-29T09:00:00.000Z', where: { lat: 0, lon: 0 } }],
    ],
  ])('%s', (source, values) => expect(valuesOf(source)).toEqual(values))

  test('guards against absence', () => {
    const source =
      "[doc.long.size(), $('long', -1), field('tag').empty, doc.place.arcDistanceWithDefault(0, 0, 9)]"
    expect(valuesOf(source, 'empty')).toEqual([0, -1, true, 9])
  })

  test('a field that cannot be read fails only the script that gets to it', () => {
    expect(valuesOf("doc.containsKey('ghost') ? doc['ghost'].value : 1")).toEqual([1])
    expect(causeOf(() => keysOf({ type: 'string', script: 'doc.prose.value' }))).toMatchObject({
      type: 'script_exception',
      caused_by: {
        type: 'illegal_argument_exception',
        reason: expect.stringContaining('Fielddata is disabled on [prose]'),
      },
    })
  })
})

describe('results', () => {
  test('double() makes a whole parameter a double', () => {
    expect(valuesOf({ source: '[6 / params.a, 6 / params.b]', params: { a: 4, b: double(4) } })).toEqual([
      1, 1.5,
    ])
  })

  test('a long key keeps every digit, and with missing a key may be null', () => {
    const script = 'doc.long.empty ? null : doc.long[2]'
    expect(keysOf({ type: 'long', script, missing: -1 })).toEqual([-1, '9007199254740993'])
    expect(keysOf({ type: 'number', script, missing: -1 })).toEqual([-1, 2 ** 53])
  })

  test('a result of the wrong type is refused', () => {
    const castError = { type: 'script_exception', caused_by: { type: 'class_cast_exception' } }
    expect(causeOf(() => keysOf({ type: 'number', script: "'a'" }))).toMatchObject({
      ...castError,
      reason: 'compile error',
    })
    expect(causeOf(() => keysOf({ type: 'string', script: 'doc.int.value' }))).toMatchObject({
      ...castError,
      reason: 'runtime error',
    })
  })

  test.each([
    ['saturation(3, 1)', 0.75],
    ['sigmoid(2, 2, 3)', 0.5],
    ['decayNumericLinear(0, 4, 3, 0.5, doc.int.value)', 0.5],
    ["decayDateExp('2024-02-27T09:00:00Z', '1d', '0', 0.5, doc.date.value)", 0.25],
    ["Math.round(100 * decayGeoGauss('1, 0', '111.195km', '0m', 0.5, doc.place.value))", 50],
    ["randomScore(1) == randomScore(1) && randomScore(1, 'int') != randomScore(2, 'int') ? _score : 0", 1],
  ])('a score script has %s', (script, score) => {
    expect(scoresOf({ script_score: { query: { exists: { field: 'int' } }, script } })).toEqual([score])
  })
})

describe('errors', () => {
  test('a runtime error points into its statement, and is its own root cause', () => {
    const script = "int n = 1; return n + doc['int'].value;"
    const exception = {
      type: 'script_exception',
      reason: 'runtime error',
      script_stack: ["return n + doc['int'].value;", '                     ^---- HERE'],
      script,
      lang: 'painless',
      position: { offset: 32, start: 11, end: 39 },
    }
    expect(thrownBy(() => keysOf({ type: 'number', script })).body.error.root_cause).toEqual([exception])
    expect(causeOf(() => keysOf({ type: 'number', script }))).toMatchObject({
      ...exception,
      caused_by: { type: 'illegal_state_exception' },
    })
  })

  test('a compile error quotes the source around it', () => {
    const script = "doc['int'].value + doc['long'].value * factor"
    expect(causeOf(() => keysOf({ type: 'number', script }))).toMatchObject({
      script_stack: ["... ue + doc['long'].value * factor", `${' '.repeat(29)}^---- HERE`],
      position: { offset: 39, start: 14, end: 45 },
    })
  })

  test.each<[object, string]>([
    [{}, 'must specify either [source] for an inline script or [id] for a stored script'],
    [{ source: '1', id: 'a' }, 'must only use one of [source, id]'],
    [{ source: '1', lang: 'lua' }, 'script_lang not supported [lua]'],
    [{ source: '1', lang: 'expression' }, 'sortlite does not support the script language [expression]'],
    [{ source: '1', file: 'a' }, '[script] unknown field [file]'],
    [{ source: '1', params: [] }, "params doesn't support values of type: START_ARRAY"],
    [{ id: 'absent' }, 'unable to find script [absent] in cluster state'],
  ])('the script %j is refused', (script, reason) => {
    expect(thrownBy(() => keysOf({ type: 'number', script: script as Script })).message).toContain(reason)
  })
})
