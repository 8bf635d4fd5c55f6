import { describe, expect, test } from 'vitest'
import type { JsonObject } from '../../../src/common/json.js'
import { stringifyJson } from '../../../src/common/json-writer.js'
import { failure, TestIndex, withField } from './fixture.js'

const LONG = { type: 'long' }
const KEYWORD = { type: 'keyword' }

describe('creating', () => {
  test('a mapping is shown sorted, expanded and without defaults', () => {
    const index = new TestIndex({
      _meta: { owner: 'me' },
      dynamic: false,
      properties: {
        z: { type: 'keyword', index: 'true', doc_values: 'false', norms: false, copy_to: 'y' },
        'a.b': { type: 'scaled_float', scaling_factor: 10 },
        a: { type: 'object', enabled: true, properties: { a: LONG } },
      },
    })
    expect(stringifyJson(index.mapping())).toBe(
      '{"dynamic":"false","_meta":{"owner":"me"},"properties":{' +
        '"a":{"properties":{"a":{"type":"long"},"b":{"type":"scaled_float","scaling_factor":10.0}}},' +
        '"z":{"type":"keyword","doc_values":false,"copy_to":["y"]}}}',
    )
  })

  test.each<[JsonObject, string]>([
    [{}, 'No type specified for field [f]'],
    [{ type: 'string' }, 'The mapper type [string] declared on field [f] does not exist.'],
    [{ type: 'dense_vectr' }, 'The mapper type [dense_vectr] declared on field [f] does not exist.'],
    [{ type: 'dense_vector', dimms: 3 }, 'unknown parameter [dimms] on mapper [f] of type [dense_vector]'],
    [{ type: 'text', index_options: 'offset' }, 'Unknown value [offset] for field [index_options]'],
    [{ type: 'text', similarity: 'bool' }, 'Unknown Similarity type [bool] for field [f]'],
    [{ type: 'text', term_vector: 'ja' }, 'Unknown value [ja] for field [term_vector]'],
    [{ type: 'text', index_prefixes: { max_chars: 20 } }, 'max_chars [20] must be less than 20'],
    [{ type: 'text', index_phrases: true, index_options: 'freqs' }, 'Cannot set index_phrases on field [f]'],
    [{ type: 'completion', analyzer: 'x' }, 'analyzer [x] has not been configured in mappings'],
    [{ type: 'token_count' }, 'Analyzer must be set for field [f]'],
    [{ type: 'search_as_you_type', max_shingle_size: 5 }, 'must be at least [2] and at most [4]'],
    [{ type: 'long_range', format: 'yyyy' }, 'unknown parameter [format]'],
    [{ type: 'long', script: 'emit(' }, 'compile error'],
    [{ subobjects: false, properties: { n: { type: 'nested' } } }, 'does not support subobjects'],
    [{ type: 'long', analyzer: 'simple' }, 'unknown parameter [analyzer] on mapper [f] of type [long]'],
    [{ type: 'long', index: null }, 'must not have a [null] value'],
    [{ type: 'long', null_value: 'x' }, 'Error parsing [null_value] on field [f]'],
    [{ type: 'scaled_float' }, 'Field [scaling_factor] is required'],
    [{ type: 'text', analyzer: 'x' }, 'analyzer [x] has not been configured in mappings'],
    [{ type: 'keyword', normalizer: 'x' }, 'normalizer [x] not found for field [f]'],
    [{ type: 'date', format: 'nonsense' }, 'Invalid format: [nonsense]'],
    [{ type: 'object', include_in_root: true }, 'Mapping definition for [f] has unsupported parameters'],
    [{ ...LONG, fields: { a: { ...LONG, fields: {} } } }, 'chained multi-fields is not supported'],
    [{ type: 'alias', path: 'nowhere' }, 'an alias must refer to an existing field'],
  ])('the field %j is refused', (definition, reason) => {
    const error = failure(() => withField(definition))
    expect(error).toMatch(/^mapper_parsing_exception/)
    expect(error).toContain(reason)
  })

  test('parameters at their defaults are taken, and those without effect are kept', () => {
    const kept = { type: 'text', eager_global_ordinals: true, meta: { unit: 'words' } }
    const defaults = { norms: true, index_options: 'positions', term_vector: 'no' }
    expect(withField({ ...kept, ...defaults }).mapping()).toEqual({ properties: { f: kept } })
  })

  test('_routing.required refuses a document without a routing value', () => {
    expect(failure(() => new TestIndex({ _routing: { required: true } }).add({}))).toContain(
      'routing_missing_exception',
    )
  })

  const nested = { type: 'nested', properties: { n: LONG } }
  test.each<[JsonObject, string, JsonObject?]>([
    [{ propertees: {} }, 'Root mapping definition has unsupported parameters:  [propertees : {}]'],
    [{ _source: { exclude: ['a'] } }, 'unknown parameter [exclude] on metadata field [_source]'],
    [
      { runtime: { a: { type: 'text' } } },
      'The mapper type [text] declared on runtime field [a] does not exist',
    ],
    [{ runtime: { a: { ...LONG, index: true } } }, 'unknown parameter [index] on runtime field [a]'],
    [{ _key_columns: [] }, 'Root mapping definition has unsupported parameters'],
    [
      { dynamic_templates: [{ t: { match: '*', mapping: { type: 'x' } } }] },
      'template [t] has invalid content',
    ],
    [{ properties: { _id: KEYWORD } }, 'Field [_id] is defined more than once'],
    [{ properties: { a: nested, b: { type: 'alias', path: 'a.n' } } }, 'must have the same nested scope'],
    [
      { properties: { a: nested, b: { ...LONG, copy_to: 'a.n' } } },
      'Illegal combination of [copy_to] and [nested]',
    ],
    [{ properties: { a: nested } }, 'Limit of total fields [1]', { 'mapping.total_fields.limit': 1 }],
    [{ properties: { a: nested } }, 'Limit of nested fields [0]', { 'mapping.nested_fields.limit': 0 }],
    [{ properties: { a: nested } }, 'Limit of mapping depth [1]', { 'mapping.depth.limit': 1 }],
    [{ properties: { abc: LONG } }, 'Field name [abc] is longer', { 'mapping.field_name_length.limit': 2 }],
  ])('the mapping %j is refused', (mappings, reason, settings) => {
    expect(failure(() => new TestIndex(mappings, settings))).toContain(reason)
  })
})

describe('updating', () => {
  test('fielddata makes the stored documents sortable, and multi-fields stay', () => {
    const index = withField({ type: 'text', fields: { a: KEYWORD } }, '"pear"', '"Fig"')
    index.call('indices.putMapping', {
      properties: { f: { type: 'text', fielddata: true, fields: { b: KEYWORD } } },
    })
    expect(index.hits({ sort: 'f' }).flatMap((hit) => hit.sort)).toEqual(['fig', 'pear'])
    expect(index.mapping().properties).toEqual({
      f: { type: 'text', fielddata: true, fields: { a: KEYWORD, b: KEYWORD } },
    })
  })

  test('a parameter that is left out goes back to its default', () => {
    const index = withField({ ...KEYWORD, ignore_above: 1 }, '"ab"')
    index.call('indices.putMapping', { properties: { f: KEYWORD } })
    expect(index.add({ f: 'ab' }).stored('f')).toBe('[[],["ab"]]')
  })

  test.each<[JsonObject, JsonObject, string]>([
    [LONG, KEYWORD, 'mapper [f] cannot be changed from type [long] to [keyword]'],
    [{ ...LONG, index: false }, LONG, 'Cannot update parameter [index] from [false] to [true]'],
    [{ type: 'text' }, { type: 'text', analyzer: 'simple' }, '[analyzer] from [default] to [simple]'],
    [{ ...LONG, fields: { a: LONG } }, { ...LONG, fields: { a: KEYWORD } }, 'mapper [f.a] cannot be changed'],
    [LONG, { type: 'object' }, "can't merge a non object mapping [f] with an object mapping"],
    [{ type: 'object' }, { type: 'nested' }, "can't merge a non-nested mapping [f] with a nested mapping"],
    [{ type: 'object' }, { enabled: false }, "the [enabled] parameter can't be updated"],
  ])('%j cannot become %j', (before, after, reason) => {
    const index = withField(before)
    expect(
      failure(() => index.call('indices.putMapping', { properties: { added: LONG, f: after } })),
    ).toContain(reason)
    expect(index.mapping()).toEqual({ properties: { f: before } })
  })
})
