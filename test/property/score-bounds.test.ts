// A scan passes over the values with which a score function cannot reach the page. It must find the same page as
// the general plan, and fail where that fails.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SortliteError } from '../../src/common/errors.js'
import { findTopDocs } from '../../src/engine/plan/top-docs.js'
import { times } from '../support/lists.js'
import { testStore } from '../support/store.js'
import { indexFile, resolved, shown } from './engine.js'
import { seeded } from './seeds.js'

const index = 'things'
const oneOf = (...values) => fc.constantFrom(...values)
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 })

const field = oneOf('positive', 'positive', 'signed', 'sparse', 'several')
const curve = fc.record({ origin: oneOf(-5, 30, 2000), scale: oneOf(0.5, 40, 5000), offset: oneOf(0, 8) })
const factor = fc.oneof(
  oneOf({}, { random_score: { seed: 1, field: 'positive' } }),
  fc
    .record({
      field,
      factor: oneOf(1, 1, 0.01, 0, -1),
      missing: oneOf(undefined, 1, 5000),
      modifier: oneOf('none', 'log', 'log1p', 'log2p', 'ln', 'ln1p', 'ln2p', 'square', 'sqrt', 'reciprocal'),
    })
    .map((field_value_factor) => ({ field_value_factor })),
  fc
    .tuple(oneOf('gauss', 'exp', 'linear'), field, curve, oneOf('min', 'max', 'sum'))
    .map(([kind, name, options, multi_value_mode]) => ({ [kind]: { [name]: options, multi_value_mode } })),
)
const functions = fc
  .tuple(
    factor,
    fc.record({ filter: maybe(oneOf({ term: { words: 'red' } })), weight: oneOf(1, 0, 0.3, 2.5) }),
  )
  .map(([body, options]) => ({ ...body, ...options }))
const queries = fc.record({
  query: oneOf(undefined, { match: { words: 'red blue' } }, { range: { signed: { gt: 0 } } }),
  functions: fc.array(functions, { minLength: 1, maxLength: 3 }),
  score_mode: oneOf('multiply', 'sum', 'avg', 'first', 'max', 'min'),
  boost_mode: oneOf('multiply', 'replace', 'sum', 'avg', 'max', 'min'),
  max_boost: oneOf(undefined, undefined, 2),
})

const documentAt = (at: number) => ({
  positive: 1 + ((at * 7919) % 997),
  signed: ((at * 31) % 211) / 4 - 3,
  sparse: at % 3 === 0 ? (at * 13) % 101 : undefined,
  several: times(at % 3, (each) => 1 + ((at * (each + 3)) % 89)),
  words: ['red', 'blue green', 'red blue', 'grey'][at % 4],
})

function outcome(work) {
  try {
    return work()
  } catch (error) {
    if (error instanceof SortliteError) return 'fails'
    throw error
  }
}

test('a bound on a score function hides neither a hit nor a failure', () => {
  const store = testStore()
  store.indices.create({ index, mappings: { properties: { signed: { type: 'double' } } } })
  store.bulk({ index, operations: times(700, documentAt).flatMap((source) => [{ index: {} }, source]) })
  const seen = { failures: 0, pruned: 0 }
  indexFile(store, index).read((reader) => {
    fc.assert(
      fc.property(queries, oneOf([], ['signed']), (function_score, later) => {
        const search = { query: { function_score }, sort: ['_score', ...later], size: 3 }
        const request = { ...resolved(store, reader, search), explain: true }
        const scanned = outcome(() => findTopDocs(reader, { ...request, plan: 'scan' }))
        expect(scanned.rows ?? scanned, shown(search)).toEqual(
          outcome(() => findTopDocs(reader, { ...request, plan: 'general' }).rows),
        )
        if (scanned === 'fails') seen.failures++
        else if (
          !function_score.query &&
          !scanned.steps[0].queryPlan.includes('COMPARE 700 matches with the page')
        )
          seen.pruned++
      }),
      seeded(600),
    )
  })
  expect(Math.min(seen.failures, seen.pruned)).toBeGreaterThan(20)
})
