import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import type { JsonObject } from '../../../src/common/json.js'
import { open } from '../../../src/index.js'
import { failure, TestIndex } from './fixture.js'

test('settings in any spelling come back nested, as strings', () => {
  const settings = {
    number_of_replicas: 0,
    'index.sort.field': ['n'],
    index: { translog: { durability: 'async' } },
  }
  expect(
    new TestIndex({ properties: { n: { type: 'long' } } }, settings).call('indices.getSettings').i,
  ).toMatchObject({
    settings: {
      index: {
        number_of_shards: '1',
        number_of_replicas: '0',
        sort: { field: ['n'] },
        translog: { durability: 'async' },
      },
    },
  })
})

test.each<[JsonObject, string]>([
  [{ colour: 'red' }, 'unknown setting [index.colour]'],
  [{ max_result_window: 0 }, 'Failed to parse value [0] for setting [index.max_result_window] must be >= 1'],
  [{ hidden: 'yes' }, 'only [true] or [false] are allowed'],
  [{ refresh_interval: 5 }, 'unit is missing or unrecognized'],
  [{ 'lifecycle.nmae': 'p' }, 'unknown setting [index.lifecycle.nmae]'],
  [{ similarity: { s: { type: 'BM52' } } }, 'Unknown Similarity type [BM52] for [s]'],
  [{ similarity: { s: { type: 'BM25', b: 2 } } }, 'illegal b value: 2.0, must be between 0 and 1'],
  [{ 'analysis.analyzer.a.tokenizer': 'x' }, 'failed to find tokenizer under name [x]'],
  [{ sort: { field: 'x' } }, 'unknown index sort field:[x]'],
  [{ sort: { field: 't' } }, 'docvalues not found for index sort field:[t]'],
  [{ sort: { field: 'link' } }, 'Cannot use alias [link] as an index sort field'],
  [{ sort: { field: 'a.n' } }, 'cannot apply index sort to field [a.n] under nested object [a]'],
  [
    { sort: { field: 'n', order: ['asc', 'desc'] } },
    'index.sort.field:[n] index.sort.order:[asc, desc], size mismatch',
  ],
  [{ sort: { field: 'n', mode: 'avg' } }, 'Illegal index sort mode:[AVG]'],
  [{ sort: { field: 'n', missing: 0 } }, 'Illegal missing value:[0]'],
])('%j is refused', (settings, reason) => {
  const n = { type: 'long' }
  const properties = {
    n,
    t: { type: 'text' },
    link: { type: 'alias', path: 'n' },
    a: { type: 'nested', properties: { n } },
  }
  expect(failure(() => new TestIndex({ properties }, settings))).toContain(reason)
})

test('only dynamic settings change, and null resets one', () => {
  const index = new TestIndex({}, { max_result_window: 1 })
  expect(failure(() => index.hits({ size: 2 }))).toContain('Result window is too large')
  index.call('indices.putSettings', { settings: { max_result_window: null } })
  expect(index.hits({ size: 2 })).toEqual([])
  expect(
    failure(() => index.call('indices.putSettings', { settings: { 'mapping.coerce': false } })),
  ).toContain("Can't update non dynamic settings [[index.mapping.coerce]]")
})

const TWO_NESTED = { path: 'a', query: { match_all: {} }, inner_hits: { size: 2 } }

test.each<[string, JsonObject]>([
  ['max_docvalue_fields_search', { docvalue_fields: ['m', 'n'] }],
  ['max_script_fields', { script_fields: { one: { script: '1' }, two: { script: '2' } } }],
  ['max_inner_result_window', { query: { nested: TWO_NESTED } }],
])('%s bounds a search', (name, request) => {
  const mappings = { properties: { a: { type: 'nested' } } }
  const limitedTo = (limit: number): TestIndex =>
    new TestIndex(mappings, { [name]: limit }).add({ a: {}, m: 1, n: 2 })
  expect(limitedTo(2).hits(request)).toHaveLength(1)
  expect(failure(() => limitedTo(1).hits(request))).toContain(`[index.${name}]`)
})

test('query.default_field chooses what a query string searches', () => {
  const index = new TestIndex({}, { 'query.default_field': 'b' }).add({ a: 'fox' }, { b: 'fox' })
  expect(index.find({ query_string: { query: 'fox' } })).toEqual([1])
})

test('mapping.ignore_above is the default of every keyword', () => {
  const index = new TestIndex({ properties: { k: { type: 'keyword' } } }, { 'mapping.ignore_above': 2 })
  expect(index.add({ k: ['ab', 'abc'] }).stored('k')).toBe('[["ab"]]')
})

test('an index sort with a mode and a missing value leaves the order of a search alone', () => {
  const sort = { field: 'n', order: 'asc', mode: 'max', missing: '_first' }
  const index = new TestIndex({ properties: { n: { type: 'long' } } }, { sort, codec: 'best_compression' })
  index.add({ n: [1, 9] }, { n: 5 }, {})
  const order = (n: JsonObject): string[] => index.hits({ sort: { n } }).map((hit) => hit._id)
  expect(order({ mode: 'max', missing: '_first' })).toEqual(['2', '1', '0'])
  expect(order({ order: 'asc' })).toEqual(['0', '1', '2'])
})

test.each(['blocks.read_only', 'blocks.read_only_allow_delete'])('%s refuses documents', (name) => {
  expect(failure(() => new TestIndex({}, { [name]: true }).add({}))).toContain('cluster_block_exception')
})

test('a write block refuses documents', () => {
  expect(failure(() => new TestIndex({}, { 'blocks.write': true }).add({}))).toContain(
    'cluster_block_exception: index [i] blocked by: [FORBIDDEN/8/index write (api)];',
  )
})

test('an index opens again after its limits were lowered', () => {
  const folder = mkdtempSync(join(tmpdir(), 'sortlite-settings-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const first = open(folder)
  first.index({ index: 'i', document: { a: 1, b: 2 } })
  first.indices.putSettings({ index: 'i', settings: { 'mapping.total_fields.limit': 1 } })
  first.close()

  const second = open(folder)
  expect(second.search({ index: 'i', sort: 'b' }).hits.hits[0]?.sort).toEqual([2])
  second.close()
})
