import { expect, test } from 'vitest'
import { Sorter } from './support.js'

const zeros = () =>
  new Sorter().load(
    'zeros',
    { d: 'double', f: 'float', kids: { type: 'nested', properties: { d: { type: 'double' } } } },
    { plus: { d: 0, f: 0, kids: { d: 0 } }, minus: { d: [-0, -0], f: [-0, -0], kids: { d: -0 } } },
  )

test.each(['sum', 'avg'])('%s starts from 0.0, so negative zeros tie with zero', (mode) => {
  const sorter = zeros()
  const tied = [
    ['plus', 0],
    ['minus', 0],
  ]
  expect(sorter.hits({ d: { mode } })).toEqual(tied)
  expect(sorter.hits({ f: { mode } })).toEqual(tied)
  expect(sorter.hits({ f: { mode, numeric_type: 'double' } })).toEqual(tied)
  expect(sorter.hits({ 'kids.d': { mode, nested: { path: 'kids' } } })).toEqual(tied)
  const script = { type: 'number', script: "doc['kids.d'].value", mode, nested: { path: 'kids' } }
  expect(sorter.hits({ _script: script })).toEqual(tied)
})

test.each(['min', 'median'])('%s keeps a negative zero', (mode) => {
  expect(zeros().ids({ d: { mode } })).toBe('minus plus')
})
