// A process that reads the files of its own open store loses its POSIX locks on them.
import { cpSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { open, type Store } from '../../src/index.js'
import { bundle } from '../support/bundle.js'
import { output, run, testFolder } from '../support/programs.js'
import { failure, testStore } from '../support/store.js'

const copier = bundle('test/faults/programs/copier.ts')
const visitor = bundle('test/faults/programs/visitor.ts')

async function expectNoLoss(steps: string): Promise<void> {
  const dir = join(testFolder(), 'store')
  const { stdout, stderr } = await run(process.execPath, [copier, dir, visitor, ...steps.split(' ')])
  expect(stderr).toBe('')
  const acknowledged = stdout.trim().split('\n').sort()

  const store = testStore({}, dir)
  expect([...store.scan({ index: 'shop' })].map((hit) => hit._id).sort()).toEqual(acknowledged)
  expect(acknowledged.filter((id) => !store.getScript({ id }).found)).toEqual([])
  expect(store.check().ok).toBe(true)
}

describe.skipIf(process.platform === 'win32')('a process copies the folder of its open store', () => {
  test.each([
    'write write copy other-reads write write close',
    'write write copy other-reads write write kill',
    'write copy other-writes write other-writes write kill',
    'write copy other-reads other-writes-and-dies close',
    'write copy other-reads other-writes-and-dies',
    'write pit copy write other-writes write kill',
  ])('and no write is lost: %s', expectNoLoss)

  test.runIf(process.platform === 'linux').each(['write race kill', 'write race-with-pit kill'])(
    'and no write is lost while others open and close the files: %s',
    expectNoLoss,
  )

  function copiedWithPointInTime(): { store: Store; pinned: () => unknown } {
    const store = testStore({}, testFolder())
    store.index({ index: 'shop', id: '1', document: {} })
    const { id } = store.openPointInTime({ index: 'shop', keep_alive: '1m' })
    store.index({ index: 'shop', id: '2', document: {} })
    cpSync(store.dir, testFolder(), { recursive: true })
    return { store, pinned: () => store.search({ pit: { id } }).hits.hits.map((hit) => hit._id) }
  }

  test('and its point in time goes on while it is alone', async () => {
    const { store, pinned } = copiedWithPointInTime()
    store.index({ index: 'shop', id: '3', document: {} })
    await setTimeout(10)
    expect(pinned()).toEqual(['1'])
    store.close()
    expect(readdirSync(store.dir)).toEqual(['.lock', expect.stringMatching(/^shop.*sqlite$/)])
  })

  test('and sees the writes of another process, which end its point in time with an error', async () => {
    const { store, pinned } = copiedWithPointInTime()
    await output(process.execPath, [visitor, store.dir, '3', 'close'])
    expect(failure(pinned).rootCauses()[0]).toMatchObject({
      type: 'search_context_missing_exception',
      reason: expect.stringContaining('use [store.snapshot] for backups'),
    })
    expect(store.count().count).toBe(3)
  })

  test.each(['its path', 'a symbolic link'])(
    'and a second store, opened by %s, recovers too',
    async (way) => {
      const dir = testFolder()
      const link = join(testFolder(), 'link')
      symlinkSync(dir, link, 'junction')
      const stores = [open(dir), open(way === 'its path' ? dir : link)]
      for (const [at, store] of stores.entries())
        store.index({ index: 'shop', id: `before${at}`, document: {} })
      cpSync(dir, testFolder(), { recursive: true })
      await output(process.execPath, [visitor, dir, 'other', 'close'])
      for (const [at, store] of stores.entries())
        store.index({ index: 'shop', id: `after${at}`, document: {} })
      for (const store of stores) store.close()
      expect(testStore({}, dir).count().count).toBe(5)
    },
  )
})
