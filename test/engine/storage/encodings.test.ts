import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compareValues } from '../../../src/common/values.js'
import { Codebook } from '../../../src/engine/storage/codebook.js'
import { decode, encode, lengthNorm } from '../../../src/engine/storage/encoding.js'
import { packSource, unpackSource } from '../../../src/engine/storage/sources.js'
import { seeded } from '../../property/seeds.js'
import { testStore } from '../../support/store.js'

test('doubles keep their order and their bits as integers', () => {
  fc.assert(
    fc.property(fc.double(), fc.double(), (a, b) => {
      expect(decode('real', encode('real', a))).toBe(a)
      expect(Math.sign(compareValues(encode('real', a), encode('real', b)))).toBe(
        Math.sign(compareValues(a, b)),
      )
    }),
    seeded(2000),
  )
})

test('a length is rounded down as Lucene rounds it', () => {
  expect([0, 23, 39, 40, 41, 42, 57, 100, 1000].map(lengthNorm)).toEqual([0, 23, 39, 40, 40, 42, 56, 96, 984])
})

test('any text comes back from any codebook', () => {
  const texts = fc.oneof(
    fc.json(),
    fc.string({ unit: 'binary' }),
    fc.json().map((text) => text.repeat(300)),
  )
  fc.assert(
    fc.property(fc.array(fc.json()), texts, (samples, text) => {
      const codebooks = [
        Codebook.train([...samples, text, text].map((each) => Buffer.from(each).subarray(0, 500))),
      ]
      expect(unpackSource(packSource(text, codebooks), codebooks, '')).toBe(text)
    }),
    seeded(200),
  )
})

test.each([4093, 4094, 4095, 4096, 4097])(
  'a source of about %i bytes survives, whatever character ends it',
  (length) => {
    const codebooks = [Codebook.train([Buffer.from('x'.repeat(200))])]
    for (const last of ['y', 'é', '€', '😀']) {
      const text = 'x'.repeat(length - 1) + last
      expect(unpackSource(packSource(text, codebooks), codebooks, '')).toBe(text)
    }
  },
)

test('sources written before and after a codebook is learnt come back, and the later ones shrink', () => {
  const store = testStore()
  const documents = Array.from({ length: 1500 }, (_, n) => ({
    serial: n,
    label: `crate ${n % 40}`,
    city: 'Malmö',
  }))
  store.bulk({ index: 'crates', operations: documents.flatMap((document) => [{ index: {} }, document]) })
  expect(store.search({ index: 'crates', size: 1500 }).hits.hits.map((hit) => hit._source)).toEqual(documents)

  const samples = documents.map((document) => Buffer.from(JSON.stringify(document)))
  expect(Codebook.train(samples.slice(0, 500)).encode(samples[1499]).length).toBeLessThan(
    samples[1499].length / 3,
  )
})
