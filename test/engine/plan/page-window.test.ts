import { expect, test } from 'vitest'
import { EVERY_ROW } from '../../../src/engine/columns/match/matcher.js'
import { PageWindow } from '../../../src/engine/columns/sort/page-window.js'

test('the window follows every key up to the one that decides, also where that one stays the same', () => {
  const asked = []
  const keyAt = (at: number) => ({
    key: { source: { kind: 'extreme' }, order: 'asc', missing: 'last' },
    best: ({ bests }) => bests[at],
    within({ last }) {
      asked[at] = last
      return EVERY_ROW
    },
  })
  const window = new PageWindow([0, 1, 2, 3].map(keyAt), undefined)
  window.passed = 100
  window.moveTo({ ordinal: 0, bests: [5, 1, 0, 0] }, [5, 1, 7, 9])
  expect(asked).toEqual([5, 1, 7])
  window.moveTo({ ordinal: 1, bests: [4, 3, 0, 0] }, [4, 3, 7, 9])
  expect(asked).toEqual([4, 3, 7])
})
