import { expect, it } from 'vitest'
import { fixture } from './fixture.js'

const { ids, failure } = fixture({ at: { type: 'geo_point' }, n: { type: 'long' } }, [
  { at: { lat: 10.1, lon: 20.1 } },
  { at: ['11.1,20.1', '-40,-40'] },
  { at: '0,179.9' },
  { at: '0,-179.9' },
  { at: '89.9,-100' },
  {},
])

const box = (at: object, more: object = {}): object => ({ geo_bounding_box: { at, ...more } })

it.each([
  // A degree of latitude is 111.195 km.
  [{ geo_distance: { at: [20.1, 10.1], distance: '111.19km' } }, 'a'],
  [{ geo_distance: { at: '10.1,20.1', distance: 111.2, unit: 'km' } }, 'ab'],
  [{ geo_distance: { at: '10.1,20.1', distance: '1mm' } }, 'a'],
  [{ geo_distance: { at: '0,180', distance: '12km' } }, 'cd'],
  [{ geo_distance: { at: '89.9,80', distance: '23km' } }, 'e'],
  [{ geo_distance: { at: '0,0', distance: '30000km' } }, 'abcde'],
  [{ geo_distance: { at: '10.1,380.1', distance: '1m', validation_method: 'COERCE' } }, 'a'],
  [{ geo_distance: { elsewhere: '0,0', distance: '1m', ignore_unmapped: true } }, ''],
  [box({ top_left: '11,20', bottom_right: '10,21' }), 'a'],
  [box({ top_right: [21, 12], bottom_left: [20, 11] }), 'b'],
  [box({ top: 11.1, left: 20.1, bottom: 10.1, right: 20.2 }), 'ab'],
  [box({ wkt: 'BBOX (179, -179, 1, -1)' }), 'cd'],
  [box({ top_left: 's3', bottom_right: 's3' }), 'ab'],
  [box({ top: 1, bottom: -1, left: 0, right: 360 }, { validation_method: 'coerce' }), 'cd'],
])('%j', (query, expected) => {
  expect(ids(query)).toBe(expected)
})

it.each([
  [{ geo_distance: { at: '0,0' } }, "geo_distance requires 'distance' to be specified"],
  [{ geo_distance: { at: '0,0', distance: 0 } }, 'distance must be greater than zero'],
  [{ geo_distance: { at: '91,0', distance: 1 } }, "couldn't validate latitude/ longitude values"],
  [{ geo_distance: { elsewhere: '0,0', distance: 1 } }, 'failed to find geo field [elsewhere]'],
  [{ geo_distance: { n: '0,0', distance: 1 } }, 'Field [n] is of unsupported type [long]'],
  [box({ top_left: '1,1', bottom_right: '2,2' }), 'top is below bottom corner: 1.0 vs. 2.0'],
  [box({ top_left: '1,1' }), 'bottom latitude is invalid: NaN'],
  [box({ middle: 1 }), 'unexpected field [middle]'],
])('refuses %j', (query, expected) => {
  expect(failure(query)).toContain(expected)
})

it('takes 1,024 circles at once', () => {
  const should = Array.from({ length: 1024 }, (_, step) => ({
    geo_distance: { at: [20.1, step / 100], distance: '9km' },
  }))
  expect(ids({ bool: { should } })).toBe('a')
})
