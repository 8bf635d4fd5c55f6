import { doubleJson } from '../../../common/java-numbers.js'
import type { AggregationParser } from '../aggregation.js'
import { optionsOf } from '../options.js'
import { resolveSource } from '../values/resolve-source.js'
import { FIELD_OPTIONS, parseSource } from '../values/source.js'
import { reading } from './metric.js'
import { Summary } from './summary.js'

export const parseGeoCentroid: AggregationParser = (body, context) => {
  const spec = parseSource(optionsOf('geo_centroid', body, FIELD_OPTIONS), context)
  return {
    buckets: 'none',
    resolve(scope) {
      const source = resolveSource(spec, scope, ['geo_point'])
      return {
        *run(owners) {
          const latitudes = new Summary(owners, scope.budget)
          const longitudes = new Summary(owners, scope.budget)
          yield reading(source, (reader, batch) => {
            const entries = reader.points(batch)
            latitudes.add({ ...entries, values: entries.values.lats }, batch.owners)
            longitudes.add({ ...entries, values: entries.values.lons }, batch.owners)
          })
          return (owner) => {
            const { count, avg: lat } = latitudes.of(owner)
            const { avg: lon } = longitudes.of(owner)
            const location = count > 0 ? { lat: doubleJson(lat), lon: doubleJson(lon) } : undefined
            const values = new Map(Object.entries({ lat, lon, count }))
            return {
              shape: 'metric',
              type: 'geo_centroid',
              json: { location, count },
              named: (name) => values.get(name),
            }
          }
        },
      }
    },
  }
}
