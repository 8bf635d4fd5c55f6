import { describe, expect, test } from 'vitest'
import { type Json, type JsonObject, RawJson } from '../../src/common/json.js'
import { stringifyJson } from '../../src/common/json-writer.js'
import { applyFilterPath } from '../../src/search/filter-path.js'
import { filterSource, parseSourceFilter, WHOLE_SOURCE } from '../../src/search/source-filter.js'

describe('_source', () => {
  const text = '{"n":9007199254740993,"a":{"b":1.10,"c":[{"d":1},{"e":2}]},"a.f":[],"__proto__":3}'

  test.each<[JsonObject, string | undefined]>([
    [{}, text],
    [{ _source: 'false' }, undefined],
    [{ _source: 'n,a.b' }, '{"n":9007199254740993,"a":{"b":1.10}}'],
    [{ _source: ['a'] }, '{"a":{"b":1.10,"c":[{"d":1},{"e":2}]},"a.f":[]}'],
    [{ _source: '*.d' }, '{"a":{"c":[{"d":1}]}}'],
    [{ _source: { includes: 'a.c', excludes: ['*.d'] } }, '{"a":{"c":[{},{"e":2}]}}'],
    [{ _source_excludes: 'a,n' }, '{"__proto__":3}'],
    [{ _source_includes: 'nothing' }, '{}'],
  ])('%j', (params, expected) => {
    const filtered = filterSource(text, parseSourceFilter(params) ?? WHOLE_SOURCE)
    expect(filtered && stringifyJson(filtered)).toBe(expected)
  })
})

describe('filter_path', () => {
  const response: Json = {
    took: 1,
    hits: { hits: [{ _id: 'a', _source: new RawJson('{"x.y":1.0,"z":{"_id":2}}') }, { _id: 'b' }] },
  }

  test.each([
    ['took,hits.hits._id', '{"took":1,"hits":{"hits":[{"_id":"a"},{"_id":"b"}]}}'],
    ['t*', '{"took":1}'],
    ['**.z._id', '{"hits":{"hits":[{"_source":{"z":{"_id":2}}}]}}'],
    ['hits.*._source.x\\.y', '{"hits":{"hits":[{"_source":{"x.y":1.0}}]}}'],
    ['-hits', '{"took":1}'],
    ['hits.**,-**._source', '{"hits":{"hits":[{"_id":"a"},{"_id":"b"}]}}'],
    ['nothing', '{}'],
  ])('%s', (filter, expected) => {
    expect(stringifyJson(applyFilterPath(response, filter))).toBe(expected)
  })
})
