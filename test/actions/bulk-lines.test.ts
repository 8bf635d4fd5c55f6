// The action lines that real clients send, and Elasticsearch 8 accepts.
import { expect, test } from 'vitest'
import { dispatch, requestTo } from '../../src/server/rest/dispatch.js'
import { testStore } from '../support/store.js'

function bulk(...lines: object[]) {
  const store = testStore({ strict: true })
  const text = lines.map((line) => `${JSON.stringify(line)}\n`).join('')
  const { status, body, warnings } = dispatch(store, requestTo('POST', '/logs/_bulk', text))
  const answer = JSON.parse(body)
  const items = answer.items?.map((item: object) => Object.values(item)[0])
  return { status, warnings, items, error: answer.error }
}

test('a key beside the action is ignored, with one warning', () => {
  const { items, warnings } = bulk({ index: {}, attempts: 0 }, { n: 1 }, { create: {}, delete: {} }, { n: 2 })
  expect(items).toMatchObject([{ status: 201 }, { status: 201 }])
  expect(warnings).toEqual([expect.stringContaining('contained multiple keys')])
  expect(bulk({ attempts: 0, index: {} }, {}).error.reason).toContain('but found [attempts]')
})

test('a parameter that is `null` counts as absent, whatever its name', () => {
  const nulls = {
    _index: null,
    _id: null,
    pipeline: null,
    _type: null,
    _source: null,
    version: null,
    routing: null,
  }
  const { items, warnings } = bulk(
    { index: nulls },
    { n: 1 },
    { update: { ...nulls, _id: 'a' } },
    { doc: {}, doc_as_upsert: true },
  )
  expect([items, warnings]).toMatchObject([[{ _index: 'logs', status: 201 }, { status: 201 }], []])
})

test('a pipeline or dynamic templates are refused only if there are any', () => {
  expect(bulk({ index: { pipeline: '_none', dynamic_templates: {} } }, {}).items).toMatchObject([
    { status: 201 },
  ])
  expect(bulk({ index: { pipeline: 'geo' } }, {}).error.reason).toContain('does not support [pipeline]')
  expect(bulk({ index: { dynamic_templates: { a: 'b' } } }, {}).error.reason).toContain(
    'does not support [dynamic_templates]',
  )
})

test('an empty id fails its own item', () => {
  const { status, items } = bulk(
    { index: { _id: '' } },
    {},
    { create: { _id: '' } },
    {},
    { index: { _id: '1' } },
    {},
  )
  const error = { type: 'illegal_argument_exception', reason: 'if _id is specified it must not be empty' }
  expect([status, items]).toMatchObject([
    200,
    [{ status: 400, error }, { status: 400, error }, { status: 201 }],
  ])
})
