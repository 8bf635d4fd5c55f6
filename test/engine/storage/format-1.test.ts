// The store in test/fixtures/format-1 was written by the first release. It must never be written again.
// The fixture of each later format holds the same indices, upgraded.
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { openCopy } from '../../../src/index.js'
import { CHECKOUT } from '../../support/programs.js'

const index = 'every-type'

const sorted = (store, request) =>
  store.search({ index, ...request }).hits.hits.map((hit) => [hit._id, ...(hit.sort ?? [])])

describe.each(['format-1', 'format-2'])('%s', (format) => {
  function fixture() {
    const store = openCopy(join(CHECKOUT, 'test/fixtures', format))
    onTestFinished(() => store.close())
    return store
  }

  test.each([
    ['keyword', 'a', 'Zebra', 'b', 'apa'],
    ['keyword.folded', 'b', 'apa', 'a', 'asna'],
    ['keyword.swedish', 'b', 'apa', 'a', 'Zebra'],
    ['text', 'b', 'a', 'a', 'brown'],
    ['long', 'a', -4, 'b', 7],
    ['alias', 'a', -4, 'b', 7],
    ['integer', 'b', -1, 'a', 3],
    ['short', 'b', 1, 'a', 3],
    ['byte', 'b', 1, 'a', 3],
    ['unsigned_long', 'b', 0, 'a', '18446744073709551615'],
    ['double', 'a', -0, 'b', 0],
    ['float', 'b', -1.5, 'a', 0.3],
    ['half_float', 'b', -2, 'a', 0.099975586],
    ['scaled_float', 'b', 0.5, 'a', 1.25],
    ['boolean', 'b', 0, 'a', 1],
    ['date', 'b', -86_400_000, 'a', 1_709_251_200_000],
    ['date_nanos', 'b', 1, 'a', '1709251200000000003'],
    ['ip', 'b', '10.0.0.1', 'a', '2001:db8::1'],
    ['object.n', 'b', 1, 'a', 3],
    ['_id', 'a', 'a', 'b', 'b'],
  ])('sorts by %s', (sort, ...expected) => {
    expect(sorted(fixture(), { sort, size: 2 }).flat()).toEqual(expected)
  })

  test('sorts by modes, nested objects, distance and a stored script', () => {
    const store = fixture()
    const first = (sort) => sorted(store, { sort, size: 1 })[0]
    expect(first({ long: 'desc' })).toEqual(['a', '9223372036854775807'])
    expect(first({ double: { mode: 'avg', order: 'desc' } })).toEqual(['a', 1.25])
    expect(first({ 'nested.n': { mode: 'sum', order: 'desc', nested: { path: 'nested' } } })).toEqual([
      'a',
      6,
    ])
    expect(first({ 'nested.inner.tag': { order: 'desc', nested: { path: 'nested.inner' } } })).toEqual([
      'a',
      'z',
    ])
    expect(first({ _geo_distance: { geo_point: [2.35, 48.86] } })).toEqual(['b', 0])
    expect(first({ _script: { type: 'number', script: { id: 'twice' }, order: 'desc' } })).toEqual(['a', 6])
  })

  test('finds words, phrases and what an alias lets through', () => {
    const store = fixture()
    expect(sorted(store, { query: { match: { text: 'fox' } } })).toEqual([['b'], ['a']])
    expect(sorted(store, { query: { term: { text: 'fox' } }, sort: 'byte' }).flat()).toEqual(['b', 1, 'a', 3])
    expect(sorted(store, { query: { match_phrase: { text: 'and a fox' } } })).toEqual([['b']])
    expect(sorted(store, { index: 'true-ones' })).toEqual([['a']])
    expect(sorted(store, { index: 'wide', query: { match: { t99: 'word' } }, sort: 'late' })).toEqual([
      ['w', 101],
    ])
  })

  test('gives back sources, whichever way they were compressed', () => {
    const store = fixture()
    expect(store.get({ index, id: 'a', routing: 'north' })).toMatchObject({
      _version: 2,
      _routing: 'north',
      _source: { long: ['9223372036854775807', -4], binary: 'c29ydA==' },
    })
    expect(store.get({ index, id: 'b' })._source).toMatchObject({
      text: 'a fox and a fox',
      nested: [{ n: 2, inner: [{ tag: 'y' }] }],
    })
    expect(store.get({ index, id: 'c' })._source).toEqual({ text: 'lazy dog '.repeat(500) })
  })

  test('keeps its templates, takes new writes and passes a check', () => {
    const store = fixture()
    for (const [name, type] of [
      ['logs-1', 'short'],
      ['old-1', 'byte'],
    ]) {
      store.index({ index: name, document: { count: 1 } })
      expect(store.indices.getMapping({ index: name })[name].mappings.properties).toEqual({ count: { type } })
    }
    store.update({ index, id: 'b', doc: { long: -5, added: true } })
    expect(sorted(store, { sort: 'long', size: 2 }).flat()).toEqual(['b', -5, 'a', -4])
    expect(store.check().ok).toBe(true)
  })
})
