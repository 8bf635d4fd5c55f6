import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { sql } from 'kysely'
import { expect, test } from 'vitest'
import { Connection } from '../../src/engine/storage/sqlite/connection.js'
import { open, type Store } from '../../src/index.js'
import { bundle } from '../support/bundle.js'
import { times } from '../support/lists.js'
import { output, testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'
import { NEXT_FORMAT, RAISES } from './next-format.js'
import { product, products, SHOP } from './product.js'
import { STEPS, type StepKind } from './steps.js'
import { CLI, closedStore, delays, fileOf, isUnfinished, killed, withDatabase } from './support.js'

const writer = bundle('test/faults/programs/writer.ts')
const importer = bundle('test/faults/programs/importer.ts')
const migrator = bundle('test/faults/programs/migrator.ts')

const createShop = (store: Store): unknown => store.indices.create({ index: 'shop', ...SHOP })

function contents(store: Store): unknown {
  const hits = [...store.scan({ version: true, sort: ['_index', '_doc'] })]
  return [
    store.indices.getMapping(),
    store.indices.getAlias(),
    hits.map((hit) => [hit._index, hit._id, hit._version, hit._source]),
  ]
}

test.each(Object.keys(STEPS) as StepKind[])('a kill among %s loses none that returned', async (kind) => {
  const dir = closedStore(createShop)
  const unharmed = testStore()
  createShop(unharmed)
  let step = 0
  for (const delay of delays(4, 40)) {
    const returned = await killed([writer, dir, kind, String(step)], '\n', delay)
    for (const _ of returned) STEPS[kind](unharmed, step++)

    const store = open(dir)
    // The step that was under way may have been completed.
    if (!isDeepStrictEqual(contents(store), contents(unharmed))) STEPS[kind](unharmed, step++)
    expect(contents(store)).toEqual(contents(unharmed))
    expect(store.check().ok).toBe(true)
    store.close()
  }
})

const ROWS = 5000

/** The store holds the first `count` products, whichever way it is asked. */
function expectProducts(store: Store, count: number): void {
  const top = times(count, (n) => String(count - 1 - n))
  const ids = (request: object): unknown[] => store.search(request).hits.hits.map((hit) => hit._id)
  expect(ids({ sort: 'n:desc' })).toEqual(top.slice(0, 10))
  expect(ids({ sort: { 'offers.price': { order: 'desc', nested: { path: 'offers' } } } })).toEqual(
    top.slice(0, 10),
  )
  expect(ids({ query: { term: { tags: 't0' } }, sort: 'sizes:desc' })).toEqual(
    top.filter((id) => Number(id) % 7 === 0).slice(0, 10),
  )
  expect(ids({ query: { match: { name: `item number${count - 1}` } }, size: 1 })).toEqual(top.slice(0, 1))
  expect(store.count({ query: { match: { name: 'item' } } }).count).toBe(count)
}

function writeProducts(): string {
  const file = join(testFolder(), 'products.ndjson')
  // Large enough for the import to build its indexes last.
  const lines = times(ROWS, (n) => JSON.stringify(product(n)).padEnd(500))
  writeFileSync(file, lines.join('\n'))
  return file
}

test.each([
  ['storing', 'storing', 20],
  ['building its indexes', 'indexing', 30],
])(
  'an import killed while %s is searched rightly, and the next open finishes it',
  async (_, signal, wait) => {
    const file = writeProducts()
    for (const delay of delays(1, wait)) {
      const dir = closedStore((store) => {
        createShop(store)
        store.bulk({ index: 'shop', operations: products(0, 1) })
      })
      await killed([importer, dir, file], signal, delay)
      const wasUnfinished = isUnfinished(dir)

      const reader = testStore({ readonly: true }, dir)
      const { count } = reader.count()
      if (signal === 'indexing') expect(count).toBe(ROWS)
      expectProducts(reader, count)
      expect(isUnfinished(dir)).toBe(wasUnfinished)

      const args = [CLI, 'search', 'shop', '--data', dir, '--sort', 'n:desc', '--size', '1', '--json']
      expect(await output(process.execPath, args)).toContain(`number${count - 1}"`)
      expect(isUnfinished(dir)).toBe(false)
      expectProducts(reader, count)
      expect(reader.check().ok).toBe(true)
    }
  },
)

test('a killed migration has happened wholly or not at all', async () => {
  for (const delay of delays(3, 100)) {
    const dir = closedStore((store) => store.bulk({ index: 'shop', operations: products(0, 1000) }))
    const path = fileOf(dir, 'shop')
    await killed([migrator, path], 'migrating', delay)
    const found = withDatabase(path, (file) =>
      file.prepare('select distinct user_version, version from pragma_user_version, roots').raw().all(),
    )
    const formats = NEXT_FORMAT.migrations.length
    expect([[[formats - 1, 1]], [[formats, 1 + RAISES]]]).toContainEqual(found)

    const upgraded = new Connection(path, NEXT_FORMAT, {})
    expect(upgraded.rows(sql`select version, count(*) from roots group by 1`)).toEqual([
      [BigInt(1 + RAISES), 1000n],
    ])
    upgraded.close()
  }
})
