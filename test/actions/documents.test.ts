import { describe, expect, test } from 'vitest'
import { failure, testStore } from '../support/store.js'

const at = { index: 'shop', id: '1' }

describe('index, get and delete', () => {
  test('a write creates its index, and a rewrite raises the version', () => {
    const store = testStore()
    expect(store.index({ ...at, document: { price: 1 } })).toEqual({
      _index: 'shop',
      _id: '1',
      _version: 1,
      result: 'created',
      _shards: { total: 1, successful: 1, failed: 0 },
      _seq_no: 0,
      _primary_term: 1,
    })
    expect(store.index({ ...at, document: { price: 2 }, refresh: true })).toMatchObject({
      result: 'updated',
      _version: 2,
      forced_refresh: true,
    })
    expect(store.get(at)).toEqual({
      _index: 'shop',
      _id: '1',
      _version: 2,
      _seq_no: 1,
      _primary_term: 1,
      found: true,
      _source: { price: 2 },
    })
  })

  test('a missing document is an answer, and a missing index an error', () => {
    const store = testStore()
    expect(failure(() => store.get(at))).toMatchObject({ type: 'index_not_found_exception', status: 404 })
    expect(failure(() => store.delete(at)).status).toBe(404)
    expect(store.exists(at)).toBe(false)
    store.indices.create({ index: 'shop' })
    expect(store.get(at)).toEqual({ _index: 'shop', _id: '1', found: false })
    expect(store.delete(at).result).toBe('not_found')
    expect(failure(() => store.getSource(at)).reason).toBe('Document not found [shop]/[1]')
  })

  test('versions go on after a delete', () => {
    const store = testStore()
    store.index({ ...at, document: {} })
    expect(store.delete(at)).toMatchObject({ result: 'deleted', _version: 2 })
    expect(store.existsSource(at)).toBe(false)
    expect(store.create({ ...at, document: {} })).toMatchObject({ result: 'created', _version: 3 })
  })

  test('automatic ids are distinct and ascending', () => {
    const store = testStore()
    const operations = Array.from({ length: 5000 }, () => [{ index: {} }, {}]).flat()
    const ids = store.bulk({ index: 'shop', operations }).items.map((item) => String(item.index?._id))
    expect(new Set(ids).size).toBe(5000)
    expect(ids).toEqual(ids.toSorted())
    expect(ids.every((id) => /^[\w-]{20}$/.test(id))).toBe(true)
  })

  test('a refused document leaves no field behind', () => {
    const store = testStore()
    store.index({ ...at, document: { price: 1 } })
    expect(failure(() => store.index({ ...at, document: { fresh: 1, price: 'x' } })).type).toBe(
      'document_parsing_exception',
    )
    expect(store.indices.getMapping().shop?.mappings.properties).toEqual({ price: { type: 'long' } })
    expect(store.getSource(at)).toEqual({ price: 1 })
  })

  test('a get shows routing, ignored fields, stored fields and part of the source', () => {
    const store = testStore()
    const properties = {
      code: { type: 'keyword', store: true },
      size: { type: 'long', ignore_malformed: true },
    } as const
    store.indices.create({ index: 'shop', mappings: { properties, _routing: { required: true } } })
    const document = { code: 'a', size: 'large' }
    expect(failure(() => store.index({ ...at, document })).type).toBe('routing_missing_exception')
    store.index({ ...at, document, routing: 'r' })
    const stored = store.get({ ...at, routing: 'r', stored_fields: ['code', 'size'] })
    expect(stored).toMatchObject({ _routing: 'r', _ignored: ['size'], fields: { code: ['a'] } })
    expect(stored._source).toBeUndefined()
    expect(store.getSource({ ...at, routing: 'r', _source_excludes: 'size' })).toEqual({ code: 'a' })
  })

  test('mget reports each document on its own', () => {
    const store = testStore()
    store.index({ ...at, document: { a: 1, b: 2 } })
    const { docs } = store.mget({
      index: 'shop',
      docs: [{ _id: '1', _source: ['b'] }, { _id: '2' }, { _index: 'none', _id: '1' }],
    })
    expect(docs).toMatchObject([
      { found: true },
      { found: false },
      { error: { type: 'index_not_found_exception' } },
    ])
    expect(docs[0]).toHaveProperty('_source', { b: 2 })
    expect(failure(() => store.mget({ ids: ['1'] })).reason).toContain('index is missing for doc 0')
  })

  test.each([
    [{ id: 'x'.repeat(513) }, 'must be no longer than 512 bytes but was: 513'],
    [{ id: '' }, 'if _id is specified it must not be empty'],
    [{ refresh: 'soon' }, 'Unknown value for refresh: [soon].'],
    [{ timeout: '5' }, 'unit is missing or unrecognized'],
    [{ pipeline: 'clean' }, 'does not support [pipeline]'],
    [{ colour: 'red' }, 'unrecognized parameter: [colour]'],
    [{ version: 3 }, 'internal versioning can not be used'],
    [{ if_seq_no: 3 }, 'ifSeqNo is set, but primary term is [0]'],
    [{ require_alias: true }, '[shop] is not an alias'],
    [{ document: undefined }, 'source is missing'],
  ])('refuses %j, and creates nothing', (params, reason) => {
    const store = testStore()
    expect(failure(() => store.index({ ...at, document: {}, ...(params as object) })).reason).toContain(
      reason,
    )
    expect(store.indices.getMapping()).toEqual({})
  })
})

describe('concurrency control', () => {
  test('create refuses a taken id', () => {
    const store = testStore()
    store.create({ ...at, document: {} })
    expect(failure(() => store.index({ ...at, op_type: 'create', document: {} }))).toMatchObject({
      status: 409,
      reason: '[1]: version conflict, document already exists (current version [1])',
    })
  })

  test('only the first of two writers that read the same document wins', () => {
    const store = testStore()
    const read = { ...at, if_seq_no: store.index({ ...at, document: { n: 0 } })._seq_no, if_primary_term: 1 }
    store.update({ ...read, doc: { n: 1 } })
    const reason =
      '[1]: version conflict, required seqNo [0], primary term [1]. current document has seqNo [1] and primary term [1]'
    expect(failure(() => store.index({ ...read, document: { n: 2 } })).reason).toBe(reason)
    expect(failure(() => store.delete(read)).reason).toBe(reason)
  })

  test('external versions must rise, also past a delete', () => {
    const store = testStore()
    const write = (version: number | bigint, type: 'external' | 'external_gte' = 'external'): unknown =>
      store.index({ ...at, document: {}, version, version_type: type })._version
    expect(write(5)).toBe(5)
    expect(failure(() => write(5)).reason).toContain(
      'current version [5] is higher or equal to the one provided [5]',
    )
    expect(write(5, 'external_gte')).toBe(5)
    store.delete({ ...at, version: 9, version_type: 'external' })
    expect(failure(() => write(8)).status).toBe(409)
    expect(write(2n ** 60n)).toBe('1152921504606846976')
  })
})

describe('update', () => {
  test('merges objects, replaces arrays and keeps every digit', () => {
    const store = testStore()
    store.index({ ...at, document: { big: 2n ** 62n, size: { w: 1, h: 2 }, tags: ['a', 'b'] } })
    const { get } = store.update({ ...at, doc: { size: { h: 3 }, tags: ['c'] }, _source: true })
    expect(get?._source).toEqual({ big: '4611686018427387904', size: { w: 1, h: 3 }, tags: ['c'] })
  })

  test('detects that nothing changes, unless told not to', () => {
    const store = testStore()
    store.index({ ...at, document: { a: { b: [1] }, c: 2 } })
    expect(store.update({ ...at, doc: { a: { b: [1] } } })).toMatchObject({ result: 'noop', _version: 1 })
    expect(store.update({ ...at, doc: { c: 2 }, detect_noop: false })).toMatchObject({
      result: 'updated',
      _version: 2,
    })
  })

  test('upserts only when asked', () => {
    const store = testStore()
    expect(failure(() => store.update({ ...at, doc: { n: 1 } }))).toMatchObject({
      type: 'document_missing_exception',
      status: 404,
    })
    store.update({ ...at, doc: { n: 1 }, upsert: { n: 0 } })
    store.update({ ...at, id: '2', doc: { n: 1 }, doc_as_upsert: true })
    expect([store.getSource(at), store.getSource({ ...at, id: '2' })]).toEqual([{ n: 0 }, { n: 1 }])
  })
})

describe('bulk', () => {
  test('answers each action in order, and a bad one fails alone', () => {
    const store = testStore()
    const { errors, items } = store.bulk({
      index: 'shop',
      operations: [
        ...[{ index: { _id: '1' } }, { n: 1 }],
        ...[{ index: { _index: 'other', _id: '1' } }, { n: 'text' }],
        ...[{ index: { _id: '2' } }, { n: 'text' }],
        ...[{ create: { _id: '1' } }, { n: 2 }],
        ...[{ update: { _id: '1' } }, { doc: { m: 3 } }],
        ...[{ index: { _index: 'UPPER' } }, {}],
        ...[{ index: { _id: '3' } }, '{"n": '],
        { delete: { _id: '9' } },
      ],
    })
    expect(errors).toBe(true)
    expect(items.flatMap(Object.values).map(({ status, error }) => [status, error?.type])).toEqual([
      [201, undefined],
      [201, undefined],
      [400, 'document_parsing_exception'],
      [409, 'version_conflict_engine_exception'],
      [200, undefined],
      [400, 'invalid_index_name_exception'],
      [400, 'document_parsing_exception'],
      [404, undefined],
    ])
    expect(store.getSource(at)).toEqual({ n: 1, m: 3 })
  })

  test.each([
    [
      [{ upsert: {} }, {}],
      'line [3], expected field [create], [delete], [index] or [update] but found [upsert]',
    ],
    [[{ index: { _type: '_doc' } }, {}], 'line [3] contains an unknown parameter [_type]'],
    [[{ index: {} }], 'line [3] is not followed by a document'],
    [[{ delete: {} }], 'id is missing'],
    [[{ update: { _id: '1' } }, {}], 'script or doc is missing'],
  ])('the malformed action %j refuses the whole request', (lines, reason) => {
    const store = testStore()
    expect(
      failure(() => store.bulk({ index: 'shop', operations: [{ index: {} }, {}, ...lines] })).reason,
    ).toContain(reason)
    expect(store.indices.exists({ index: 'shop' })).toBe(false)
  })

  test('takes NDJSON text as its body', () => {
    const store = testStore()
    store.bulk({ body: '{"index":{"_index":"shop","_id":1}}\n{"price": 4.0 /* euros */}\n' })
    expect(store.getSource(at)).toEqual({ price: 4 })
    expect(store.indices.getMapping().shop?.mappings.properties).toEqual({ price: { type: 'float' } })
  })
})
