import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'kysely'
import { expect, test } from 'vitest'
import { INDEX_FORMAT } from '../../src/engine/storage/index-file.js'
import { Connection } from '../../src/engine/storage/sqlite/connection.js'
import type { Store } from '../../src/index.js'
import { testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'
import { products } from './product.js'
import { closedStore, fileOf } from './support.js'

function halfDeleted(): Store {
  const store = testStore({ durability: 'off' }, testFolder())
  store.bulk({ index: 'shop', operations: products(0, 1000) })
  store.deleteByQuery({ index: 'shop', query: { range: { n: { gte: 500 } } } })
  return store
}

const bytesIn = (dir: string): number =>
  readdirSync(dir).reduce(
    (sum, file) => sum + (file.endsWith('-shm') ? 0 : statSync(join(dir, file)).size),
    0,
  )

test('compact gives the space back while the store is open, and reports what the disk holds', () => {
  const store = halfDeleted()
  const before = bytesIn(store.dir)
  const [sizes] = store.compact().indices
  expect(sizes).toEqual({ index: 'shop', bytes_before: before, bytes_after: bytesIn(store.dir) })
  expect(statSync(`${fileOf(store.dir, 'shop')}-wal`).size).toBe(0)
  expect(bytesIn(store.dir)).toBeLessThan(before)
})

test('compact leaves the log to a point in time that needs it, and counts it', () => {
  const store = halfDeleted()
  const { id } = store.openPointInTime({ index: 'shop', keep_alive: '1m' })
  expect(store.compact().indices[0]?.bytes_after).toBe(bytesIn(store.dir))
  expect(store.search({ pit: { id } }).hits.total).toMatchObject({ value: 500 })
})

test.each([
  ['full', [1n, 1n]],
  ['normal', [0n, 1n]],
  ['off', [0n, 0n]],
] as const)('durability [%s] asks macOS to flush the drive as far as it promises', (durability, expected) => {
  const dir = closedStore((store) => store.indices.create({ index: 'shop' }))
  const connection = new Connection(fileOf(dir, 'shop'), INDEX_FORMAT, { durability })
  expect(connection.row(sql`select * from pragma_fullfsync, pragma_checkpoint_fullfsync`)).toEqual(expected)
  connection.close()
})
