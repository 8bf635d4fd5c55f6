// An import on two threads must leave exactly what the same writes leave on one.
import { availableParallelism } from 'node:os'
import fc from 'fast-check'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { sessionOf } from '../../src/api/perform.js'
import { WriterThread } from '../../src/engine/storage/write/writer-thread.js'
import { Loader } from '../../src/files/import/loader.js'
import type { Store } from '../../src/index.js'
import { product, SHOP } from '../faults/product.js'
import { seeded } from '../property/seeds.js'
import { times } from '../support/lists.js'
import { testStore } from '../support/store.js'

afterEach(() => vi.restoreAllMocks())

const MANY_BYTES = 1e9

/** Loads batches of writes into a new store, and calls `between` before each. */
async function load(batches, inputBytes: number, between = (_store: Store, _at: number): unknown => 0) {
  const store = testStore()
  store.indices.create({ index: 'shop', ...SHOP })
  const start = vi.spyOn(WriterThread, 'start')
  const file = () => sessionOf(store).folder.file('shop')
  const loader = new Loader({
    file,
    inputBytes,
    willFinish: true,
    mayGrow: () => true,
    onNewField: async () => {},
  })
  await start.mock.results.at(-1)?.value
  const accounts: unknown[] = []
  const account = ({ results, refusals }) =>
    accounts.push([results, refusals.map(({ error }) => error.reason)])
  try {
    for (const [at, rows] of batches.entries()) {
      await between(store, at)
      await loader.add({ rows, toWrite: (row) => row, carriesOn: true, account })
    }
    await loader.finish(() => {})
  } finally {
    await loader.close()
  }
  expect(store.check().ok).toBe(true)
  const hits = [...store.scan({ index: 'shop', sort: '_doc', version: true, seq_no_primary_term: true })]
  const codebooks = file().read(({ definition }) => definition.codebooks.length)
  return {
    accounts,
    hits,
    codebooks,
    found: store.search({ query: { match: { name: 'item number7' } } }).hits,
  }
}

const put = (id: number, document = product(id)) => ({ kind: 'index', id: String(id), document })

const anyWrite = fc
  .nat(150)
  .chain((id) =>
    fc.oneof(
      { weight: 60, arbitrary: fc.constant(put(id)) },
      fc.constant({ kind: 'delete', id: String(id) }),
      fc.constant({ ...put(id), kind: 'create' }),
      fc.constant(put(id, { n: 'refused' })),
      fc.constant(put(id, { [`field${id % 3}`]: times(id % 4, Number) })),
    ),
  )

describe.skipIf(availableParallelism() < 2)('two threads', () => {
  test('store rewrites, deletes, refusals and new fields as one thread does', async () => {
    const run = vi.spyOn(WriterThread.prototype, 'run')
    const [writes = []] = fc.sample(
      fc.noBias(fc.array(anyWrite, { minLength: 1400, maxLength: 1400 })),
      seeded(1),
    )
    const batches = [[put(0)], ...times(200, (at) => writes.slice(at * 7, at * 7 + 7))]
    expect(await load(batches, MANY_BYTES)).toEqual(await load(batches, 0))
    expect(run.mock.calls.length).toBeGreaterThan(50)
  })

  test('keep the order of the input when another writer comes between', async () => {
    const batches = times(30, (at) => times(5, (n) => put(at * 5 + n)))
    const intrude = (store: Store, at: number) =>
      at % 7 === 3 &&
      store.bulk({ index: 'shop', operations: times(5, (n) => [{ index: {} }, product(-n)]).flat() })
    const { hits } = await load(batches, MANY_BYTES, intrude)
    const ids = hits.map((hit) => hit._id)
    expect(ids.filter((id) => id.length < 20)).toEqual(times(150, String))
    expect(ids).toHaveLength(170)
  })

  test('pack the blocks while the indexes are built', async () => {
    const run = vi.spyOn(WriterThread.prototype, 'run')
    const wide = (id: number) => put(id, { ...product(id), offers: times(999, (price) => ({ price })) })
    const { hits } = await load(
      [[put(0)], ...times(7, (at) => times(10, (n) => wide(at * 9 + n)))],
      MANY_BYTES,
    )
    expect(hits).toHaveLength(64)
    const outputs = await Promise.all(run.mock.results.map(({ value }) => value))
    expect(outputs).toContainEqual(expect.objectContaining({ range: { start: 0, end: 61_440 } }))
  })

  test('learn a codebook on the other thread, which takes the batches after it too', async () => {
    const run = vi.spyOn(WriterThread.prototype, 'run')
    const batches = times(6, (at) => times(300, (n) => put(at * 300 + n)))
    const threaded = await load(batches, MANY_BYTES)
    const outputs = await Promise.all(run.mock.results.map(({ value }) => value))
    expect(outputs).toEqual([0, 0, 0, 0, 0])
    expect(threaded).toEqual({ ...(await load(batches, 0)), codebooks: 1 })
  })

  test('end the import with the error that the other thread meets', async () => {
    const batches = times(10, (at) => [put(at)])
    const drop = (store: Store, at: number) => at === 1 && store.indices.delete({ index: 'shop' })
    await expect(load(batches, MANY_BYTES, drop)).rejects.toMatchObject({ type: 'index_not_found_exception' })
  })
})

test('no thread is started for a file that it cannot open', async () => {
  expect(await WriterThread.start('missing.sqlite', {})).toBeUndefined()
})
