import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compareText } from '../../../src/common/values.js'
import { codeValues } from '../../../src/engine/storage/blocks/pack.js'
import { seeded } from '../../property/seeds.js'

const texts = fc.string({
  unit: fc.constantFrom('a', 'b', '\0', '\x7f', 'é', 'ü', '\uffee', '😀'),
  maxLength: 4,
})

test('a list of texts finds a value by its bytes as it would by decoding them', () => {
  fc.assert(
    fc.property(fc.array(texts, { minLength: 1 }), texts, (values, sought) => {
      const { dictionary } = codeValues(values, 'text')
      const sorted = [...new Set(values)].sort(compareText)
      expect(dictionary.ceiling(sought)).toBe(
        sorted.filter((text) => compareText(text, sought) < 0).length + 1,
      )
      expect(dictionary.codeOf(sought)).toBe(sorted.indexOf(sought) + 1)
    }),
    seeded(300),
  )
})
