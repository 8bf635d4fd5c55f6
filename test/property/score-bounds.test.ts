// A scan passes over the values with which a score function or a script cannot reach the page. It must find the same page as
// the general plan, and fail where that fails.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SortliteError } from '../../src/common/errors.js'
import { findTopDocs } from '../../src/engine/plan/top-docs.js'
import { times } from '../support/lists.js'
import { testStore } from '../support/store.js'
import { expressions, joined } from './arithmetic.js'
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

/** Checks each search, and counts those that fail and those that pass over some of all the documents. */
function comparePlans(searches, runs: number) {
  const store = testStore()
  store.indices.create({ index, mappings: { properties: { signed: { type: 'double' } } } })
  store.bulk({ index, operations: times(700, documentAt).flatMap((source) => [{ index: {} }, source]) })
  const seen = { failures: 0, pruned: 0 }
  indexFile(store, index).read((reader) => {
    fc.assert(
      fc.property(searches, ({ matchesAll, ...search }) => {
        const request = { ...resolved(store, reader, search), size: 3, explain: true }
        const scanned = outcome(() => findTopDocs(reader, { ...request, plan: 'scan' }))
        expect(scanned.rows ?? scanned, shown(search)).toEqual(
          outcome(() => findTopDocs(reader, { ...request, plan: 'general' }).rows),
        )
        if (scanned === 'fails') seen.failures++
        else if (matchesAll && !scanned.steps[0].queryPlan.includes('COMPARE 700 matches with the page'))
          seen.pruned++
      }),
      seeded(runs),
    )
  })
  return seen
}

const laterKeys = oneOf([], ['signed'])

test('a bound on a score function hides neither a hit nor a failure', () => {
  const searches = fc.tuple(queries, laterKeys).map(([function_score, later]) => ({
    query: { function_score },
    sort: ['_score', ...later],
    matchesAll: !function_score.query,
  }))
  const { failures, pruned } = comparePlans(searches, 600)
  expect(Math.min(failures, pruned)).toBeGreaterThan(20)
})

test('a bound on a script hides neither a hit nor a failure', () => {
  const { numbers, tests } = expressions([
    'doc.positive.value',
    'doc.signed.value',
    '(doc.sparse.empty ? 7 : doc.sparse.value)',
    'doc.several.size()',
    '_score',
  ])
  const sources = fc.oneof(
    { weight: 4, arbitrary: numbers },
    joined('if (', tests, ') { return ', numbers, ' } ', numbers),
    joined('doc.sparse.value + ', numbers),
  )
  const searches = fc
    .tuple(sources, oneOf('asc', 'desc', 'score'), laterKeys)
    .map(([script, order, later]) => ({
      query: order === 'score' ? { script_score: { query: { match_all: {} }, script } } : { match_all: {} },
      sort: [order === 'score' ? '_score' : { _script: { type: 'number', script, order } }, ...later],
      matchesAll: true,
    }))
  const { failures, pruned } = comparePlans(searches, 400)
  expect(Math.min(failures, pruned)).toBeGreaterThan(50)
})

test.each([[['_score']], [['_score', 'sparse']], [[{ _score: 'asc' }]]])(
  'scores of -0 and 0 tie, by %j',
  (sort) => {
    const query = { script_score: { query: { match_all: {} }, script: 'doc.signed.value * 0' } }
    const store = testStore()
    const operations = times(300, (at) => [{ index: {} }, { signed: at % 3 ? 0.5 : -0.5, sparse: 1 }]).flat()
    store.bulk({ index, operations })
    indexFile(store, index).read((reader) => {
      for (const plan of ['scan', 'general']) {
        const { rows } = findTopDocs(reader, { ...resolved(store, reader, { query, sort }), size: 4, plan })
        expect(
          rows.map(({ doc }) => doc),
          plan,
        ).toEqual([0, 1, 2, 3])
      }
    })
  },
)
