import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { SortliteError } from '../../../src/common/errors.js'
import { parseWkt } from '../../../src/schema/fields/unindexed/wkt.js'
import { failure, TestIndex, withField } from '../mapping/fixture.js'

const SQUARE = '[[[0, 0], [4, 0], [4, 4], [0, 0]]]'

describe.each([
  [
    { type: 'geo_shape' },
    `{"type": "Polygon", "coordinates": ${SQUARE}}`,
    '{"type": "polygon", "coordinates": [[[0, 0], [4, 0], [4, 4], [0, 1]]]}',
  ],
  [{ type: 'shape' }, '"GEOMETRYCOLLECTION (POINT (1 2), BBOX (0, 4, 4, 0))"', '"POINT (1)"'],
  [{ type: 'point' }, '[1, 2]', '{"x": 1}'],
  [{ type: 'completion' }, '{"input": ["a", "b"], "weight": 3}', '{"input": "a", "weight": -1}'],
  [{ type: 'dense_vector', dims: 2 }, '[0.5, 1]', '[1, 2, 3]'],
  [{ type: 'dense_vector', element_type: 'byte' }, '"0aff"', '[1.5, 2]'],
  [{ type: 'rank_vectors' }, '[[1, 2], [3, 4]]', '[[1, 2], [3]]'],
  [{ type: 'sparse_vector' }, '{"a": 0.5}', '{"a": -1}'],
  [{ type: 'percolator' }, '{"match": {"a": "b"}}', '"a"'],
  [{ type: 'histogram' }, '{"values": [1, 2], "counts": [3, 4]}', '{"values": [1], "counts": []}'],
  [
    { type: 'aggregate_metric_double', metrics: ['min', 'max'], default_metric: 'max' },
    '{"min": 1, "max": 2}',
    '{"min": 1}',
  ],
  [{ type: 'semantic_text', inference_id: 'model' }, '"a"', '{"a": 1}'],
  [{ type: 'annotated_text' }, '"a"', '{"a": 1}'],
  [{ type: 'murmur3' }, '"a"', '{"a": 1}'],
])('%j', (definition, good, bad) => {
  test('is stored, and only what needs its values is refused', () => {
    const index = withField(definition, good, 'null')
    expect(index.mapping().properties).toMatchObject({ f: definition })
    expect(index.find({ exists: { field: 'f' } })).toEqual([0])
    expect(index.hits({ fields: ['*'] })[0].fields?.f).not.toEqual([])
    const refusal = `sortlite does not support the field type [${definition.type}], used by the field [f]`
    expect(failure(() => index.find({ term: { f: 'a' } }))).toContain(refusal)
    expect(failure(() => index.hits({ sort: 'f' }))).toContain(refusal)
  })

  test('refuses a value of the wrong shape', () => {
    expect(failure(() => withField(definition, bad))).toMatch(/^document_parsing_exception/)
  })
})

test('a field with an analyzer that sortlite lacks is stored, and its sibling works', () => {
  const analysis = { analyzer: { folded: { tokenizer: 'icu_tokenizer' } } }
  const f = { type: 'text', analyzer: 'folded', fields: { raw: { type: 'keyword' } } }
  const index = new TestIndex({ properties: { f } }, { analysis }).add({ f: 'b' }, { f: 'a' })
  expect(index.hits({ sort: 'f.raw' }).map((hit) => hit._id)).toEqual(['1', '0'])
  for (const query of [
    { match: { f: { query: 'a', lenient: true } } },
    { query_string: { query: 'a' } },
    { prefix: { f: 'a' } },
  ])
    expect(failure(() => index.find(query))).toMatch(/sortlite does not support .*icu_tokenizer/)
})

test.each([
  [{ type: 'icu_collation_keyword', rules: '&a<b' }, 'the mapping parameter [rules]'],
  [
    { type: 'text', fielddata: true, fielddata_frequency_filter: { min: 0.1 } },
    '[fielddata_frequency_filter]',
  ],
  [{ type: 'date', format: 'B' }, 'the date pattern letter [B]'],
])('a sort on %j is refused by name', (definition, reason) => {
  const index = withField(definition, '"a"')
  expect(failure(() => index.hits({ sort: 'f' }))).toContain(reason)
})

test('a field that a script would fill refuses even exists', () => {
  const index = withField({ type: 'long', script: 'emit(1)' }).add({})
  expect(failure(() => index.find({ exists: { field: 'f' } }))).toContain('the mapping parameter [script]')
  expect(failure(() => index.add({ f: 1 }))).toContain('Cannot index data directly')
})

test('a text query over all fields passes over shapes, vectors and suggestions', () => {
  const properties = {
    a: { type: 'completion' },
    b: { type: 'geo_shape' },
    c: { type: 'rank_features' },
    d: { type: 'text' },
  }
  expect(new TestIndex({ properties }).add({ d: 'x' }).find({ query_string: { query: 'x' } })).toEqual([0])
})

test('the first vector sets the dimensions', () => {
  const index = withField({ type: 'dense_vector' }, '[1, 2, 3]')
  expect(index.mapping().properties).toEqual({ f: { type: 'dense_vector', dims: 3, index: true } })
})

test('well-known text reads as GeoJSON, or ends in a refusal', () => {
  expect(parseWkt('multipoint ((1 2), 3 4.5)')).toEqual({
    type: 'MultiPoint',
    coordinates: [
      [1, 2],
      [3, 4.5],
    ],
  })
  expect(() => parseWkt('GEOMETRYCOLLECTION ('.repeat(10_000))).toThrow('nested at most')
  const token = fc.constantFrom(
    ...'POINT POLYGON BBOX GEOMETRYCOLLECTION EMPTY Z ( ( ) ) , 1 -2e3 x'.split(' '),
    '',
  )
  const property = fc.property(fc.array(token, { maxLength: 12 }), (tokens) => {
    try {
      expect(parseWkt(tokens.join(' '))).toHaveProperty('type')
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
    }
  })
  fc.assert(property, { seed: 3, numRuns: 3000 })
})
