import { describe, expect, test } from 'vitest'
import { perform } from '../../src/api/perform.js'
import { stringifyJson } from '../../src/common/json-writer.js'
import type { Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'

const at = { index: 'stock', id: 'a' }

function stock(): Store {
  const store = testStore()
  store.index({ ...at, document: { n: 1, tags: ['old'] } })
  store.index({ ...at, id: 'b', routing: 'east', document: { n: 2 } })
  store.index({ ...at, id: 'c', document: { n: 3 } })
  return store
}

const sources = (store: Store, index = 'stock'): Record<string, unknown> =>
  Object.fromEntries(store.search({ index }).hits.hits.map((hit) => [hit._id, hit._source]))

describe('update', () => {
  test('a script changes the source, with params that it may change too', () => {
    const store = stock()
    const source =
      'ctx._source.n += params.by; ctx._source.tags = params.tags; ctx._source.tags.add(ctx._id + ctx._version)'
    const script = { source, params: { by: 4, tags: ['new'] } }
    expect(store.update({ ...at, script, _source: true })).toMatchObject({
      result: 'updated',
      _version: 2,
      get: { _source: { n: 5, tags: ['new', 'a1'] } },
    })
    expect(store.search({ sort: { n: 'desc' } }).hits.hits[0]?._id).toBe('a')
  })

  test('what a script leaves alone keeps its type and every digit', () => {
    const store = testStore()
    const text = '"long":9007199254740993,"huge":18446744073709551615,"whole":4.0,"none":null'
    store.indices.create({ index: 'stock', mappings: { dynamic: false } })
    store.index({ ...at, document: `{${text}}` })
    store.update({ ...at, script: 'ctx._source.half = 1 / 2.0' })
    expect(stringifyJson(perform(store, 'getSource', at))).toBe(`{${text},"half":0.5}`)
  })

  test.each([
    ['noop', 'noop', 3],
    ['none', 'noop', 3],
    ['nonsense', 'noop', 3],
    ['delete', 'deleted', 2],
  ])('ctx.op = %s gives %s', (op, result, count) => {
    const store = stock()
    expect(store.update({ ...at, script: `ctx._source.n = 9; ctx.op = '${op}'` }).result).toBe(result)
    expect(store.count().count).toBe(count)
    expect(store.count({ q: 'n:9' }).count).toBe(0)
  })

  test('upsert is written as it is, unless scripted_upsert runs the script on it', () => {
    const store = testStore()
    const request = { ...at, script: 'ctx._source.n++; ctx._source.op = ctx.op', upsert: { n: 0 } }
    store.update(request)
    store.update({ ...request, id: 'b', scripted_upsert: true })
    const declined = store.update({ ...request, id: 'c', script: "ctx.op = 'none'", scripted_upsert: true })
    expect(declined).toMatchObject({ result: 'noop', _version: -1 })
    expect(declined).not.toHaveProperty('_seq_no')
    expect(sources(store)).toEqual({ a: { n: 0 }, b: { n: 1, op: 'create' } })
  })

  test('in a bulk, a stored script runs on the write before, and a bad one fails only its item', () => {
    const store = stock()
    store.putScript({ id: 'double', script: { lang: 'painless', source: 'ctx._source.n *= 2' } })
    const operations = [{ id: 'double' }, 'ctx._source.n +', { id: 'none' }, { id: 'double' }].flatMap(
      (script) => [{ update: { _id: 'a' } }, { script }],
    )
    const { items } = store.bulk({ index: 'stock', operations })
    expect(items.map(({ update }) => update?.error?.caused_by?.type ?? update?.result)).toEqual([
      'updated',
      'script_exception',
      'resource_not_found_exception',
      'updated',
    ])
    expect(store.getSource(at)).toMatchObject({ n: 4 })
  })

  test.each([
    ['ctx._source.absent.add(1)', 'runtime error'],
    ["ctx._id = 'z'", '_id cannot be updated'],
    ['ctx.n = 2', 'Cannot put key [n] with value [2] into ctx'],
    ['ctx._source = 1', 'expected assignable to [Map]'],
    ["ctx.remove('_source')", '_source cannot be removed'],
    ['ctx._source.self = ctx._source', 'nested deeper'],
    ['while (ctx != null) { ctx._source.n++ }', 'maximum number of statements'],
    ["doc['n'].value", 'compile error'],
    ["ctx._source.n = 'many'", 'failed to parse field [n]'],
  ])('%s fails and writes nothing', (script, reason) => {
    const store = stock()
    expect(failure(() => store.update({ ...at, script })).message).toContain(reason)
    expect(store.get(at)).toMatchObject({ _version: 1, _source: { n: 1 } })
  })

  test('takes a script or a doc, not both', () => {
    const store = stock()
    const script = 'ctx._source.n++'
    expect(failure(() => store.update({ ...at, script, doc: {} })).reason).toContain("can't provide both")
    expect(failure(() => store.update({ ...at, script, doc_as_upsert: true })).reason).toContain(
      'doc must be specified',
    )
    expect(failure(() => store.update({ ...at, id: 'z', script })).status).toBe(404)
  })
})

describe('updateByQuery', () => {
  test('fills a sub-field that was mapped later, and keeps routing', () => {
    const store = stock()
    store.indices.putMapping({
      index: 'stock',
      properties: { n: { type: 'long', fields: { text: { type: 'keyword' } } } },
    })
    expect(store.updateByQuery({ index: 'stock', scroll_size: 2 })).toMatchObject({
      total: 3,
      updated: 3,
      batches: 2,
    })
    expect(store.search({ sort: { 'n.text': 'desc' } }).hits.hits).toMatchObject([
      { sort: ['3'] },
      { sort: ['2'], _routing: 'east' },
      { sort: ['1'] },
    ])
  })

  test('a script updates, skips or deletes each match once', () => {
    const store = stock()
    const script =
      "if (ctx._id == 'a') { ctx.op = 'noop' } else if (ctx._routing == 'east') { ctx.op = 'delete' } ctx._source.n *= 10"
    expect(store.updateByQuery({ index: 'stock', script, scroll_size: 1 })).toMatchObject({
      updated: 1,
      deleted: 1,
      noops: 1,
    })
    expect(sources(store)).toEqual({ a: { n: 1, tags: ['old'] }, c: { n: 30 } })
  })

  test('reports a refused document, and throws for a script that fails', () => {
    const store = stock()
    const { failures } = store.updateByQuery({ index: 'stock', q: 'n:2', script: "ctx._source.n = 'many'" })
    expect(failures).toMatchObject([{ id: 'b', status: 400 }])
    expect(
      failure(() => store.updateByQuery({ index: 'stock', script: "ctx.op = 'none'" })).message,
    ).toContain('op must be one of delete, index, noop, not [none]')
  })

  test('search_timeout ends the run with timed_out', () => {
    const store = testStore()
    store.bulk({
      index: 'stock',
      operations: Array.from({ length: 2000 }, () => [{ index: {} }, { n: 1 }]).flat(),
    })
    const script = "long sum = doc['n'].value; for (int i = 0; i < 900000; i++) { sum += i } return sum < 0"
    const request = { index: 'stock', query: { script: { script } }, search_timeout: '10ms' }
    expect(store.updateByQuery(request)).toMatchObject({ timed_out: true, updated: 0 })
    expect(store.deleteByQuery(request)).toMatchObject({ timed_out: true, deleted: 0 })
  })
})

describe('reindex', () => {
  const request = { source: { index: 'stock' }, dest: { index: 'copy' } }

  test('a script changes the source, the id and the index', () => {
    const store = stock()
    const script = `ctx._source.count = ctx._source.remove('n'); ctx._source.remove('tags');
      if (ctx._id == 'a') { ctx._id = 7 } else if (ctx._id == 'b') { ctx._index += '-east' } else { ctx.op = 'noop' }`
    expect(store.reindex({ ...request, script })).toMatchObject({ total: 3, created: 2, noops: 1 })
    expect(sources(store, 'copy')).toEqual({ 7: { count: 1 } })
    expect(sources(store, 'stock-east')).toEqual({ b: { count: 2 } })
  })

  test('a script sets versions, asks for new ids, and deletes from the destination only', () => {
    const store = stock()
    store.reindex({
      ...request,
      dest: { index: 'copy', version_type: 'external' },
      script: 'ctx._version += 6',
    })
    expect(store.get({ index: 'copy', id: 'a' })._version).toBe(7)
    expect(store.reindex({ ...request, script: "ctx.op = 'delete'" }).deleted).toBe(3)
    expect(store.reindex({ ...request, script: "ctx.remove('_id')" }).created).toBe(3)
    expect(Object.keys(sources(store, 'copy'))).not.toContain('a')
    expect(store.count({ index: 'stock' }).count).toBe(3)
    expect(failure(() => store.reindex({ ...request, script: "ctx._id = ''" })).reason).toContain(
      'must not be empty',
    )
  })
})
