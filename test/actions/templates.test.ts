import { expect, test } from 'vitest'
import { failure, testStore } from '../support/store.js'

test('components, then the template, then the request', () => {
  const store = testStore()
  store.cluster.putComponentTemplate({
    name: 'base',
    template: {
      settings: { max_result_window: 5, max_terms_count: 5 },
      mappings: {
        properties: { at: { type: 'date', format: 'yyyy' }, user: { properties: { id: { type: 'long' } } } },
      },
    },
  })
  store.indices.putIndexTemplate({
    name: 'logs',
    index_patterns: ['logs-*'],
    composed_of: ['base'],
    template: {
      mappings: {
        properties: { at: { type: 'keyword' }, user: { properties: { name: { type: 'keyword' } } } },
      },
      aliases: { 'all-{index}': {} },
    },
  })
  store.indices.create({ index: 'logs-1', settings: { index: { max_terms_count: 7 } } })
  const created = store.indices.get({ index: 'logs-1' })['logs-1']
  expect(created?.mappings.properties).toEqual({
    at: { type: 'keyword' },
    user: { properties: { id: { type: 'long' }, name: { type: 'keyword' } } },
  })
  expect(created?.settings.index).toMatchObject({ max_result_window: '5', max_terms_count: '7' })
  expect(created?.aliases).toEqual({ 'all-logs-1': {} })
  expect(failure(() => store.cluster.deleteComponentTemplate({ name: 'base' })).reason).toContain(
    'still in use by index templates [logs]',
  )
})

test('the highest priority applies, also on a first write, and a tie is refused', () => {
  const store = testStore()
  const put = (name: string, pattern: string, priority: number): unknown =>
    store.indices.putIndexTemplate({
      name,
      index_patterns: pattern,
      priority,
      template: { mappings: { _meta: { name } } },
    })
  put('low', 'a*', 1)
  put('high', 'ab*', 2)
  put('apart', 'b*', 1)
  expect(failure(() => put('tie', '*z', 2)).reason).toContain('that have the same priority [2]')
  store.index({ index: 'abc', document: {} })
  expect(store.indices.getMapping().abc?.mappings._meta).toEqual({ name: 'high' })
})

test('legacy templates add up by order, unless an index template matches', () => {
  const store = testStore()
  store.indices.putTemplate({
    name: 'a',
    index_patterns: '*',
    order: 2,
    mappings: { _meta: { winner: 'a' } },
  })
  store.indices.putTemplate({
    name: 'b',
    index_patterns: '*',
    order: 1,
    mappings: { _meta: { winner: 'b', b: 1 } },
  })
  store.indices.putIndexTemplate({ name: 'new', index_patterns: 'new' })
  for (const index of ['old', 'new']) store.indices.create({ index })
  expect(store.indices.getMapping()).toEqual({
    old: { mappings: { _meta: { winner: 'a', b: 1 } } },
    new: { mappings: {} },
  })
})

test('templates are checked when stored, and can be read and deleted', () => {
  const store = testStore()
  const request = { name: 'logs', index_patterns: ['logs-*'] }
  expect(
    failure(() => store.indices.putIndexTemplate({ ...request, composed_of: ['none'] })).reason,
  ).toContain('[none] that do not exist')
  expect(
    failure(() => store.indices.putIndexTemplate({ ...request, template: { settings: { colour: 1 } } }))
      .message,
  ).toContain('unknown setting')
  store.indices.putIndexTemplate({ ...request, template: { settings: { number_of_shards: 2 } } })
  expect(failure(() => store.indices.putIndexTemplate({ ...request, create: true })).reason).toBe(
    'index template [logs] already exists',
  )
  expect(store.indices.getIndexTemplate({ name: 'l*' }).index_templates).toEqual([
    {
      name: 'logs',
      index_template: {
        index_patterns: ['logs-*'],
        composed_of: [],
        template: { settings: { index: { number_of_shards: '2' } } },
      },
    },
  ])
  store.indices.deleteIndexTemplate({ name: 'logs' })
  expect(store.indices.existsIndexTemplate({ name: 'logs' })).toBe(false)
  expect(failure(() => store.indices.getIndexTemplate({ name: 'logs' })).status).toBe(404)
})
