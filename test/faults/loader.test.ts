import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { IndexFile } from '../../src/engine/storage/index-file.js'
import { output } from '../support/programs.js'
import { testStore } from '../support/store.js'
import { products } from './product.js'
import { CLI, closedStore, fileOf, isUnfinished, withDatabase } from './support.js'

function startLoad(): { dir: string; file: IndexFile } {
  const dir = closedStore((store) => store.bulk({ index: 'shop', operations: products(0, 10) }))
  const file = IndexFile.open(fileOf(dir, 'shop'), {})
  file.write((writer) => writer.deferIndexes())
  return { dir, file }
}

test('a load that the first release began as process 1 of a container is finished', () => {
  const { dir, file } = startLoad()
  file.close()
  withDatabase(fileOf(dir, 'shop'), (database) =>
    database.exec("update state set loader = '1 1700000000000'"),
  )
  expect(testStore({}, dir).count().count).toBe(10)
  expect(isUnfinished(dir)).toBe(false)
})

test('a load that is running is left to its process, and leaves no lock behind', async () => {
  const { dir, file } = startLoad()
  await output(process.execPath, [CLI, 'search', 'shop', '--data', dir])
  expect(testStore({}, dir).count().count).toBe(10)
  expect(isUnfinished(dir)).toBe(true)
  file.finishLoad()
  file.close()
  expect(isUnfinished(dir)).toBe(false)
  expect(readdirSync(dir).filter((name) => name.endsWith('-load'))).toEqual([])
})
