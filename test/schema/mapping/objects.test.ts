import { expect, test } from 'vitest'
import { failure, TestIndex } from './fixture.js'

const LONG = { type: 'long' }

test('without subobjects, a name may be a leaf and the start of another', () => {
  const properties = { time: LONG, spot: { type: 'geo_point' }, deep: { properties: { n: LONG } } }
  const index = new TestIndex({ properties: { m: { subobjects: false, properties } } }).add(
    { 'm.time': 5, 'm.time.max': 9, m: { spot: { lat: 1, lon: 2 } } },
    { m: { time: [{ max: 7 }, 6], deep: { n: 1 } } },
  )
  expect(index.mapping().properties).toEqual({
    m: {
      subobjects: false,
      properties: { 'deep.n': LONG, spot: { type: 'geo_point' }, time: LONG, 'time.max': LONG },
    },
  })
  expect([index.stored('m.time'), index.stored('m.time.max')]).toEqual(['[[5],[6]]', '[[9],[7]]'])
  expect(index.hits({ fields: ['m.time*'] })[1].fields).toEqual({ 'm.time': [6], 'm.time.max': [7] })
  const change = { properties: { m: { type: 'object', subobjects: true } } }
  expect(failure(() => index.call('indices.putMapping', change))).toContain(
    "[subobjects] parameter can't be updated",
  )
})

test('the root can do without subobjects too', () => {
  const index = new TestIndex({ subobjects: false }).add({ a: 1, 'a.b': 2 })
  expect(index.mapping()).toEqual({ subobjects: false, properties: { a: LONG, 'a.b': LONG } })
})

test('the fields of a passthrough object also go by their short names', () => {
  const group = (priority) => ({ type: 'passthrough', priority })
  const index = new TestIndex({ properties: { low: group(1), high: group(2) } }).add({
    low: { n: 1, m: 2 },
    high: { n: 3 },
  })
  expect([index.stored('n'), index.stored('m')]).toEqual(['[[3]]', '[[2]]'])
})

test('a template without a type may mix the parameters of several, but not misspell one', () => {
  const templated = (mapping) => new TestIndex({ dynamic_templates: [{ t: { match: '*', mapping } }] })
  expect(templated({ doc_values: false, norms: false }).add({ a: 1, b: 'x' }).mapping().properties).toEqual({
    a: { type: 'long', doc_values: false },
    b: { type: 'text', norms: false },
  })
  expect(failure(() => templated({ doc_values: false, nroms: false }))).toContain('has invalid content')
})

test('a template may match by a regular expression', () => {
  const t = { match_pattern: 'regex', match: 'n_\\d+', mapping: { type: 'keyword' } }
  const index = new TestIndex({ dynamic_templates: [{ t }] }).add({ n_12: 1, n_12x: 1 })
  expect(index.mapping().properties).toEqual({ n_12: { type: 'keyword' }, n_12x: LONG })
})

test('fields beyond the limit can be ignored instead of refused', () => {
  const settings = {
    'mapping.total_fields.limit': 1,
    'mapping.total_fields.ignore_dynamic_beyond_limit': true,
  }
  const index = new TestIndex({}, settings).add({ a: 1, b: 2 })
  expect(index.mapping().properties).toEqual({ a: LONG })
  expect(index.stored('_ignored')).toBe('[["b"]]')
})

test('a pipeline refuses writes, a read block searches, and a life cycle nothing', () => {
  const index = new TestIndex({}, { default_pipeline: 'p', lifecycle: { name: 'hot', rollover_alias: 'a' } })
  expect(failure(() => index.add({}))).toContain('sortlite does not support ingest pipelines')
  index.call('indices.putSettings', { settings: { default_pipeline: '_none', 'blocks.read': true } })
  expect(failure(() => index.add({}).hits({}))).toContain('FORBIDDEN/7/index read')
})
