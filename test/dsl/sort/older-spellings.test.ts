import { describe, expect, test } from 'vitest'
import { Sorter } from './support.js'

function hotels(options = {}): Sorter {
  return new Sorter(options).load(
    'hotels',
    { n: 'long', spot: 'geo_point', room: { type: 'nested', properties: { rate: { type: 'long' } } } },
    {
      a: {
        n: [1, 9],
        spot: [
          [1, 0],
          [9, 0],
        ],
        room: [{ rate: 5 }, { rate: 80 }],
      },
      b: { n: 5, spot: [5, 0], room: { rate: 60 } },
    },
  )
}

const filter = { range: { 'room.rate': { gt: 10 } } }
const script = { type: 'number', script: "doc['n'].value" }

describe.each([
  {
    older: { n: { reverse: true } },
    current: { n: 'desc' },
    advice: '"order": "desc"',
    refusal: '[field_sort] unknown field [reverse]',
  },
  {
    older: { n: { reverse: true, order: 'asc' } },
    current: 'n',
    advice: '"order"',
    refusal: '[field_sort] unknown field [reverse]',
  },
  {
    older: { _score: { reverse: true } },
    current: { _score: 'asc' },
    advice: '"order": "asc"',
    refusal: '[_score] unknown field [reverse]',
  },
  {
    older: { ghost: { ignore_unmapped: true } },
    current: { ghost: { unmapped_type: 'long' } },
    advice: '"unmapped_type": "long"',
    refusal: '[field_sort] unknown field [ignore_unmapped]',
  },
  {
    older: { 'room.rate': { nested_path: 'room' } },
    current: { 'room.rate': { nested: { path: 'room' } } },
    advice: '"nested": {"path"',
    refusal: '[field_sort] unknown field [nested_path]',
  },
  {
    older: { 'room.rate': { nested_filter: filter } },
    current: { 'room.rate': { nested: { path: 'room', filter } } },
    advice: '"filter"',
    refusal: '[field_sort] unknown field [nested_filter]',
  },
  {
    older: { _geo_distance: { spot: [0, 0], sort_mode: 'max' } },
    current: { _geo_distance: { spot: [0, 0], mode: 'max' } },
    advice: '"mode": "max"',
    refusal: 'Trying to reset fieldName to [sort_mode]',
  },
  {
    older: { _geo_distance: { spot: [0, 0], order: 'asc', reverse: true } },
    current: { _geo_distance: { spot: [0, 0], order: 'desc' } },
    advice: '"order": "desc"',
    refusal: '[_geo_distance] does not support [reverse]',
  },
  {
    older: { _script: { type: 'number', script: "doc['n'].value * k", params: { k: -1 } } },
    current: { _script: { type: 'number', script: "-doc['n'].value" } },
    advice: '"script": {"source"',
    refusal: '[_script] unknown field [params]',
  },
  {
    older: { _script: { ...script, nested_filter: filter } },
    current: { _script: script },
    advice: '"filter"',
    refusal: '[_script] unknown field [nested_filter]',
  },
])('$older', ({ older, current, advice, refusal }) => {
  test("sorts as today's spelling does, and gives that in a warning", () => {
    const sorter = hotels()
    const expected = sorter.hits(current)
    expect(sorter.warnings).toEqual([])
    expect(sorter.hits(older)).toEqual(expected)
    expect(sorter.warnings).toEqual([expect.stringContaining(advice)])
  })

  test('is refused in strict mode', () => {
    expect(hotels({ strict: true }).refusal(older)).toContain(refusal)
  })
})

test('nested cannot be mixed with its older spelling', () => {
  expect(hotels().refusal({ 'room.rate': { nested: { path: 'room' }, nested_filter: filter } })).toContain(
    'Setting both nested_path/nested_filter and nested not allowed',
  )
})
