import { chmodSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { IndexFile } from '../../src/engine/storage/index-file.js'
import type { Store } from '../../src/index.js'
import { bundle } from '../support/bundle.js'
import { nodeUnder, output } from '../support/programs.js'
import { failure, testStore } from '../support/store.js'
import { products } from './product.js'
import { CLI, closedStore, digest, fileOf, isUnfinished, withDatabase } from './support.js'

const hindered = bundle('test/faults/programs/hindered.ts')

const fillShop = (store: Store): unknown => store.bulk({ index: 'shop', operations: products(0, 200) })

describe.skipIf(process.platform === 'win32')('a store that cannot be written to', () => {
  // Past the limit on a file's size, a write fails in Node as it does on a full disk.
  test('a full disk refuses whole writes, and the store goes on once there is room', async () => {
    const dir = closedStore(fillShop)
    const { stored, ...outcomes } = JSON.parse(await nodeUnder('-f 1500', [hindered, dir, 'full']))
    const full = expect.stringMatching(/^507 .*the disk is full/)
    expect(outcomes).toEqual({ bulk: full, index: full, count: stored })

    const store = testStore({}, dir)
    expect(store.count().count).toBe(stored)
    expect(store.check().ok).toBe(true)
    expect(store.bulk({ index: 'shop', operations: products(stored, 100) }).errors).toBe(false)
  })

  test('a load that there is no room to finish can be searched, and is finished later', async () => {
    const dir = closedStore((store) => store.bulk({ index: 'shop', operations: products(0, 2000) }))
    const file = IndexFile.open(fileOf(dir, 'shop'), {})
    file.write((writer) => writer.deferIndexes())
    file.close()

    const search = [CLI, 'search', 'shop', '--data', dir, '--sort', 'n:desc', '--size', '1', '--json']
    expect(await nodeUnder('-f 100', search)).toContain('number1999')
    expect(isUnfinished(dir)).toBe(true)
    expect(testStore({}, dir).check().ok).toBe(true)
    expect(isUnfinished(dir)).toBe(false)
  })

  test('a read-only folder refuses writes, is searched with [readonly], and stays as it is', async () => {
    const dir = closedStore(fillShop)
    const files = (): string[][] => readdirSync(dir).map((file) => [file, digest(join(dir, file))])
    const before = files()
    for (const file of readdirSync(dir)) chmodSync(join(dir, file), 0o444)
    chmodSync(dir, 0o555)
    const printed = await output(process.execPath, [hindered, dir, 'read-only']).finally(() =>
      chmodSync(dir, 0o755),
    )

    const refused = expect.stringMatching(/^403 .*read-only/)
    expect(JSON.parse(printed)).toEqual({ index: refused, create: refused, delete: refused, count: 200 })
    expect(files()).toEqual(before)
  })
})

function replaceByForeign(path: string): void {
  rmSync(path)
  withDatabase(path, (file) => file.exec('create table theirs (n); insert into theirs values (1)'))
}

const HARMS: [string, (path: string) => unknown, RegExp][] = [
  ['an empty file', (path) => truncateSync(path, 0), /is empty or truncated/],
  [
    'a file cut within its header',
    (path) => truncateSync(path, 50),
    /is damaged or truncated|is not a SQLite file/,
  ],
  ['a file cut in half', (path) => truncateSync(path, statSync(path).size / 2), /is damaged or truncated/],
  ['a file of noise', (path) => writeFileSync(path, readFileSync(path).reverse()), /is not a SQLite file/],
  ["someone else's SQLite file", replaceByForeign, /is not a sortlite \w+ file/],
  [
    'a newer format',
    (path) => withDatabase(path, (file) => file.pragma('user_version = 99')),
    /has format 99.*upgrade sortlite/,
  ],
]

test.each(HARMS)('%s is named and left as it is, and other indices go on', (_, harm, message) => {
  const dir = closedStore((store) => {
    fillShop(store)
    store.index({ index: 'good', document: {} })
  })
  const path = fileOf(dir, 'shop')
  harm(path)
  const before = digest(path)

  const store = testStore({}, dir)
  for (const call of [
    () => store.search({ index: 'shop' }),
    () => store.index({ index: 'shop', document: {} }),
    () => store.indices.putMapping({ index: 'shop', properties: {} }),
    () => store.compact({ index: 'shop' }),
  ]) {
    expect(failure(call).message).toMatch(message)
    expect(failure(call).message).toContain(path)
  }
  store.index({ index: 'good', document: {} })
  expect(store.search()).toMatchObject({ _shards: { failed: 1 }, hits: { total: { value: 2 } } })
  expect(store.check({ repair: true }).indices.map(({ problems }) => problems)).toEqual([
    [],
    [expect.stringMatching(message)],
  ])
  store.close()
  expect(digest(path)).toBe(before)
})

test.each(HARMS)('%s as the catalog is named and left as it is', (_, harm, message) => {
  const dir = closedStore((store) => store.indices.create({ index: 'shop', aliases: { current: {} } }))
  const path = fileOf(dir, '_catalog')
  harm(path)
  const before = digest(path)

  const store = testStore({}, dir)
  expect(failure(() => store.search({ index: 'current' })).message).toMatch(message)
  expect(store.count({ index: 'shop' }).count).toBe(0)
  expect(store.check()).toMatchObject({ ok: false, catalog: [expect.stringMatching(message)] })
  store.close()
  expect(digest(path)).toBe(before)
})
