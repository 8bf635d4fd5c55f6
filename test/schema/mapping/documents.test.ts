import { describe, expect, test } from 'vitest'
import type { JsonObject } from '../../../src/common/json.js'
import { stringifyJson } from '../../../src/common/json-writer.js'
import { failure, TestIndex } from './fixture.js'

const LONG = { type: 'long' }
const TEXT = { type: 'text', fields: { keyword: { type: 'keyword', ignore_above: 256 } } }

describe('dynamic mapping', () => {
  test.each<[string, JsonObject | undefined, JsonObject?]>([
    ['2', LONG],
    ['2.0', { type: 'float' }],
    ['[null, [], [2, 3]]', LONG],
    ['false', { type: 'boolean' }],
    ['"2030-01-02"', { type: 'date' }],
    ['"2030/01/02"', { type: 'date', format: 'yyyy/MM/dd HH:mm:ss||yyyy/MM/dd||epoch_millis' }],
    ['"2030"', TEXT],
    ['{}', { type: 'object' }],
    ['null', undefined],
    ['[]', undefined],
    ['"2030-01-02"', TEXT, { date_detection: false }],
    ['"02.01.2030"', { type: 'date', format: 'dd.MM.yyyy' }, { dynamic_date_formats: ['dd.MM.yyyy'] }],
    ['"2030"', LONG, { numeric_detection: true }],
    ['"1.5"', { type: 'float' }, { numeric_detection: true }],
    ['2', undefined, { dynamic: false }],
  ])('%s gives %j', (value, f, options) => {
    expect(new TestIndex(options).add(`{"f": ${value}}`).mapping().properties).toEqual(f && { f })
  })

  test.each([
    ['[1, 2.5]', 'mapper [f] cannot be changed from type [long] to [float]'],
    ['["2030-01-02", "soon"]', 'mapper [f] cannot be changed from type [date] to [text]'],
    ['[{"n": 1.5}, {"n": 2}]', 'mapper [f.n] cannot be changed from type [float] to [long]'],
    ['[{"n": 1}, 2]', "can't merge a non object mapping [f] with an object mapping"],
  ])('the values of a new field must agree: %s', (value, reason) => {
    const index = new TestIndex()
    expect(failure(() => index.add(`{"f": ${value}}`)).split('\n')[0]).toBe(
      `illegal_argument_exception: ${reason}`,
    )
    expect(index.mapping()).toEqual({})
  })

  test("a later document is coerced to the first one's type", () => {
    expect(new TestIndex().add({ f: 1 }, { f: [1, 2.5] }).stored('f')).toBe('[[1],[1,2]]')
  })

  test('a template can match by exclusion', () => {
    const template = {
      path_unmatch: 'raw.*',
      unmatch_mapping_type: ['object', 'boolean'],
      mapping: { type: 'keyword' },
    }
    const index = new TestIndex({ dynamic_templates: [{ template }] }).add({
      n: [1, 'a'],
      on: true,
      raw: { n: 1 },
    })
    expect(index.mapping().properties).toEqual({
      n: { type: 'keyword' },
      on: { type: 'boolean' },
      raw: { properties: { n: LONG } },
    })
  })

  test('objects inherit dynamic', () => {
    const properties = { open: { type: 'object', dynamic: true }, shut: { type: 'object' } }
    const index = new TestIndex({ dynamic: 'strict', properties }).add({ open: { a: { b: 1 } } })
    expect(index.stored('open.a.b')).toBe('[[1]]')
    expect(failure(() => index.add({ shut: { a: null } }))).toContain(
      'strict_dynamic_mapping_exception: mapping set to strict, dynamic introduction of [a] within [shut] is not allowed',
    )
    expect(failure(() => index.add({ 'x.y': 1 }))).toContain('introduction of [x] within [_doc]')
  })

  test('a refused document adds no field', () => {
    const index = new TestIndex({ properties: { n: LONG } })
    expect(failure(() => index.add({ a: { b: 1 }, n: 'x' }))).toContain('failed to parse field [n]')
    expect(index.mapping()).toEqual({ properties: { n: LONG } })
    expect(index.find({ match_all: {} })).toEqual([])
  })

  test('the first matching template decides', () => {
    const index = new TestIndex({
      dynamic_templates: [
        { spots: { match: '*_at', mapping: { type: 'geo_point' } } },
        { lists: { match: 'items', match_mapping_type: 'object', mapping: { type: 'nested' } } },
        { named: { path_match: 'by.*', mapping: { analyzer: '{name}' } } },
        {
          plain: {
            match_mapping_type: ['long', 'double'],
            unmatch: 'n',
            mapping: { type: '{dynamic_type}', index: false },
          },
        },
      ],
    }).add({ seen_at: [1, 2], items: [{ n: 1 }], by: { simple: 'x' }, x: 1.5 })
    expect(index.mapping().properties).toEqual({
      seen_at: { type: 'geo_point' },
      items: { type: 'nested', properties: { n: LONG } },
      by: { properties: { simple: { type: 'text', analyzer: 'simple' } } },
      x: { type: 'float', index: false },
    })
  })

  test('odd names are plain data', () => {
    const names = ['__proto__', 'constructor', 'a\'"`;--', 'a\0b', '10', '9', '\ud800', '\ud801']
    const index = new TestIndex().add(`{${names.map((name, at) => `${JSON.stringify(name)}: ${at}`).join()}}`)
    expect(names.map((name) => index.hits({ sort: name })[0]?.sort[0])).toEqual([...names.keys()])
    expect(stringifyJson(index.mapping())).toContain(
      '{"10":{"type":"long"},"9":{"type":"long"},"__proto__":{"type":"long"}',
    )
  })
})

describe('objects', () => {
  test('dotted names and arrays of objects fill one field', () => {
    const index = new TestIndex().add({ 'a.b': 3, a: [{ b: 1 }, null, [{ b: 2 }]] })
    expect(index.stored('a.b')).toBe('[[1,2,3]]')
    expect(index.mapping()).toEqual({ properties: { a: { properties: { b: LONG } } } })
  })

  test('a disabled object takes anything and indexes nothing', () => {
    const index = new TestIndex({ properties: { raw: { enabled: false } } }).add({
      raw: [1, { '': 2 }],
      'raw.x': 1,
    })
    expect(index.mapping()).toEqual({ properties: { raw: { type: 'object', enabled: false } } })
  })

  test('values reach the root once through include_in_parent and include_in_root', () => {
    const inner = { type: 'nested', include_in_parent: true, include_in_root: true }
    const index = new TestIndex({
      properties: { a: { type: 'nested', include_in_parent: true, properties: { b: inner } } },
    })
    index.add({ a: [{ b: [{ n: 1 }, { n: 2 }] }, { b: { n: 4 } }] })
    expect(index.hits({ sort: { 'a.b.n': { mode: 'sum' } } })[0]?.sort).toEqual([7])
    expect(index.find({ nested: { path: 'a', query: { term: { 'a.b.n': 4 } } } })).toEqual([0])
  })

  test('copy_to goes one step, up from nested objects, and maps new targets', () => {
    const index = new TestIndex({
      properties: {
        a: { type: 'nested', properties: { n: { ...LONG, copy_to: ['all', 'a.m', 'new.n'] } } },
        all: { ...LONG, copy_to: 'further' },
        further: LONG,
      },
    }).add({ a: [{ n: 1 }, { n: 2 }], all: 3 })
    expect(['all', 'new.n', 'further'].map((name) => index.stored(name))).toEqual([
      '[[1,2,3]]',
      '[[1,2]]',
      '[[3]]',
    ])
    const both = (n: number, m: number): JsonObject => ({
      nested: { path: 'a', query: { bool: { filter: [{ term: { 'a.n': n } }, { term: { 'a.m': m } }] } } },
    })
    expect([index.find(both(2, 2)), index.find(both(1, 2))]).toEqual([[0], []])
  })

  test.each<[JsonObject, string]>([
    [{ o: 1 }, 'object mapping for [o] tried to parse field [o] as object, but found a concrete value'],
    [{ 'n.x': 1 }, 'failed to parse field [n] of type [long]'],
    [{ link: 1 }, 'Cannot write to a field alias [link].'],
    [{ _id: 1 }, 'Field [_id] is a metadata field and cannot be added inside a document.'],
    [{ '': 1 }, 'field name cannot be an empty string'],
    [{ '..': 1 }, 'field name cannot contain only dots'],
    [{ 'a..b': 1 }, "field name cannot contain only whitespace: ['a..b']"],
  ])('%j is refused', (document, reason) => {
    const index = new TestIndex({
      properties: { o: { type: 'object' }, n: LONG, link: { type: 'alias', path: 'n' } },
    })
    const error = failure(() => index.add(document))
    expect(error).toMatch(/^document_parsing_exception/)
    expect(error).toContain(reason)
  })
})

describe('limits', () => {
  const numbered = (count: number): JsonObject =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`f${n}`, n]))

  test('a thousand fields fit, and no more', () => {
    const index = new TestIndex().add(numbered(1000))
    expect(index.stored('f999')).toBe('[[999]]')
    expect(failure(() => index.add(numbered(1001)))).toContain(
      'Limit of total fields [1000] has been exceeded while adding new fields [1]',
    )
  })

  test('depth counts dotted names', () => {
    const index = new TestIndex().add({ [`${'a.'.repeat(19)}a`]: 1 })
    for (const dots of [20, 100_000]) {
      expect(failure(() => index.add({ [`${'b.'.repeat(dots)}b`]: 1 }))).toContain(
        'Limit of mapping depth [20]',
      )
    }
  })

  test('nested objects are counted over all levels', () => {
    const properties = { a: { type: 'nested', properties: { b: { type: 'nested' } } } }
    const index = new TestIndex({ properties }, { 'mapping.nested_objects.limit': 3 }).add({
      a: { b: [{}, {}] },
    })
    expect(failure(() => index.add({ a: [{ b: [{}, {}] }, {}] }))).toContain(
      'exceeded the allowed limit of [3]',
    )
  })
})
