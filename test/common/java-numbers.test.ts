import fc from 'fast-check'
import { expect, test } from 'vitest'
import { floatText } from '../../src/common/java-numbers.js'

function byToPrecision(float) {
  const candidates = [6, 7, 8, 9].map((digits) => Number(float.toPrecision(digits)))
  return candidates.find((short) => Math.fround(short) === float)
}

test('a float is shown with the fewest digits that give it back', () => {
  const nearPowers = fc
    .tuple(fc.integer({ min: -9, max: 12 }), fc.integer({ min: -4, max: 4 }))
    .map(([exponent, steps]) => 10 ** exponent * (1 + steps * 2 ** -24))
  const anywhere = fc
    .tuple(fc.integer({ min: 1, max: 2 ** 24 }), fc.integer({ min: -50, max: 20 }))
    .map(([digits, exponent]) => digits * 2 ** exponent)
  const floats = fc.tuple(fc.oneof(nearPowers, anywhere), fc.constantFrom(1, -1))
  fc.assert(
    fc.property(floats, ([size, sign]) => {
      const float = Math.fround(sign * size)
      expect(Number(floatText(float))).toBe(byToPrecision(float))
    }),
    { seed: 1, numRuns: 5000 },
  )
})
