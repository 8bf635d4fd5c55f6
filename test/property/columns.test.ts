// The column engine against the general plan, while the index changes under its cache.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { sessionOf } from '../../src/api/perform.js'
import { countMatches } from '../../src/engine/plan/count.js'
import { countBefore, findTopDocs } from '../../src/engine/plan/top-docs.js'
import { LARGE_BLOCK } from '../../src/engine/storage/blocks/ranges.js'
import { times } from '../support/lists.js'
import { CHECKOUT, testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'
import { createIndex, documents, filters, shapes, sorts, UNMODELLED_KEYS } from './arbitraries.js'
import { compoundQueries } from './compound-queries.js'
import { indexFile, resolved, shown } from './engine.js'
import { seeded } from './seeds.js'

const index = 'things'
const sample = (arbitrary, seed: number, numRuns: number) =>
  fc.sample(arbitrary, { seed, numRuns, unbiased: true })

function searches(shape) {
  const size = fc.constantFrom(1, 3, 10, 100)
  const sort = sorts(shape, ...UNMODELLED_KEYS)
  const byScore = fc.oneof(
    fc.constant(['_score']),
    sort.map((keys) => ['_score', ...keys]),
  )
  return fc.oneof(
    fc.record({ query: filters(shape), sort, size }),
    fc.record({ query: compoundQueries(shape), sort: fc.oneof(sort, byScore, byScore), size }),
  )
}

/** Holds the scan's page, its next page, its total and its positions to the general plan. */
function expectAgreement(store, reader, search, seed: number): void {
  const request = resolved(store, reader, search)
  const all = findTopDocs(reader, { ...request, size: 1e6, plan: 'general' }).rows
  const scan = (more) => findTopDocs(reader, { ...request, ...more, plan: 'scan' }).rows
  const message = shown(search)
  expect(scan({}), message).toEqual(all.slice(0, search.size))
  expect(countMatches(reader, request), message).toBe(all.length)
  expect(countMatches(reader, request, 7), message).toBe(Math.min(all.length, 7))

  for (const upTo of [7, Number.POSITIVE_INFINITY]) {
    const { rows, count = 0 } = findTopDocs(reader, { ...request, total: { upTo }, plan: 'scan' })
    expect([rows, count], message).toEqual([all.slice(0, search.size), Math.min(all.length, upTo)])
  }

  const offset = seed % (all.length + 1)
  expect(scan({ offset }), `${message} at ${offset}`).toEqual(all.slice(offset, offset + search.size))
  const keys = all[offset]?.keys
  if (!keys) return
  expect(scan({ after: keys }), `${message} after ${offset}`).toEqual(
    all.slice(offset + 1, offset + 1 + search.size),
  )
  expect(countBefore(reader, request, keys), message).toBe(offset)
}

function write(store, shape, seed: number, count: number, idOf: (at: number) => number): void {
  const operations = sample(documents(shape), seed, count).flatMap((source, at) => [
    { index: { _id: `${idOf(at)}` } },
    source,
  ])
  expect(store.bulk({ index, operations }).errors).toBe(false)
}

/** Nested objects use up document numbers quickly, which fills a block with few documents. */
function skipNumbers(store, count: number): void {
  store.index({ index, id: 'filler', document: { n: 0, tag: 'p', kids: times(count, () => ({})) } })
  store.delete({ index, id: 'filler' })
}

test.each([
  ['the default cache', {}],
  ['a cache that holds a few columns', { cacheSize: 20_000 }],
  ['no cache', { cacheSize: 0 }],
])('a scan sees every write, and a point in time none, with %s', (_, options) => {
  fc.assert(
    fc.property(shapes, fc.nat(), (shape, first) => {
      const dir = testFolder()
      const store = testStore({ ...options, durability: 'off' }, dir)
      const other = testStore({ durability: 'off' }, dir)
      createIndex(store, index, shape)
      let seed = first + (options.cacheSize ?? 7)
      const changes = [
        () => write(store, shape, seed, 300, (at) => at),
        () => skipNumbers(store, 3000),
        () => write(other, shape, seed, 1, () => 5),
        () => store.deleteByQuery({ index, query: { range: { n: { lt: 60 } } } }),
        () => write(other, shape, seed, 150, (at) => 3 * at),
        () =>
          execFileSync(process.execPath, [
            join(CHECKOUT, 'bin/sortlite.js'),
            'delete',
            index,
            '--id',
            '0',
            '--data',
            dir,
          ]),
        () => other.compact(),
        () => times(7, () => skipNumbers(other, LARGE_BLOCK / 8 + 900)),
        () => write(store, shape, seed, 100, (at) => 7 * at),
      ]
      const snapshots = []
      for (const change of changes) {
        change()
        const file = indexFile(store, index)
        for (const search of sample(searches(shape), seed++, 5)) {
          file.read((reader) => expectAgreement(store, reader, search, seed))
          const earlier = snapshots[seed % snapshots.length]
          if (earlier) expectAgreement(store, earlier.reader, search, seed)
        }
        // A snapshot would keep `compact` waiting.
        if (change === changes[5]) for (const snapshot of snapshots.splice(0)) snapshot.close()
        else snapshots.push(file.snapshot())
      }
      onTestFinished(() => snapshots.forEach(({ close }) => void close()))
      const { bytes, capacity } = sessionOf(store).folder.options.cache
      expect(bytes).toBeLessThanOrEqual(capacity)
      expect(store.check().ok).toBe(true)
    }),
    seeded(1),
  )
})

test('a scan equals the general plan on every kind of clause, once the columns have their orders', () => {
  fc.assert(
    fc.property(shapes, fc.nat(), (shape, seed) => {
      const store = testStore()
      createIndex(store, index, shape)
      write(store, shape, seed, 200, (at) => at)
      skipNumbers(store, 3500)
      write(store, shape, seed + 1, 200, (at) => 2 * at)
      indexFile(store, index).read((reader) => {
        for (const [at, search] of sample(searches(shape), seed, 60).entries())
          expectAgreement(store, reader, search, seed + at)
      })
    }),
    seeded(4),
  )
})

test('an offset far down is found by sampling, also where one key has few values', () => {
  const store = testStore()
  const operations = times(9000, (n) => [{ index: {} }, { n: (n * 7919) % 9001, tier: n % 3 }]).flat()
  store.bulk({ index, operations })
  indexFile(store, index).read((reader) => {
    for (const sort of [['n'], [{ tier: 'desc' }], ['tier', { n: 'desc' }]]) {
      for (const offset of [1025, 4500, 8999, 9000]) {
        expectAgreement(store, reader, { query: { match_all: {} }, sort, size: 3 }, offset)
      }
    }
  })
})

test('a range on the sort field is where a scan starts, unless documents have several values', () => {
  const store = testStore()
  const documentAt = (n: number) => ({
    one: n % 9 ? (n * 37) % 101 : undefined,
    many: [n % 53, n % 97],
    tier: n % 3,
  })
  store.bulk({ index, operations: times(600, (n) => [{ index: {} }, documentAt(n)]).flat() })
  const searches = fc
    .tuple(
      fc.constantFrom('one', 'many'),
      fc.dictionary(fc.constantFrom('gt', 'lte'), fc.nat(101), { minKeys: 1 }),
      fc.record({ order: fc.constantFrom('asc', 'desc'), missing: fc.constantFrom('_first', '_last', 50) }),
      fc.constantFrom('filter', 'must', 'must_not', 'should'),
    )
    .map(([field, bounds, options, occur]) => ({
      query: { bool: { filter: { exists: { field: 'tier' } }, [occur]: { range: { [field]: bounds } } } },
      sort: [{ [field]: options }, { tier: 'desc' }],
      size: 7,
    }))
  indexFile(store, index).read((reader) => {
    fc.assert(
      fc.property(searches, fc.nat(), (search, seed) => expectAgreement(store, reader, search, seed)),
      seeded(60),
    )
  })
})

test('closing a store frees its columns at once', () => {
  const store = testStore()
  store.index({ index, document: { n: 1 } })
  store.search({ index, aggs: { n: { sum: { field: 'n' } } } })
  const { cache } = sessionOf(store).folder.options
  expect(cache.bytes).toBeGreaterThan(0)
  store.close()
  expect(cache.bytes).toBe(0)
})
