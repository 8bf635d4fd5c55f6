import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { importFiles } from '../../src/files.js'
import { testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'
import { rejection, testWorker } from '../support/worker.js'

function file(name: string, text: string): string {
  const path = join(testFolder(), name)
  writeFileSync(path, text)
  return path
}

const manyRows = (): string =>
  file('many.csv', `n\n${Array.from({ length: 100_000 }, (_, n) => n).join('\n')}\n`)

describe.each([
  ['a store', async () => testStore()],
  ['a worker', () => testWorker()],
])('importFiles into %s', (_, openStore) => {
  test('stores the rows, and tells its listeners', async () => {
    const store = await openStore()
    const [notes, phases] = [[] as string[], new Set<string>()]
    const result = await importFiles(store, {
      index: 'shop',
      files: [file('shop.csv', 'name;price\nlamp;20,5\ncup;4,25\n')],
      id: 'name',
      onNote: (note) => notes.push(note),
      onProgress: ({ phase }) => phases.add(phase),
    })
    expect(result).toMatchObject({ stored: 2, notes })
    expect(notes).not.toEqual([])
    expect(phases).toContain('storing')
    const { hits } = await store.search({ index: 'shop', sort: 'price' })
    expect(hits.hits.map(({ _id, sort }) => [_id, sort])).toEqual([
      ['cup', [4.25]],
      ['lamp', [20.5]],
    ])
  })

  test('refuses a misspelt option and a missing file', async () => {
    const store = await openStore()
    const options = { index: 'shop', files: [join(testFolder(), 'none.csv')] }
    expect((await rejection(importFiles(store, { ...options, onProgres() {} } as never))).reason).toContain(
      'unknown option [onProgres]',
    )
    expect((await rejection(importFiles(store, options))).reason).toContain('none.csv')
    expect((await rejection(importFiles(store, undefined as never))).reason).toContain('must be an object')
  })

  test('an aborted `replace` leaves the index as it was', async () => {
    const store = await openStore()
    await store.index({ index: 'shop', document: { n: -1 } })
    const controller = new AbortController()
    const options = {
      index: 'shop',
      files: [manyRows()],
      replace: true,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    }
    expect((await rejection(importFiles(store, options))).reason).toContain('the import was interrupted')
    expect((await store.count({ index: 'shop' })).count).toBe(1)
  })
})

test('a worker answers searches while it imports, and `close` waits for the import', async () => {
  const dir = testFolder()
  const worker = await testWorker({}, dir)
  await worker.index({ index: 'other', document: {} })
  const order: string[] = []
  const imported = importFiles(worker, { index: 'shop', files: [manyRows()] }).then(() =>
    order.push('import'),
  )
  await worker.count({ index: 'other' }).then(() => order.push('count'))
  await Promise.all([worker.close().then(() => order.push('close')), imported])
  expect(order).toEqual(['count', 'import', 'close'])
  expect(testStore({}, dir).count({ index: 'shop' }).count).toBe(100_000)
})

test("a listener's error ends a worker's import, and is what it rejects with", async () => {
  const error = new Error('from the listener')
  const onProgress = () => {
    throw error
  }
  await expect(
    importFiles(await testWorker(), { index: 'shop', files: [manyRows()], onProgress }),
  ).rejects.toBe(error)
})
