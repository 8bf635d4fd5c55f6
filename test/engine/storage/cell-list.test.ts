import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CellList, readCells } from '../../../src/engine/storage/write/cell-list.js'
import { seeded } from '../../property/seeds.js'

const anyCell = fc.oneof(
  fc.constant(null),
  fc.double(),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  fc.string({ unit: 'binary' }),
)

test('cells reach another thread as they were set, in any order, however often the list is used', () => {
  const list = new CellList()
  fc.assert(
    fc.property(fc.array(fc.array(anyCell)), (rows) => {
      for (const row of rows) {
        const start = list.addRow(row.length)
        for (const [at, cell] of [...row.entries()].reverse()) if (cell !== null) list.set(start + at, cell)
      }
      expect(readCells(structuredClone(list.take()))).toEqual(rows.flat())
    }),
    seeded(200),
  )
})

test('an integer beyond 64 bits, as the version after the highest is, does not wrap around', () => {
  const list = new CellList()
  expect(() => list.set(list.addRow(1), 2n ** 63n)).toThrow('does not fit in 64 bits')
})
