import { expect, test } from 'vitest'
import { digitHasher, hashText, mix64, murmur3 } from '../../src/common/hashing.js'

test('murmur3 gives the hashes of Lucene', () => {
  const hashes = ['', 'a', 'oak', 'tree', 'hello wörld'].map((text) => murmur3(Buffer.from(text), 31))
  expect(hashes).toEqual([1257683291, -907202041, 1766009291, 1264588495, -1770615908])
})

test('mix64 wraps around as a long does', () => {
  expect([mix64(1n), mix64(-7n)]).toEqual([-2508561340476696217n, -7502178798853768546n])
})

test('a number hashes as its digits do', () => {
  const hash = digitHasher(7)
  const numbers = [0, 9, 10, 9999, 10_000, 10_001, 120_034, 99_999_999, 100_000_000, 2 ** 31 - 1]
  expect(numbers.map(hash)).toEqual(numbers.map((number) => hashText(String(number), 7)))
})
