import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { open, openCopy } from '../../src/index.js'
import { bundle } from '../support/bundle.js'
import { output, run, testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'
import { products } from './product.js'
import { CLI, closedStore, digest, fileOf, withDatabase } from './support.js'

const follower = bundle('test/faults/programs/follower.ts')
const visitor = bundle('test/faults/programs/visitor.ts')

const shop = (): string => closedStore((store) => store.bulk({ index: 'shop', operations: products(0, 3) }))

// Only root can write to a folder that it has made unwritable for the follower.
test.runIf(process.getuid?.() === 0)(
  'a store in a folder that it cannot write follows the owner',
  async () => {
    const dir = shop()
    chmodSync(dir, 0o755)
    const child = spawn(process.execPath, [follower, dir], { stdio: ['pipe', 'pipe', 'inherit'] })
    onTestFinished(() => void child.stdin.end())
    const count = async (): Promise<number> => {
      child.stdin.write('\n')
      return Number(String(await once(child.stdout, 'data')))
    }
    expect(await count()).toBe(3)

    await output(process.execPath, [visitor, dir, 'closed', 'close'])
    expect(await count()).toBe(4)
    await run(process.execPath, [visitor, dir, 'killed', 'kill'])
    expect(await count()).toBe(5)

    const owner = open(dir)
    for (const expected of [6, 7]) {
      owner.index({ index: 'shop', document: {} })
      expect(await count()).toBe(expected)
    }
    owner.close()
    await output(process.execPath, [visitor, dir, 'last', 'close'])
    expect(await count()).toBe(8)
  },
)

test.runIf(process.getuid?.() === 0)('a reader that is never closed removes its copy at exit', async () => {
  const [dir, temporary] = [shop(), testFolder()]
  chmodSync(dir, 0o755)
  chmodSync(temporary, 0o777)
  const child = spawn(process.execPath, [follower, dir], { env: { ...process.env, TMPDIR: temporary } })
  child.stdin.write('\n')
  await once(child.stdout, 'data')
  expect(readdirSync(temporary)).toHaveLength(1)
  child.stdin.end()
  await once(child, 'close')
  expect(readdirSync(temporary)).toEqual([])
})

/** The index of the log holds no data, and every reader writes to it. */
const contents = (dir: string): string[][] =>
  readdirSync(dir).flatMap((file) => (file.endsWith('-shm') ? [] : [[file, digest(join(dir, file))]]))

test.each(['close', 'kill'])(
  'reading changes no byte of a store whose writer ended in a %s',
  async (ending) => {
    const dir = shop()
    await run(process.execPath, [visitor, dir, 'late', ending])
    const before = contents(dir)
    for (const store of [open(dir, { readonly: true }), openCopy(dir)]) {
      expect([...store.scan({ index: 'shop' })]).toHaveLength(4)
      expect(store.getScript({ id: 'late' }).found).toBe(true)
      store.close()
    }
    expect(contents(dir)).toEqual(before)

    // A store that is still open when its process ends is closed for it.
    const args = ['-e', 'require("sortlite").open(process.argv[1], { readonly: true }).count()', dir]
    await output(process.execPath, args)
    expect(contents(dir)).toEqual(before)
  },
)

function pinnedSnapshot(change: (dir: string) => void = () => {}): string {
  const dir = testFolder()
  testStore({}, shop()).snapshot(dir)
  change(dir)
  testStore({ readonly: true }, dir).openPointInTime({ index: 'shop', keep_alive: '5m' })
  return dir
}

test('a point in time on a snapshot holds up no writer', async () => {
  const dir = pinnedSnapshot()
  await output(process.execPath, [visitor, dir, 'new', 'close'])
  expect(testStore({}, dir).count().count).toBe(4)
})

test('a point in time on a snapshot of the first release, which is not in WAL mode, holds up no search', async () => {
  const dir = pinnedSnapshot((dir) =>
    withDatabase(fileOf(dir, 'shop'), (file) => file.pragma('journal_mode = delete')),
  )
  expect(await output(process.execPath, [CLI, 'search', 'shop', '--data', dir, '--json'])).toContain(
    'number2',
  )
})
