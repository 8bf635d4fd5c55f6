import { expect, test } from 'vitest'
import { bundle } from '../support/bundle.js'
import { output } from '../support/programs.js'
import { testStore } from '../support/store.js'

const sharer = bundle('test/faults/programs/sharer.ts')

test('writers that add fields lose no update, beside a reader and one who recreates an index', async () => {
  const ROUNDS = 40
  const writers = ['a', 'b', 'c']
  const store = testStore()
  store.index({ index: 'shared', id: 'counter', document: { n: 0 } })
  await Promise.all(
    [...writers, 'read', 'recreate'].map((role) =>
      output(process.execPath, [sharer, store.dir, role, `${ROUNDS}`]),
    ),
  )

  const writes = writers.length * ROUNDS
  expect(store.getSource({ index: 'shared', id: 'counter' })).toEqual({ n: writes })
  expect(Object.keys(store.getSource<object>({ index: 'shared', id: 'merged' }))).toHaveLength(writes)
  expect(Object.keys(store.indices.getMapping().shared?.mappings.properties ?? {})).toHaveLength(writes + 1)
  expect(store.check().ok).toBe(true)
})
