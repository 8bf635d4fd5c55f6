import { expect, test } from 'vitest'
import { Sorter } from './support.js'

const N_OR_NULL = "if (doc['n'].size() == 0) return null; return doc['n'].value"

function numbers(options = {}): Sorter {
  return new Sorter(options).load(
    'numbers',
    { n: 'long' },
    { a: { n: 2n ** 60n + 1n }, b: {}, c: { n: 2n ** 60n }, d: { n: 1 } },
  )
}

test('a long script tells apart what a number script ties', () => {
  const sorter = numbers()
  expect(sorter.ids({ _script: { type: 'number', script: N_OR_NULL, missing: '_last' } })).toBe('d a c b')
  expect(sorter.paged({ _script: { type: 'long', script: N_OR_NULL, missing: '_last' } })).toEqual([
    ['d', 1],
    ['c', '1152921504606846976'],
    ['a', '1152921504606846977'],
    ['b', '9223372036854775807'],
  ])
})

test.each([
  [{ type: 'number', order: 'desc', missing: '_last' }, 'a c d b'],
  [{ type: 'long', missing: '_first' }, 'b d c a'],
  [{ type: 'long', missing: 2 }, 'd b c a'],
  [{ type: 'string', order: 'desc', missing: '_first' }, 'b a c d'],
  [{ type: 'version', missing: '2.0' }, 'd b c a'],
])('null is missing with %j', (options, expected) => {
  const script = ['string', 'version'].includes(options.type) ? `${N_OR_NULL} + ''` : N_OR_NULL
  expect(numbers().ids({ _script: { script, ...options } })).toBe(expected)
})

test('without missing, null is an error', () => {
  expect(numbers().refusal({ _script: { type: 'number', script: N_OR_NULL } })).toContain('script_exception')
})

test('the mode leaves out nested objects that give null, across indices', () => {
  const fields = { part: { type: 'nested', properties: { n: { type: 'long' } } } }
  const sorter = new Sorter()
    .load('one', fields, { a: { part: [{ n: 4 }, {}, { n: 7 }] }, b: { part: [{}] } })
    .load('two', fields, { c: { part: { n: 5 } }, d: {} })
  const script = N_OR_NULL.replaceAll("'n'", "'part.n'")
  expect(
    sorter.hits({ _script: { type: 'long', script, nested: { path: 'part' }, mode: 'avg', missing: 0 } }),
  ).toEqual([
    ['b', 0],
    ['d', 0],
    ['c', 5],
    ['a', 6],
  ])
})

test('versions', () => {
  const versions = [
    '1',
    '1.9',
    '1.10-1',
    '1.10-rc',
    '1.10-rc.2',
    '1.10-rc.11',
    '1.10-rc.x',
    '1.10',
    '1.10+b5',
    '1.10.0',
    '10',
    '',
    '01.2',
    '1..2',
    'v1',
  ]
  const sorter = new Sorter().load(
    'releases',
    { v: 'keyword' },
    Object.fromEntries(versions.toReversed().map((v) => [`v${v}`, { v }])),
  )
  expect(sorter.paged({ _script: { type: 'version', script: "doc['v'].value" } }).map(([, v]) => v)).toEqual(
    versions,
  )
})

test('strict mode knows neither long nor missing', () => {
  const sorter = numbers({ strict: true })
  expect(sorter.refusal({ _script: { type: 'long', script: '1' } })).toContain(
    'Unknown ScriptSortType [long]',
  )
  expect(sorter.refusal({ _script: { type: 'number', script: '1', missing: 0 } })).toContain(
    '[_script] unknown field [missing]',
  )
})
