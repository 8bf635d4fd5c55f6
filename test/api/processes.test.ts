import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { bundle } from '../support/bundle.js'
import { output, testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'

const churn = bundle('test/api/churn.ts')

test('writers create the same indices at once, while another process deletes and recreates one', async () => {
  const dir = testFolder()
  await Promise.all(['a', 'b', 'recreate'].map((role) => output(process.execPath, [churn, dir, role, '30'])))
  const store = testStore({}, dir)
  expect(store.count({ index: 'kept*' })).toMatchObject({ count: 60, _shards: { total: 10, failed: 0 } })
  expect(store.check().ok).toBe(true)
})

test('a process killed among creations and deletions leaves a whole index with its alias, or neither', async () => {
  const dir = testFolder()
  const store = testStore({ durability: 'off' }, dir)
  for (let delay = 0; delay < 4; delay++) {
    const child = spawn(process.execPath, [churn, dir, 'recreate', 'Infinity'], {
      stdio: ['ignore', 'pipe', 'inherit'],
    })
    child.stdout.once('data', () => setTimeout(() => child.kill('SIGKILL'), delay * 7))
    expect(await once(child, 'exit')).toEqual([null, 'SIGKILL'])
    expect(store.indices.exists({ index: 'current' })).toBe(store.indices.exists({ index: 'shop' }))
    expect(store.check().ok).toBe(true)
  }
  store.indices.delete({ index: 'shop', ignore_unavailable: true })
  expect(readdirSync(dir).filter((file) => file.startsWith('shop'))).toEqual([])
})
