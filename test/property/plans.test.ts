import fc from 'fast-check'
import { expect, test } from 'vitest'
import { open } from '../../src/index.js'
import {
  createIndex,
  documents,
  filters,
  scoredQueries,
  shapes,
  sorts,
  UNMODELLED_KEYS,
} from './arbitraries.js'
import { enginePage, shown } from './engine.js'
import { seeded } from './seeds.js'

const index = 'things'
const sizes = fc.constantFrom(1, 2, 5, 10, 40)

function load(store, shape, count: number, seed: number) {
  createIndex(store, index, shape)
  const sources = fc.sample(documents(shape), { seed, numRuns: count, unbiased: true })
  const operations = sources.flatMap((source, at) => [
    // Every seventh write replaces an earlier document, and every eleventh deletes one.
    { index: { _id: String(at % 7 === 0 ? at >> 1 : at) } },
    source,
    ...(at % 11 === 0 ? [{ delete: { _id: String(at >> 2) } }] : []),
  ])
  expect(store.bulk({ index, operations }).errors).toBe(false)
  // These lie after the last stored block.
  for (const [at, document] of sources.slice(0, 20).entries())
    store.index({ index, id: String(at * 3), document })
}

/** Compares first pages and pages after a hit, and returns the plans that took part. */
function comparePlans(count: number, indices: number, searchesEach: number): Set<string> {
  const plans = new Set<string>()
  const compare = (store, request) => {
    const general = enginePage(store, index, { ...request, plan: 'general' })
    for (const plan of ['index', 'scan']) {
      const planned = enginePage(store, index, { ...request, plan, explain: true })
      expect(planned.rows, shown({ ...request, plan })).toEqual(general.rows)
      if (plan === 'index') for (const name of planned.plans) plans.add(name)
    }
    return general.rows
  }
  fc.assert(
    fc.property(shapes, fc.nat(), (shape, seed) => {
      const store = open()
      try {
        load(store, shape, count, seed)
        const searches = fc.record({
          query: filters(shape),
          sort: sorts(shape, ...UNMODELLED_KEYS),
          size: sizes,
        })
        const byScore = fc.record({ query: scoredQueries(shape), sort: fc.constant(['_score']), size: sizes })
        for (const search of fc.sample(fc.oneof({ weight: 4, arbitrary: searches }, byScore), {
          seed,
          numRuns: searchesEach,
          unbiased: true,
        })) {
          compare(store, search)
          const all = enginePage(store, index, { ...search, size: count, plan: 'general' }).rows
          const from = all[seed % all.length]?.keys
          if (!from) continue
          compare(store, { ...search, after: from })
          compare(store, { ...search, after: from.slice(0, search.sort.length) })
        }
      } finally {
        store.close()
      }
    }),
    seeded(indices),
  )
  return plans
}

test('every plan equals the general plan on small indices', () => {
  expect([...comparePlans(250, 12, 40)].sort()).toEqual(['best-terms', 'general', 'nearest', 'scan', 'walk'])
})

test('every plan equals the general plan on indices with packed blocks', () => {
  expect([...comparePlans(4500, 3, 40)].sort()).toEqual(['best-terms', 'general', 'nearest', 'scan', 'walk'])
})
