import { expect, test } from 'vitest'
import { Sorter } from './support.js'

const ranking = ['urgent', 'open']

function tickets(options = {}): Sorter {
  return new Sorter(options).load(
    'tickets',
    { status: 'keyword', age: 'long' },
    {
      a: { status: 'done', age: 1 },
      b: { age: 2 },
      c: { status: 'open', age: 3 },
      d: { status: ['urgent', 'blocked'], age: 4 },
      e: { status: 'blocked', age: 5 },
    },
  )
}

test('listed values come first, the others tie, and missing ones are last', () => {
  expect(tickets().paged([{ status: { ranking } }, { age: 'desc' }])).toEqual([
    ['d', 0, 4],
    ['c', 1, 3],
    ['e', 2, 5],
    ['a', 2, 1],
    ['b', null, 2],
  ])
})

test.each([
  [{ order: 'desc' }, 'a d e c b'],
  [{ order: 'desc', mode: 'min' }, 'a e c d b'],
  [{ mode: 'max' }, 'c a d e b'],
  [{ mode: 'avg' }, 'c d a e b'],
  [{ missing: '_first' }, 'b d c a e'],
  [{ missing: 'open' }, 'd b c a e'],
  [{ missing: 'unheard of' }, 'd c a b e'],
  [{ ranking: ['done', 'open', 'done'] }, 'a c d e b'],
  [{ ranking: [] }, 'a c d e b'],
])('with %j', (options, expected) => {
  expect(tickets().ids({ status: { ranking, ...options } })).toBe(expected)
})

test.each([
  [{ type: 'keyword', normalizer: 'lowercase' }, ['x', 'Y', 'z'], ['Z', 'y']],
  ['long', [1, 2n ** 62n + 1n, 3], ['3', 2n ** 62n + 1n]],
  ['float', [0.1, 0.2, 0.3], [0.3, 0.2]],
  ['date', ['2030-01-01', '2030-01-02T10:00:00Z', '2030-01-03'], ['2030-01-03T00:00:00.000Z', '2030-01-02']],
  ['ip', ['::1', '10.1.2.3', '10.0.0.1'], ['10.0.0.1', '10.0.0.0/8']],
])('a listed value is read as a term query on %j reads it', (type, [a, b, c], list) => {
  const sorter = new Sorter().load('values', { v: type }, { a: { v: a }, b: { v: b }, c: { v: c } })
  expect(sorter.hits({ v: { ranking: list } })).toEqual([
    ['c', 0],
    ['b', 1],
    ['a', 2],
  ])
})

test('ranks ids without any setting, and indices by name', () => {
  const sorter = tickets().load('archive', {}, { z: {} })
  expect(sorter.ids({ _id: { ranking: ['e', 'nobody', 'b'] } })).toBe('e b z a c d')
  expect(
    sorter.ids([{ _index: { ranking: ['tickets'] } }, { age: { order: 'desc', unmapped_type: 'long' } }]),
  ).toBe('e d c b a z')
})

test('pools nested objects, and merges indices whose types differ', () => {
  const fields = (type: string): Record<string, object> => ({
    box: { type: 'nested', properties: { size: { type }, sold: { type: 'boolean' } } },
  })
  const sorter = new Sorter()
    .load('one', fields('keyword'), { a: { box: [{ size: '40', sold: true }, { size: '7' }] }, b: {} })
    .load('two', fields('long'), { c: { box: [{ size: 7 }, { size: 38 }] }, d: { box: { size: 40 } } })
  const nested = { path: 'box', filter: { bool: { must_not: { term: { 'box.sold': true } } } } }
  expect(sorter.paged({ 'box.size': { ranking: [40, 38], nested } })).toEqual([
    ['d', 0],
    ['c', 1],
    ['a', 2],
    ['b', null],
  ])
})

test.each([
  [{ status: { ranking: 'open' } }, "ranking doesn't support values of type: VALUE_STRING"],
  [{ status: { ranking: [null] } }, 'must list strings, numbers or booleans'],
  [{ status: { ranking, collation: {} } }, '[ranking] cannot be combined with [collation]'],
  [{ age: { ranking } }, 'urgent'],
  [{ age: { ranking: Array(65_537).fill(1) } }, 'at most [65536] values'],
])('refusal %#', (sort, reason) => {
  expect(tickets().refusal(sort)).toContain(reason)
})

test('strict mode does not know it', () => {
  expect(tickets({ strict: true }).refusal({ status: { ranking } })).toContain(
    '[field_sort] unknown field [ranking]',
  )
})
