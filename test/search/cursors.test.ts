import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { open, type Sort, type Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'
import { ids, load, numbered } from './support.js'

const FIELDS = { n: { type: 'long' }, x: { type: 'double' }, tag: { type: 'keyword' } } as const

function seats(options = {}): Store {
  const store = testStore(options)
  load(
    store,
    'seats',
    FIELDS,
    numbered(7, (n) => ({ n: n >> 1 })),
  )
  return store
}

describe('search_before', () => {
  test('gives the hits just before the keys, in the normal order', () => {
    const store = seats()
    expect(ids(store.search({ sort: 'n', size: 3, search_before: [3] }))).toEqual(['d3', 'd4', 'd5'])
    expect(ids(store.search({ sort: { n: 'desc' }, size: 2, search_before: [1] }))).toEqual(['d4', 'd5'])
    expect(ids(store.search({ sort: 'n', search_before: [0] }))).toEqual([])
  })

  test('goes with neither search_after nor from', () => {
    const { reason } = failure(() =>
      seats().search({ sort: 'n', search_before: [3], search_after: [1], from: 1 }),
    )
    expect(reason).toContain('[search_after] and [search_before] cannot be used together')
    expect(reason).toContain('[from] parameter must be set to 0 when [search_before] is used')
  })
})

describe('cursor', () => {
  test('resumes inside a tie, even when its hit is gone', () => {
    const store = seats()
    const { cursor } = store.search({ sort: 'n', size: 3, cursor: true })
    expect(cursor).toEqual({ next: expect.stringMatching(/^[\w-]+$/) })
    store.delete({ index: 'seats', id: 'd2' })
    expect(ids(store.search({ sort: 'n', size: 2, cursor: cursor?.next }))).toEqual(['d3', 'd4'])
  })

  test('an empty page still leads back', () => {
    const store = seats()
    const next = store.search({ sort: 'n', size: 6, cursor: true }).cursor?.next
    store.delete({ index: 'seats', id: 'd6' })
    const { cursor } = store.search({ sort: 'n', cursor: next })
    expect(cursor?.next).toBeUndefined()
    expect(ids(store.search({ sort: 'n', size: 2, cursor: cursor?.previous }))).toEqual(['d4', 'd5'])
  })

  test('takes the same sort in another spelling, and no other sort', () => {
    const store = seats()
    const cursor = store.search({ sort: 'n', size: 6, cursor: true }).cursor?.next
    expect(ids(store.search({ sort: [{ n: { order: 'asc' } }], cursor }))).toEqual(['d6'])
    for (const sort of [{ n: 'desc' }, { n: { mode: 'max' } }, 'x', []] satisfies Sort[]) {
      expect(failure(() => store.search({ sort, cursor })).reason).toContain('a different sort')
    }
  })

  test('refuses a token that is none, or whose types no longer fit', () => {
    const store = seats()
    const cursor = store.search({ sort: 'n', size: 1, cursor: true }).cursor?.next ?? ''
    for (const damaged of ['', 'nonsense', cursor.slice(0, -4)]) {
      expect(failure(() => store.search({ sort: 'n', cursor: damaged })).reason).toContain('[cursor] must be')
    }
    load(store, 'words', { n: { type: 'keyword' } }, { w: { n: 'one' } })
    expect(failure(() => store.search({ index: 'words', sort: 'n', cursor })).message).toContain(
      'sort types differ',
    )
  })

  test('strict mode knows neither extension', () => {
    const store = seats({ strict: true })
    expect(failure(() => store.search({ cursor: true })).reason).toBe(
      'Unknown key for a VALUE_BOOLEAN in [cursor].',
    )
    expect(failure(() => store.search({ sort: 'n', search_before: [1] })).type).toBe('parsing_exception')
  })
})

test('pages in either direction, and a scan, add up to the whole list', () => {
  const values = <T>(...choices: T[]): fc.Arbitrary<T[]> =>
    fc.array(fc.constantFrom(...choices), { maxLength: 2 })
  const document = fc.record({
    n: values<number | bigint>(1, 2, 2n ** 62n + 1n),
    x: values(-0, 0, 0.1),
    tag: values('a', 'B', ''),
  })
  const key = fc.oneof(
    fc.constantFrom<Sort>(
      '_score',
      '_doc',
      { _doc: 'desc' },
      { n: { mode: 'avg' } },
      { tag: { collation: {} } },
    ),
    fc
      .tuple(
        fc.constantFrom('n', 'x', 'tag'),
        fc.constantFrom('asc', 'desc'),
        fc.constantFrom('_first', '_last'),
      )
      .map(([name, order, missing]): Sort => ({ [name]: { order, missing } })),
  )
  const indices = fc.array(fc.array(document, { maxLength: 10 }), { minLength: 1, maxLength: 3 })

  fc.assert(
    fc.property(
      indices,
      fc.array(key, { maxLength: 2 }),
      fc.integer({ min: 1, max: 4 }),
      (lists, keys, size) => {
        const store = open()
        try {
          for (const [at, list] of lists.entries()) {
            load(store, `i${at}`, FIELDS, Object.fromEntries(list.map((source, n) => [`${at}-${n}`, source])))
          }
          const sort = keys.flat() as Sort
          const whole = ids(store.search({ sort, size: 100 }))

          let page = store.search({ sort, size, cursor: true })
          const forwards = ids(page)
          while (page.cursor?.next) {
            page = store.search({ sort, size, cursor: page.cursor.next })
            forwards.push(...ids(page))
          }
          const backwards = ids(page)
          while (page.cursor?.previous) {
            page = store.search({ sort, size, cursor: page.cursor.previous })
            backwards.unshift(...ids(page))
          }
          expect(forwards).toEqual(whole)
          expect(backwards).toEqual(whole)
          expect(Array.from(store.scan({ sort, size }), (hit) => hit._id)).toEqual(whole)
        } finally {
          store.close()
        }
      },
    ),
    { seed: 7, numRuns: 40 },
  )
})
