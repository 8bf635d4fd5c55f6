import { expect, test } from 'vitest'
import { failure, withField } from '../mapping/fixture.js'

test.each(['integer_range', 'long_range', 'float_range', 'double_range'])(
  '%s answers each relation',
  (type) => {
    const index = withField(
      { type },
      '{"gte": -5, "lte": 5}',
      '{"gt": 5, "lt": 9}',
      '{"lte": 0}',
      '{}',
      'null',
    )
    const find = (f) => index.find({ range: { f } })
    expect(find({ gte: 5, lte: 5 })).toEqual([0, 3])
    expect(find({ gt: 5 })).toEqual([1, 3])
    expect(find({ gte: -5, lt: 9, relation: 'within' })).toEqual([0, 1])
    expect(find({ gte: -6, lte: 0, relation: 'CONTAINS' })).toEqual([2, 3])
    expect(find({ gt: 1, lt: 1 })).toEqual([])
    expect(index.find({ terms: { f: [-100, 7] } })).toEqual([1, 2, 3])
    expect(index.find({ exists: { field: 'f' } })).toEqual([0, 1, 2, 3])
    expect(failure(() => find({ gte: 2, lte: 1 }))).toContain(
      '`from` value (2) is greater than `to` value (1)',
    )
  },
)

test("a date range reads its format, and rounds a query's bounds as a date does", () => {
  const index = withField(
    { type: 'date_range', format: 'yyyy-MM-dd' },
    '{"gte": "2030-01-10", "lt": "2030-01-01||+1M"}',
  )
  expect(index.find({ term: { f: '2030-01-31' } })).toEqual([0])
  expect(index.find({ range: { f: { gte: '2030-02-01' } } })).toEqual([])
  expect(
    index.find({ range: { f: { gte: '2030', lte: '2030||/y', format: 'yyyy', relation: 'within' } } }),
  ).toEqual([0])
})

test('an address range may be a block', () => {
  const index = withField({ type: 'ip_range' }, '"10.0.0.0/8"', '{"gt": "10.255.255.255", "lte": "11.0.0.9"}')
  expect(index.find({ term: { f: '10.255.255.255' } })).toEqual([0])
  expect(index.find({ term: { f: '11.0.0.0' } })).toEqual([1])
})

test('fields shows the ends as they were named', () => {
  const [hit] = withField({ type: 'long_range' }, '{"gt": "1", "lte": 4}').hits({ fields: ['f'] })
  expect(hit.fields).toEqual({ f: [{ gt: 1, lte: 4 }] })
})

test.each([
  ['5', 'expected an object'],
  ['{"from": 1}', 'unknown parameter [from]'],
  ['{"gt": 1, "lt": 2}', 'min value is greater than max value'],
  ['{"gte": "x"}', 'For input string: "x"'],
])('the range %s is refused', (value, reason) => {
  expect(failure(() => withField({ type: 'integer_range' }, value))).toContain(reason)
})

test('a range has no order', () => {
  expect(failure(() => withField({ type: 'long_range' }).hits({ sort: 'f' }))).toContain(
    "can't sort on binary field",
  )
})
