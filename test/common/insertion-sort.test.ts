import fc from 'fast-check'
import { expect, test } from 'vitest'
import { insertionSort } from '../../src/common/insertion-sort.js'
import { seeded } from '../property/seeds.js'

test('it sorts as the built-in stable sort does, however many items are in order already', () => {
  const byKey = (a, b) => a.key - b.key
  const items = fc.array(fc.record({ key: fc.nat(9), id: fc.nat() }), { maxLength: 50, size: 'max' })
  fc.assert(
    fc.property(items, items, (first, later) => {
      const all = [...first.toSorted(byKey), ...later]
      const expected = all.toSorted(byKey)
      insertionSort(all, byKey, first.length)
      expect(all).toEqual(expected)
    }),
    seeded(200),
  )
})
