import { expect, test } from 'vitest'
import { Sorter } from './support.js'

const KM_PER_DEGREE = 111.195
const by = (options: object): object => ({ _geo_distance: { spot: [0, 0], unit: 'km', ...options } })

function places(options = {}): Sorter {
  return new Sorter(options).load(
    'places',
    { spot: 'geo_point', n: 'long' },
    {
      far: { spot: [3, 0] },
      none: { n: 1 },
      near: { spot: [1, 0] },
      both: {
        spot: [
          [0.5, 0],
          [4, 0],
        ],
      },
    },
  )
}

test.each([
  [{ order: 'desc' }, 'none both far near'],
  [{ order: 'desc', missing: '_last' }, 'both far near none'],
  [{ missing: '_first' }, 'none both near far'],
  [{ missing: 2 * KM_PER_DEGREE }, 'both near none far'],
  [{ missing: 2 * KM_PER_DEGREE, mode: 'avg' }, 'near none both far'],
])('a document without a point, with %j', (options, expected) => {
  const sorter = places()
  expect(sorter.ids(by(options))).toBe(expected)
  expect(sorter.paged(by(options))).toEqual(sorter.hits(by(options)))
})

test('missing covers an index without the field, and a hit without chosen nested objects', () => {
  const sorter = new Sorter()
    .load(
      'chains',
      { shop: { type: 'nested', properties: { at: { type: 'geo_point' }, open: { type: 'boolean' } } } },
      { shut: { shop: { at: [1, 0], open: false } }, open: { shop: { at: [0, 0], open: true } } },
    )
    .load('other', {}, { plain: {} })
  const nested = { path: 'shop', filter: { term: { 'shop.open': true } } }
  expect(
    sorter.hits({ _geo_distance: { 'shop.at': [0, 0], nested, ignore_unmapped: true, missing: '_first' } }),
  ).toEqual([
    ['shut', '-Infinity'],
    ['plain', '-Infinity'],
    ['open', 0],
  ])
})

test('STRICT refuses an origin out of range, and IGNORE_MALFORMED measures from it', () => {
  const from = (method: string): object => by({ spot: [363, 0], validation_method: method })
  expect(places().refusal(from('STRICT'))).toContain('illegal longitude value [363.0]')
  expect(places().ids(from('IGNORE_MALFORMED'))).toMatch(/^far /)
})

test('a field may be called missing', () => {
  const sorter = new Sorter().load(
    'lost',
    { missing: 'geo_point' },
    { a: { missing: [2, 0] }, b: { missing: [1, 0] } },
  )
  expect(sorter.ids({ _geo_distance: { missing: '0,0' } })).toBe('b a')
})

test.each([
  [by({ colour: 1 }), '[_geo_distance] does not support [colour]'],
  [by({ other: '1,1' }), 'Trying to reset fieldName to [other], already set to [spot].'],
  [by({ spot: [] }), 'needs at least one point'],
  [by({ spot: Array(1025).fill('0,0') }), 'at most [1024] origins'],
  [by({ missing: 'far' }), 'For input string: "far"'],
  [by({ validation_method: 'lax' }), 'but not [lax]'],
  [{ _geo_distance: { order: 'asc' } }, 'fieldName must not be null'],
  [{ _geo_distance: { n: [0, 0] } }, 'field [n] of type [long]'],
])('refusal %#', (sort, reason) => {
  expect(places().refusal(sort)).toContain(reason)
})

test('strict mode takes missing for a second field', () => {
  const sorter = places({ strict: true })
  expect(sorter.refusal(by({ missing: '_last' }))).toContain('Trying to reset fieldName to [missing]')
  expect(sorter.refusal(by({ missing: 5 }))).toContain('[_geo_distance] does not support [missing]')
})
