import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { describe, expect, test } from 'vitest'
import { open } from '../../src/index.js'
import { testFolder } from '../support/programs.js'
import { failure, testStore } from '../support/store.js'

const databases = (dir: string): string[] =>
  readdirSync(dir)
    .filter((file) => file.endsWith('.sqlite'))
    .sort()
const fileOf = (dir: string, index: string): string =>
  databases(dir).find((file) => file.startsWith(`${index}.`)) ?? ''

function closedStore(...indices: string[]): string {
  const dir = testFolder()
  const store = open(dir, { durability: 'off' })
  for (const index of indices) store.index({ index, id: '1', document: { n: 1 } })
  store.close()
  return dir
}

describe('files', () => {
  test('an index is one file, which opens by itself in another folder', () => {
    const dir = closedStore('shop')
    expect(databases(dir)).toEqual([expect.stringMatching(/^shop\.[0-9a-f]{12}\.sqlite$/)])
    const other = testStore()
    copyFileSync(join(dir, fileOf(dir, 'shop')), join(other.dir, fileOf(dir, 'shop')))
    expect(other.get({ index: 'shop', id: '1' }).found).toBe(true)
  })

  test('awkward names get portable files', () => {
    const names = [
      'con',
      'nul.x',
      '.dot',
      'dot.',
      '\u00e9',
      'e\u0301',
      'ß',
      'ss',
      '%61',
      'a',
      'a\0\n',
      'constructor',
      'é'.repeat(127),
      `${'é'.repeat(127)}x`,
    ]
    const dir = closedStore(...names)
    for (const file of databases(dir)) expect(file).toMatch(/^(?!con\.|nul\.|\.)[a-z0-9%._~-]{1,130}$/)
    expect(Object.keys(testStore({}, dir).indices.getMapping()).sort()).toEqual(names.toSorted())
  })

  test('a file that is not ours is left alone', () => {
    const dir = testFolder()
    writeFileSync(join(dir, 'app.sqlite'), 'theirs')
    const store = testStore({}, dir)
    store.indices.create({ index: 'app' })
    store.indices.delete({ index: 'app' })
    expect(databases(dir)).toEqual(['app.sqlite'])
    expect(readFileSync(join(dir, 'app.sqlite'), 'utf8')).toBe('theirs')
  })

  test('a namesake that was copied in is reported', () => {
    const [dir, other] = [closedStore('shop'), closedStore('shop')]
    copyFileSync(join(other, fileOf(other, 'shop')), join(dir, fileOf(other, 'shop')))
    expect(failure(() => testStore({}, dir).get({ index: 'shop', id: '1' })).reason).toContain(
      'hold the index [shop]',
    )
  })

  test('what a killed creation or deletion leaves is no index, and is swept up', () => {
    const dir = closedStore('shop')
    writeFileSync(join(dir, `${fileOf(dir, 'shop')}.deleted`), '')
    const store = testStore({}, dir)
    expect(store.indices.exists({ index: 'shop' })).toBe(false)
    store.indices.create({ index: 'other' })
    expect(readdirSync(dir).filter((file) => file.startsWith('shop'))).toEqual([])
  })

  test('one bad file does not take the others down', () => {
    const dir = closedStore('bad', 'good')
    writeFileSync(join(dir, fileOf(dir, 'bad')), 'x'.repeat(5000))
    const store = testStore({}, dir)
    expect(store.search()).toMatchObject({
      _shards: { successful: 1, failed: 1 },
      hits: { total: { value: 1 } },
    })
    expect(Object.keys(store.indices.getMapping())).toEqual(['good'])
    expect(failure(() => store.indices.getMapping({ index: 'bad' })).type).toBe('corrupt_index_exception')
    expect(store.cat.indices({ h: 'health' })).toEqual([{ health: 'red' }, { health: 'green' }])
    expect(store.check()).toMatchObject({
      ok: false,
      indices: [{ problems: [expect.stringContaining('not a SQLite file')] }, { problems: [] }],
    })
    store.indices.delete({ index: 'bad' })
    expect(store.cluster.health().status).toBe('green')
  })

  test('more indices than may be open at once', () => {
    const store = testStore()
    store.bulk({
      operations: Array.from({ length: 140 }, (_, n) => [{ index: { _index: `i${n}` } }, { n }]).flat(),
    })
    expect(readdirSync(store.dir).filter((file) => file.endsWith('-wal')).length).toBeLessThanOrEqual(128)
    expect(store.search({ index: 'i*', sort: 'n:desc', size: 2 }).hits.hits.map((hit) => hit._index)).toEqual(
      ['i139', 'i138'],
    )
  })
})

test('two stores on one folder see each change of the other', () => {
  const mine = testStore()
  const theirs = testStore({}, mine.dir)
  mine.index({ index: 'shop', id: '1', document: { n: 1 } })
  expect(mine.indices.exists({ index: 'current' })).toBe(false)

  theirs.indices.delete({ index: 'shop' })
  expect(mine.indices.exists({ index: 'shop' })).toBe(false)
  theirs.indices.create({ index: 'shop', aliases: { current: {} } })
  theirs.index({ index: 'shop', id: '2', document: { n: 'text' } })
  expect(mine.search({ index: 'current' }).hits.hits.map((hit) => hit._id)).toEqual(['2'])

  theirs.indices.deleteAlias({ index: 'shop', name: 'current' })
  expect(mine.indices.exists({ index: 'current' })).toBe(false)
})

describe('open and close', () => {
  test('a throw-away store is gone once closed, and refuses further calls', () => {
    const store = open()
    store.index({ index: 'shop', document: {} })
    store[Symbol.dispose]()
    store.close()
    expect(existsSync(store.dir)).toBe(false)
    expect(failure(() => store.count()).type).toBe('store_closed_exception')
  })

  test('readonly creates nothing and writes nothing', () => {
    const dir = closedStore('shop')
    expect(failure(() => open(join(dir, 'none'), { readonly: true })).reason).toContain(
      'there is no store at',
    )
    const before = readdirSync(dir)
    const store = open(dir, { readonly: true })
    expect(store.count().count).toBe(1)
    expect(failure(() => store.index({ index: 'shop', document: {} })).status).toBe(403)
    expect(failure(() => store.indices.delete({ index: 'shop' })).status).toBe(403)
    store.close()
    expect(readdirSync(dir)).toEqual(before)
  })

  test('bad arguments are refused', () => {
    const dir = closedStore('shop')
    expect(failure(() => open(dir, { readOnly: true } as never)).reason).toContain(
      'unknown option [readOnly]',
    )
    expect(failure(() => open(dir, { durability: 'some' } as never)).reason).toContain('[durability] must be')
    expect(failure(() => open(join(dir, fileOf(dir, 'shop')))).reason).toContain('is a file')
  })
})

describe('maintenance', () => {
  test('check finds what no longer fits the documents, and repairs it', () => {
    const dir = closedStore('shop')
    const database = new Database(join(dir, fileOf(dir, 'shop')))
    database.exec('update state set doc_count = 7')
    database.close()
    const store = testStore({}, dir)
    expect(store.check().ok).toBe(false)
    expect(store.check({ repair: true })).toMatchObject({
      ok: true,
      indices: [{ repaired: [expect.any(String)] }],
    })
    expect(store.count().count).toBe(1)
  })

  test('compact gives space back', () => {
    const store = testStore()
    store.bulk({
      index: 'shop',
      operations: Array.from({ length: 2000 }, (_, n) => [{ index: {} }, { n }]).flat(),
    })
    store.deleteByQuery({ index: 'shop', query: { range: { n: { gt: 0 } } } })
    const [sizes] = store.compact().indices
    expect(sizes?.bytes_after).toBeLessThan(sizes?.bytes_before ?? 0)
    expect(store.count().count).toBe(1)
  })
})
