import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { arcDistance, circleBox, parseDistance, planeDistance } from '../../../src/common/geo/distance.js'
import { boxRanges, coarseRanges, decodePoint, encodePoint } from '../../../src/common/geo/encoding.js'
import { normalizePoint, parsePoint, parsePoints } from '../../../src/common/geo/point.js'
import type { Json } from '../../../src/common/json.js'
import type { Range, Value } from '../../../src/common/values.js'

const SEEDED = { seed: 1, numRuns: 1000 }

const degrees = (most: number): fc.Arbitrary<number> =>
  fc.oneof(
    fc.integer({ min: -most * 1e6, max: most * 1e6 }).map((micro) => micro / 1e6),
    fc.constantFrom(-most, 0, most),
  )
const points = fc.record({ lat: degrees(90), lon: degrees(180) })

describe('points', () => {
  test.each<[Json]>([
    [{ lat: 45, lon: 11.25 }],
    [{ lat: '45', lon: '11.25' }],
    [[11.25, 45]],
    [' 45 , 11.25'],
    ['POINT (11.25 45)'],
    [{ type: 'Point', coordinates: [11.25, 45] }],
    ['u2'],
    [{ geohash: 'u20' }],
  ])('reads %j', (json) => {
    expect(parsePoint(json)).toEqual({ lat: 45, lon: 11.25 })
  })

  test.each<[Json, string]>([
    [{ lat: 1 }, 'Required [lon]'],
    [{ lat: 1, lng: 2 }, 'field [lng] not supported'],
    [{ lat: 1, lon: 2, geohash: 'u' }, 'more than one point format'],
    [{ lat: true, lon: 2 }, 'latitude must be a number'],
    [{ type: 'Polygon', coordinates: [1, 2] }, "can only be 'Point'"],
    [[1], 'at least two values'],
    [[1, '2'], 'numeric value expected'],
    [[1, 2, 3], 'found Z value [3.0]'],
    ['1,east', 'longitude must be a number'],
    ['POINT (1)', 'Invalid WKT format'],
    ['ua', 'unsupported symbol [a] in geohash [ua]'],
    [7, 'geo_point expected'],
  ])('refuses %j', (json, reason) => {
    expect(() => parsePoint(json)).toThrow(reason)
  })

  test('an array of numbers is one point, and any other array is several', () => {
    expect(parsePoints([2, 1])).toEqual([{ lat: 1, lon: 2 }])
    expect(parsePoints([[2, 1], '3,4'])).toEqual([
      { lat: 1, lon: 2 },
      { lat: 3, lon: 4 },
    ])
  })

  test('options drop a height and choose a corner', () => {
    expect(parsePoint('1,2,3', { ignoreZValue: true })).toEqual({ lat: 1, lon: 2 })
    expect(parsePoint('u', { corner: 'top_right' })).toEqual({ lat: 90, lon: 45 })
  })

  test('wraps over a pole and around the globe', () => {
    expect(normalizePoint({ lat: 95, lon: 10 })).toEqual({ lat: 85, lon: -170 })
    expect(normalizePoint({ lat: -400, lon: 368 })).toEqual({ lat: -40, lon: 8 })
  })
})

describe('encoding', () => {
  test('the corners of the map are the ends of the 64-bit range', () => {
    expect(encodePoint({ lat: -90, lon: -180 })).toBe(-(2n ** 63n))
    expect(encodePoint({ lat: 90, lon: 180 })).toBe(2n ** 63n - 1n)
    expect(encodePoint({ lat: 0, lon: -180 })).toBe(0)
  })

  test('snaps a point down by at most one cell', () => {
    fc.assert(
      fc.property(points, (point) => {
        const { lat, lon } = decodePoint(encodePoint(point))
        return (
          lat <= point.lat &&
          point.lat - lat <= 180 / 2 ** 32 &&
          lon <= point.lon &&
          point.lon - lon <= 360 / 2 ** 32
        )
      }),
      SEEDED,
    )
  })

  test("a few ranges around a circle hold every point at the circle's edge", () => {
    const holds =
      (code: Value) =>
      ({ from, to }: Range) =>
        from && to && from.value <= code && code <= to.value
    fc.assert(
      fc.property(points, points, fc.integer({ min: 0, max: 9 }), (center, toward, zoom) => {
        const code = encodePoint(
          normalizePoint({
            lat: center.lat + toward.lat / 10 ** zoom,
            lon: center.lon + toward.lon / 10 ** zoom,
          }),
        )
        const { lat, lon } = decodePoint(code)
        const box = circleBox(center, arcDistance(center.lat, center.lon, lat, lon))
        const ranges = boxRanges(box)
        const passed = coarseRanges(box).filter((bound) => bound <= BigInt(code) >> 32n)
        return ranges.length <= 16 && ranges.filter(holds(code)).length === 1 && passed.length % 2 === 1
      }),
      SEEDED,
    )
  })

  test('the ranges of a small box on the date line cover little else', () => {
    const ranges = boxRanges({ minLat: -1, maxLat: 1, minLon: 179, maxLon: -179 })
    const codes = ranges.reduce((sum, { from, to }) => sum + Number(to?.value) - Number(from?.value), 0)
    expect((codes / 2 ** 64) * 360 * 180).toBeLessThan(3 * 4)
  })
})

describe('distance', () => {
  test('an arc crosses the date line, and a plane does not', () => {
    expect(arcDistance(0, 179.5, 0, -179.5)).toBeCloseTo(111_195.08, 2)
    expect(planeDistance(0, 179.5, 0, -179.5)).toBeCloseTo(359 * 111_195.0797, 1)
  })

  test('a point is no distance from its own cell', () => {
    const { lat, lon } = decodePoint(encodePoint({ lat: 59.91, lon: 10.75 }))
    expect(arcDistance(59.91, 10.75, lat, lon)).toBe(0)
  })

  test.each<[Json, number]>([
    [5, 5],
    ['2.5km', 2500],
    ['1 nmi', 1852],
    ['1mi', 1609.344],
    ['10mm', 0.01],
    ['3meters', 3],
  ])('%j is %d metres', (json, metres) => {
    expect(parseDistance(json)).toBe(metres)
  })
})
