// What the first release left behind: stores in format 1, cursors, and processes that are still running.
import { cpSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { expect, onTestFinished, test } from 'vitest'
import { IndexFile } from '../../../src/engine/storage/index-file.js'
import { open, openCopy, type Store } from '../../../src/index.js'
import { CLI, digest, fileOf, withDatabase } from '../../faults/support.js'
import { CHECKOUT, run, testFolder } from '../../support/programs.js'
import { failure, testStore } from '../../support/store.js'

const index = 'every-type'

function oldStore(): string {
  const dir = testFolder()
  cpSync(join(CHECKOUT, 'test/fixtures/format-1'), dir, { recursive: true })
  return dir
}

const formatAndBlocks = (dir: string): unknown =>
  withDatabase(fileOf(dir, index), (file) =>
    file.prepare('select user_version, packed_blocks from pragma_user_version, state').raw().get(),
  )

/** A filter with a sum as the key is answered from blocks. */
const scanned = (store: Store): unknown[] =>
  store
    .search({
      index,
      query: { range: { byte: { gt: 0 } } },
      sort: { integer: { mode: 'sum' } },
      track_total_hits: true,
    })
    .hits.hits.map((hit) => hit._id)

test('readonly and openCopy answer from format 1 and change no byte of it', () => {
  const dir = oldStore()
  const files = () => readdirSync(dir).map((file) => [file, digest(join(dir, file))])
  const before = files()
  for (const store of [open(dir, { readonly: true }), openCopy(dir), openCopy(dir, { readonly: true })]) {
    expect(scanned(store)).toEqual(['b', 'a'])
    expect([...store.scan({ index })]).toHaveLength(3)
    expect(store.check().ok).toBe(true)
    store.close()
  }
  expect(files()).toEqual(before)
})

test('a readonly store follows a file through its upgrade', () => {
  const dir = oldStore()
  const reader = testStore({ readonly: true }, dir)
  expect(scanned(reader)).toEqual(['b', 'a'])
  const owner = testStore({}, dir)
  owner.index({ index, id: 'new', document: { byte: 1, integer: -9 } })
  owner.delete({ index, id: 'b' })
  expect(scanned(reader)).toEqual(['new', 'a'])
})

test('the CLI says that it upgrades, once', async () => {
  const dir = oldStore()
  const search = () => run(process.execPath, [CLI, 'search', index, '--data', dir, '--json'])
  expect(await search()).toMatchObject({ code: 0, stderr: expect.stringContaining(`Upgrading [${index}]`) })
  expect(formatAndBlocks(dir)).toEqual([2, 2])
  expect(await search()).toMatchObject({ code: 0, stderr: '' })
})

test('an upgrade that stops between two blocks answers rightly, and the next opening goes on', () => {
  const dir = oldStore()
  const stop = (): never => {
    throw new Error('stopped')
  }
  expect(() => IndexFile.open(fileOf(dir, index), {}, stop)).toThrow('stopped')
  expect(formatAndBlocks(dir)).toEqual([2, 1])
  expect(scanned(testStore({ readonly: true }, dir))).toEqual(['b', 'a'])

  const shares: number[] = []
  IndexFile.open(fileOf(dir, index), {}, (_, share) => shares.push(share)).close()
  expect(shares).toEqual([1])
  expect(testStore({}, dir).check().ok).toBe(true)
})

test('a writer of the first release holds up no search, and cannot go on after the upgrade', () => {
  const dir = oldStore()
  const release = new Database(fileOf(dir, index))
  onTestFinished(() => void release.close())
  // Each of its transactions starts by reading this column.
  const readState = release.prepare('select drawn_docs from state')
  release.exec('begin immediate')
  const store = testStore({}, dir)
  expect(scanned(store)).toEqual(['b', 'a'])
  release.exec('commit')

  store.delete({ index, id: 'b' })
  expect(() => readState.get()).toThrow('no such column')
  expect(scanned(store)).toEqual(['a'])
  expect(store.check().ok).toBe(true)
})

test('an open store refuses a file that a later release has upgraded meanwhile', () => {
  const store = testStore({}, oldStore())
  store.count({ index })
  withDatabase(fileOf(store.dir, index), (file) =>
    file.exec('pragma user_version = 3; update state set revision = revision + 1'),
  )
  expect(failure(() => store.index({ index, document: {} })).type).toBe('index_format_too_new_exception')
})

// Each row is a sort, the cursor after its first hit, the second hit, the cursor before that, and the first hit.
test.each([
  [
    ['long'],
    'WyIxOWxvazZ3IiwwLCJldmVyeS10eXBlIiw1LFtbMCwiLTQiXV1d',
    'b',
    'WyIxOWxvazZ3IiwxLCJldmVyeS10eXBlIiw4MjQ4LFtbMCwiNyJdXV0',
    'a',
  ],
  [
    ['_score'],
    'WyI1bWg0M2wiLDAsImV2ZXJ5LXR5cGUiLDUsW1sxLCIxIl1dXQ',
    'b',
    'WyI1bWg0M2wiLDEsImV2ZXJ5LXR5cGUiLDgyNDgsW1sxLCIxIl1dXQ',
    'a',
  ],
  [
    [{ keyword: 'desc' }, { double: 'asc' }],
    'WyIxNXRwOHdwIiwwLCJldmVyeS10eXBlIiw1LFtbMiwiw4VzbmEiXSxbMSwiLTAiXV1d',
    'b',
    'WyIxNXRwOHdwIiwxLCJldmVyeS10eXBlIiw4MjQ4LFtbMiwiYXBhIl0sWzEsIjAiXV1d',
    'a',
  ],
  [
    ['date_nanos'],
    'WyJyNnU0OW0iLDAsImV2ZXJ5LXR5cGUiLDgyNDgsW1swLCIxIl1dXQ',
    'a',
    'WyJyNnU0OW0iLDEsImV2ZXJ5LXR5cGUiLDUsW1swLCIxNzA5MjUxMjAwMDAwMDAwMDAzIl1dXQ',
    'b',
  ],
  [
    ['ip'],
    'WyIxOTcwampuIiwwLCJldmVyeS10eXBlIiw4MjQ4LFtbMiwiMDAwMDAwMDAwMDAwMDAwMDAwMDBmZmZmMGEwMDAwMDEiXV1d',
    'a',
    'WyIxOTcwampuIiwxLCJldmVyeS10eXBlIiw1LFtbMiwiMjAwMTBkYjgwMDAwMDAwMDAwMDAwMDAwMDAwMDAwMDEiXV1d',
    'b',
  ],
  [
    [{ _geo_distance: { geo_point: [2.35, 48.86] } }],
    'WyJxNjA5N3QiLDAsImV2ZXJ5LXR5cGUiLDgyNDgsW1sxLCIwIl1dXQ',
    'a',
    'WyJxNjA5N3QiLDEsImV2ZXJ5LXR5cGUiLDUsW1sxLCIxNTQzNDQzLjUzODE4Njk1MzYiXV1d',
    'b',
  ],
  [
    [{ _script: { type: 'string', script: "'x'" } }],
    'WyJ0NXdudTMiLDAsImV2ZXJ5LXR5cGUiLDUsW1syLCJ4Il1dXQ',
    'b',
    'WyJ0NXdudTMiLDEsImV2ZXJ5LXR5cGUiLDgyNDgsW1syLCJ4Il1dXQ',
    'a',
  ],
  [
    [{ 'nested.n': { mode: 'sum', nested: { path: 'nested' } } }],
    'WyIxNWY1Z2FlIiwwLCJldmVyeS10eXBlIiw4MjQ4LFtbMCwiMiJdXV0',
    'a',
    'WyIxNWY1Z2FlIiwxLCJldmVyeS10eXBlIiw1LFtbMCwiNiJdXV0',
    'b',
  ],
])('cursors of the first release go on, under %j', (sort, next, second, previous, first) => {
  const store = testStore({}, oldStore())
  const hitAt = (cursor: string) => store.search({ index, sort, size: 1, cursor }).hits.hits[0]?._id
  expect([hitAt(next), hitAt(previous)]).toEqual([second, first])
})
