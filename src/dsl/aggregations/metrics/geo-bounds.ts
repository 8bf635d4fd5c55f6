import { doubleJson } from '../../../common/java-numbers.js'
import { readBoolean } from '../../../common/read.js'
import type { AggregationParser } from '../aggregation.js'
import { optionsOf } from '../options.js'
import { sequence } from '../passes.js'
import type { MetricResult } from '../results.js'
import { resolveSource } from '../values/resolve-source.js'
import { FIELD_OPTIONS, parseSource } from '../values/source.js'
import { reading } from './metric.js'
import { type Stats, Summary } from './summary.js'

export const parseGeoBounds: AggregationParser = (body, context) => {
  const option = optionsOf('geo_bounds', body, [...FIELD_OPTIONS, 'wrap_longitude'])
  const spec = parseSource(option, context)
  const mayWrap = option('wrap_longitude', readBoolean) ?? true
  return {
    buckets: 'none',
    resolve(scope) {
      const source = resolveSource(spec, scope, ['geo_point'])
      return {
        *run(owners) {
          const latitudes = new Summary(owners, scope.budget)
          // Each owner has two summaries of longitudes: the western ones, and after it the eastern.
          const longitudes = new Summary(2 * owners, scope.budget)
          yield reading(source, (reader, batch) => {
            const { places, repeats, values } = reader.points(batch)
            latitudes.add({ places, repeats, values: values.lats }, batch.owners)
            const halves = places.map(
              (place, at) => 2 * (batch.owners[place] as number) + Number((values.lons[at] as number) >= 0),
            )
            longitudes.add({ places: sequence(places.length), repeats, values: values.lons }, halves)
          })
          return (owner) =>
            resultOf(latitudes.of(owner), longitudes.of(2 * owner), longitudes.of(2 * owner + 1), mayWrap)
        },
      }
    },
  }
}

function resultOf(
  { count, min: bottom, max: top }: Stats,
  west: Stats,
  east: Stats,
  mayWrap: boolean,
): MetricResult {
  if (count === 0) return { shape: 'metric', type: 'geo_bounds', json: {} }
  // The box crosses the date line if that makes it narrower.
  const wraps = mayWrap && west.count > 0 && east.count > 0 && east.max - west.min > 360 - east.min + west.max
  const [left, right] = wraps
    ? [east.min, west.max]
    : [Math.min(west.min, east.min), Math.max(west.max, east.max)]
  const bounds = {
    top_left: { lat: doubleJson(top), lon: doubleJson(left) },
    bottom_right: { lat: doubleJson(bottom), lon: doubleJson(right) },
  }
  const edges = new Map(Object.entries({ top, left, bottom, right }))
  return { shape: 'metric', type: 'geo_bounds', json: { bounds }, named: (name) => edges.get(name) }
}
