import { expect, test } from 'vitest'
import type { Store } from '../../src/index.js'
import { testStore } from '../support/store.js'
import { load, numbered } from './support.js'

function shop(): Store {
  const store = testStore()
  load(
    store,
    'shop',
    {
      tag: { type: 'keyword', ignore_above: 3 },
      price: { type: 'long' },
      offers: { type: 'nested', properties: { cost: { type: 'long' } } },
    },
    {
      a: { tag: 'x', price: [20, 4], offers: [{ cost: 7 }, { cost: 1 }] },
      b: { tag: 'x', price: 10 },
      c: { tag: 'far too long' },
      d: { tag: 'x', price: 10 },
    },
  )
  return store
}

test("shows the plan, its SQL and SQLite's own plan", () => {
  const store = testStore()
  load(
    store,
    'queue',
    { n: { type: 'long' } },
    numbered(200, (n) => ({ n })),
  )
  const [index] = store.explainSort({ sort: 'n' }).indices
  expect(index).toMatchObject({ index: 'queue', plan: 'walk' })
  const step = index?.steps.find(({ plan }) => plan === 'walk')
  expect(step?.sql).toContain('select')
  expect(step?.query_plan.join()).toContain('INDEX')
})

test('shows what each key made of the values, and which key decided', () => {
  const explanation = shop().explainSort({ sort: ['tag', { price: { mode: 'avg' } }], ids: ['a', 'd', 'b'] })
  expect(explanation.documents?.map(({ _id }) => _id)).toEqual(['b', 'd', 'a'])
  expect(explanation.documents?.[2]?.keys[1]).toEqual({
    name: 'price',
    order: 'asc',
    values: [4, 20],
    rule: 'the average of 2 values',
    sort: 12,
  })
  expect(explanation.comparisons).toMatchObject([
    { first: 'b', second: 'd', decided_by: '_doc' },
    { first: 'd', second: 'a', decided_by: 'price' },
  ])
  expect(explanation.warnings).toEqual([])
})

test('lists only the values of the chosen nested objects, also outside the query', () => {
  const nested = { path: 'offers', filter: { range: { 'offers.cost': { gt: 5 } } } }
  const { documents } = shop().explainSort({
    query: { ids: { values: ['b'] } },
    sort: { 'offers.cost': { nested, missing: 99 } },
    ids: ['a', 'b'],
  })
  expect(documents).toMatchObject([
    { matches: false, keys: [{ values: [7], sort: 7 }] },
    { matches: true, keys: [{ values: [], rule: expect.stringContaining('so it counts as 99') }] },
  ])
})

test.each([
  ['min', 'lowest'],
  ['avg', 'average'],
  ['sum', 'sum'],
  ['median', 'median'],
] as const)('a ranking with the mode %s speaks of ranks', (mode, word) => {
  const { documents } = shop().explainSort({ sort: { price: { ranking: [4], mode } }, ids: ['a'] })
  expect(documents?.[0]?.keys[0]?.rule).toBe(`the ${word} of 2 ranks`)
})

test('warns of a dropped value and an unknown id', () => {
  expect(shop().explainSort({ sort: 'tag', ids: ['c', 'z'] }).warnings).toEqual([
    expect.stringContaining('[c] has a value of [tag] that is longer than ignore_above'),
    'No document has the id [z].',
  ])
})

test('warns of dates in two units, until numeric_type joins them', () => {
  const store = testStore()
  load(store, 'old', { at: { type: 'date' } }, {})
  load(store, 'new', { at: { type: 'date_nanos' } }, {})
  expect(store.explainSort({ sort: 'at' }).warnings).toEqual([
    expect.stringContaining('compared with nanoseconds'),
  ])
  for (const numeric_type of ['date', 'date_nanos'] as const) {
    expect(store.explainSort({ sort: { at: { numeric_type } } }).warnings).toEqual([])
  }
})

test('warns of a search_after value that JavaScript has rounded', () => {
  const store = shop()
  const warnings = (value: number | bigint): string[] =>
    store.explainSort({ sort: 'price', search_after: [value] }).warnings
  expect(warnings(2 ** 63)).toEqual([expect.stringContaining('rounded by JavaScript')])
  expect(warnings(2n ** 63n - 1n)).toEqual([])
})
