// The grid of points against the general plan, on points so close that many share a cell or lie on its edge.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { findTopDocs } from '../../src/engine/plan/top-docs.js'
import { testStore } from '../support/store.js'
import { indexFile, resolved, shown } from './engine.js'
import { seeded } from './seeds.js'

const index = 'spots'
const oneOf = (...values) => fc.constantFrom(...values)

const CENTRES = [
  { lat: 0, lon: 0 },
  { lat: 48.85, lon: 2.35 },
  { lat: -17, lon: 180 },
  { lat: -90, lon: -180 },
  { lat: 90, lon: 10 },
]
const offsets = fc
  .tuple(fc.integer({ min: -9, max: 9 }), oneOf(1e-7, 7e-4, 0.004, 0.3, 15))
  .map(([n, unit]) => n * unit)
const points = fc.tuple(oneOf(...CENTRES), offsets, offsets).map(([{ lat, lon }, north, east]) => ({
  lat: Math.max(-90, Math.min(90, lat + north)),
  lon: ((lon + east + 540) % 360) - 180,
}))

const boxes = fc
  .tuple(points, points)
  .filter(([a, b]) => a.lat !== b.lat && a.lon !== b.lon)
  .map(([a, b]) => ({
    top: Math.max(a.lat, b.lat),
    bottom: Math.min(a.lat, b.lat),
    left: a.lon,
    right: b.lon,
  }))
const areas = fc.oneof(
  boxes.map((spot) => ({ geo_bounding_box: { spot } })),
  fc
    .record({ spot: points, distance: oneOf(0.05, 90, 450, 1500, 2e5, 1.9e7) })
    .map((body) => ({ geo_distance: body })),
)
const searches = fc.record({
  query: fc.oneof(
    areas,
    areas.map((area) => ({ bool: { must_not: area } })),
    fc.constant({ match_all: {} }),
  ),
  sort: fc.oneof(
    fc.constant(['_doc']),
    fc.record({ spot: points, order: oneOf('asc', 'desc') }).map((body) => [{ _geo_distance: body }]),
  ),
  size: oneOf(3, 1000),
})

test.each([
  ['one point or none', 1, {}],
  ['several points', 3, {}],
  ['several points, and a cache that keeps only the grid', 3, { cacheSize: 9000 }],
])('a scan finds what the general plan does among documents with %s', (_, maxLength, options) => {
  const store = testStore(options)
  store.indices.create({ index, mappings: { properties: { spot: { type: 'geo_point' } } } })
  const spots = fc.sample(fc.array(points, { maxLength }), { seed: maxLength, numRuns: 500, unbiased: true })
  store.bulk({ index, operations: spots.flatMap((spot, at) => [{ index: { _id: `${at}` } }, { spot }]) })
  let deleted = 0
  fc.assert(
    fc.property(searches, (search) => {
      store.delete({ index, id: `${deleted++}` })
      indexFile(store, index).read((reader) => {
        const request = resolved(store, reader, search)
        expect(findTopDocs(reader, { ...request, plan: 'scan' }).rows, shown(search)).toEqual(
          findTopDocs(reader, { ...request, plan: 'general' }).rows,
        )
      })
    }),
    seeded(250),
  )
})
