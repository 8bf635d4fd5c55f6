import { beforeAll, describe, expect, test } from 'vitest'
import { bundle } from '../support/bundle.js'
import { nodeUnder } from '../support/programs.js'
import { testStore } from '../support/store.js'
import { EXCESSES } from './excesses.js'

const excess = bundle('test/limits/programs/excess.ts')

describe.skipIf(process.platform === 'win32')(
  'within 384 MB of heap and 30 s of processor time for all',
  () => {
    let outcome: { errors: string[]; documents: number }
    beforeAll(async () => {
      outcome = JSON.parse(await nodeUnder('-t 30', ['--max-old-space-size=384', excess]))
    })

    test.each(EXCESSES.map(([name, , error], at) => [name, error, at] as const))('%s: %s', (_, error, at) => {
      expect(outcome.errors[at]).toContain(error)
    })

    test('nothing of what was refused is stored', () => {
      expect(outcome.documents).toBe(1)
    })
  },
)

test('the costliest wildcard that is allowed ends', () => {
  const store = testStore()
  store.indices.create({ index: 'shop', mappings: { properties: { tag: { type: 'keyword' } } } })
  store.index({ index: 'shop', document: { tag: 'a'.repeat(32_000) } })
  const count = (tag: string): number => store.count({ query: { wildcard: { tag } } }).count
  expect(count(`${'*a'.repeat(499)}*b`)).toBe(0)
  expect(count(`*${'?a'.repeat(498)}b*`)).toBe(0)
  expect(count('*a'.repeat(500))).toBe(1)
})
