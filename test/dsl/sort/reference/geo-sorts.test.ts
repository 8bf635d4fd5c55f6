import { expect, test } from 'vitest'
import { KEYWORD, type Rest, testRest } from './support.js'

/** Every buoy lies on the meridian 45° east, so a distance is a number of degrees. */
function buoys(): Rest {
  const rest = testRest()
  const at = (...lats: number[]): object => ({ sea: 'red', mooring: { spot: lats.map((lat) => [45, lat]) } })
  rest.load(
    'buoys',
    { sea: KEYWORD, mooring: { properties: { spot: { type: 'geo_point' } } } },
    { adrift: { sea: 'red' }, far: at(5), chain: at(1, 2, 9), other: { ...at(0), sea: 'black' } },
  )
  return rest
}

function km(degrees: number): unknown {
  return expect.closeTo((degrees * Math.PI * 6371.0087714) / 180, 3)
}

function from(origin: unknown, options: object = {}): object {
  return {
    sort: [{ _geo_distance: { 'mooring.spot': origin, order: 'asc', unit: 'km', ...options } }],
    query: { term: { sea: 'red' } },
  }
}

test.each([
  ['an array, longitude first', [45, 0]],
  ['an object', { lat: 0, lon: 45 }],
  ['a string, latitude first', '0,45'],
  ['well-known text', 'POINT (45 0)'],
  ['a geohash', 't00000000000'],
])('the origin may be %s', (_, origin) => {
  expect(buoys().order(from(origin)).flat()).toEqual(['chain', km(1), 'far', km(5), 'adrift', 'Infinity'])
})

test.each([
  [{ mode: 'min', distance_type: 'arc', ignore_unmapped: true }, ['chain', km(1), 'far', km(5)]],
  [{ mode: 'max', distance_type: 'plane' }, ['far', km(5), 'chain', km(9)]],
  [{ mode: 'avg' }, ['chain', km(4), 'far', km(5)]],
  [{ mode: 'median' }, ['chain', km(2), 'far', km(5)]],
  [{ order: 'desc' }, ['adrift', 'Infinity', 'chain', km(9)]],
])('%j', (options, expected) => {
  const body = { ...from([45, 0], options), size: 2 }
  expect(buoys().order(body).flat()).toEqual(expected)
})

test('with several origins, the nearest one counts', () => {
  const origins = [0, 5.5].map((lat) => [45, lat])
  expect(buoys().order(from(origins)).flat()).toEqual(['far', km(0.5), 'chain', km(1), 'adrift', 'Infinity'])
})

test('an index without the field fails, unless ignore_unmapped puts it last', () => {
  const rest = buoys()
  rest.load('anchors', { sea: KEYWORD }, { sunk: { sea: 'red' } })
  expect(rest.search(from([45, 0]))._shards).toMatchObject({ successful: 1, failed: 1 })
  const ids = rest.order(from([45, 0], { ignore_unmapped: true })).map(([id]) => id)
  expect(ids).toEqual(['chain', 'far', 'sunk', 'adrift'])
})

test('distances come from the chosen nested children', () => {
  const rest = testRest()
  const mooring = (lat: number, lit: boolean): object => ({ spot: [45, lat], lit })
  rest.load(
    'lanes',
    { mooring: { type: 'nested', properties: { spot: { type: 'geo_point' } } } },
    {
      dark: { sea: 'red', mooring: [mooring(1, false), mooring(4, true)] },
      bright: { sea: 'red', mooring: [mooring(3, true)] },
    },
  )
  const nested = { path: 'mooring', filter: { term: { 'mooring.lit': true } } }
  expect(rest.order(from([45, 0], { nested })).flat()).toEqual(['bright', km(3), 'dark', km(4)])
})
