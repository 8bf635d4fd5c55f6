import { beforeEach, describe, expect, test } from 'vitest'
import type { Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'

const APPEND_ONLY = 'only write ops with an op_type of create are allowed in data streams'
const index = 'logs-app'
const document = { '@timestamp': '2024-03-22T13:00:00Z', level: 'info' }
let store: Store

beforeEach(() => {
  store = testStore()
  const template = { settings: { 'index.lifecycle.name': 'week' }, lifecycle: { data_retention: '7d' } }
  store.indices.putIndexTemplate({ name: 'logs', index_patterns: 'logs-*', data_stream: {}, template })
})

describe('data streams', () => {
  test('the first write creates one, with a date to sort by', () => {
    store.index({ index, document })
    store.bulk({ index, operations: [{ create: {} }, { '@timestamp': 1 }] })
    expect(store.search({ index, sort: '@timestamp' }).hits.hits.map(({ sort }) => sort)).toEqual([
      [1],
      [1711112400000],
    ])
    expect(store.indices.getDataStream().data_streams).toMatchObject([
      { name: index, template: 'logs', ilm_policy: 'week' },
    ])
  })

  test('a document can be added, but not replaced, updated or deleted by its id', () => {
    store.create({ index, id: '1', document })
    const operations = [
      { index: {} },
      document,
      { update: { _id: '1' } },
      { doc: {} },
      { delete: { _id: '1' } },
    ]
    const reasons = store
      .bulk({ index, operations })
      .items.map((item) => Object.values(item)[0].error?.reason)
    expect(reasons).toEqual(Array(3).fill(APPEND_ONLY))
    expect(failure(() => store.index({ index, id: '1', document })).reason).toBe(APPEND_ONLY)
    expect(failure(() => store.index({ index, document, routing: 'a' })).reason).toContain(
      '[allow_custom_routing]',
    )
    expect(store.deleteByQuery({ index, query: { match_all: {} } }).deleted).toBe(1)
  })

  test('a document needs exactly one time stamp', () => {
    const reasonOf = (source: object) => failure(() => store.index({ index, document: source })).message
    expect(reasonOf({ level: 'info' })).toContain('data stream timestamp field [@timestamp] is missing')
    expect(reasonOf({ '@timestamp': [1, 2] })).toContain('encountered multiple values')
    const template = { mappings: { properties: { '@timestamp': { type: 'long' as const } } } }
    expect(
      failure(() =>
        store.indices.putIndexTemplate({ name: 'bad', index_patterns: 'bad', data_stream: {}, template }),
      ).message,
    ).toContain('is of type [long]')
  })

  test('its own calls create and delete it, and pass over ordinary indices', () => {
    store.indices.create({ index: 'plain' })
    expect(failure(() => store.indices.create({ index })).reason).toContain(
      'use create data stream api instead',
    )
    expect(failure(() => store.indices.createDataStream({ name: 'other' })).reason).toContain(
      'no matching index template',
    )
    store.indices.createDataStream({ name: index })
    expect(failure(() => store.indices.createDataStream({ name: index })).type).toBe(
      'resource_already_exists_exception',
    )
    expect(failure(() => store.indices.deleteDataStream({ name: 'plain' })).status).toBe(404)
    store.indices.deleteDataStream({ name: '*' })
    expect(Object.keys(store.indices.getMapping())).toEqual(['plain'])
    expect(failure(() => store.indices.getDataStream({ name: index })).status).toBe(404)
  })

  test('its template cannot be taken away', () => {
    store.indices.createDataStream({ name: index })
    expect(failure(() => store.indices.deleteIndexTemplate({ name: 'logs' })).reason).toContain(
      `in use by a data streams [${index}]`,
    )
    expect(
      failure(() => store.indices.putIndexTemplate({ name: 'higher', index_patterns: 'logs-*', priority: 9 }))
        .reason,
    ).toContain('to no longer match')
    store.indices.deleteDataStream({ name: index })
    expect(store.indices.deleteIndexTemplate({ name: 'logs' }).acknowledged).toBe(true)
  })

  test('`require_data_stream` refuses any other target, and creates none', () => {
    store.indices.create({ index: 'plain' })
    const operations = ['plain', 'new', index, index].flatMap((_index) => [{ create: { _index } }, document])
    const { items } = store.bulk({ operations, require_data_stream: true })
    expect(items.map((item) => item.create?.status)).toEqual([404, 404, 201, 201])
    expect(store.indices.exists({ index: 'new' })).toBe(false)
  })
})

describe('life-cycle policies', () => {
  const phases = {
    hot: { actions: { rollover: { max_age: '1d' } } },
    delete: { min_age: '7d', actions: { delete: {} } },
  }

  test('one is kept, counts its versions, and knows its users', () => {
    expect(failure(() => store.ilm.getLifecycle({ name: 'week' })).status).toBe(404)
    for (const _ of [1, 2]) store.ilm.putLifecycle({ name: 'week', policy: { phases } })
    store.index({ index, document })
    expect(store.ilm.getLifecycle().week).toMatchObject({
      version: 2,
      policy: { phases: { ...phases, hot: { min_age: '0ms' } } },
      in_use_by: { indices: [index], data_streams: [index], composable_templates: ['logs'] },
    })
    expect(failure(() => store.ilm.deleteLifecycle({ name: 'week' })).reason).toContain('in use')
    store.indices.deleteDataStream({ name: index })
    store.ilm.deleteLifecycle({ name: 'week' })
    expect(store.ilm.getLifecycle()).toEqual({})
  })

  test.each([
    [{ phases: { tepid: {} } }, 'phase [tepid]'],
    [
      { phases: { warm: { actions: { rollover: {} } } } },
      'invalid action [rollover] defined in phase [warm]',
    ],
    [{ phases: { delete: { min_age: 'soon' } } }, 'soon'],
    [{}, 'Required [phases]'],
  ])('%j is refused', (policy, reason) => {
    expect(failure(() => store.ilm.putLifecycle({ name: 'bad', policy } as never)).reason).toContain(reason)
  })
})
