import { illegalArgument } from '../../../common/errors.js'
import { arcDistance, parseUnit, planeDistance } from '../../../common/geo/distance.js'
import { parsePoint } from '../../../common/geo/point.js'
import { doubleText } from '../../../common/java-numbers.js'
import { readNumber, readString } from '../../../common/read.js'
import type { AggregationParser } from '../aggregation.js'
import { optionsOf, readWord } from '../options.js'
import { DOUBLE_FORMAT } from '../values/format.js'
import { SourceReader } from '../values/reader.js'
import { resolveSource } from '../values/resolve-source.js'
import { FIELD_OPTIONS, parseSource } from '../values/source.js'
import { type NumberRange, parseRanges, type RangeSpec, rangeAggregator } from './ranges.js'

const OPTIONS = [...FIELD_OPTIONS, 'origin', 'point', 'center', 'unit', 'distance_type', 'ranges', 'keyed']

export const parseGeoDistance: AggregationParser = (body, context) => {
  const option = optionsOf('geo_distance', body, OPTIONS)
  const spec = parseSource(option, context)
  const [origin] = ['origin', 'point', 'center'].flatMap(
    (key) => option(key, (json) => parsePoint(json)) ?? [],
  )
  if (!origin) throw illegalArgument(`Aggregation [${context.name}] must define an [origin].`)
  const metres = option('unit', (json, name) => parseUnit(readString(json, name))) ?? 1
  const distance = option('distance_type', readWord('arc', 'plane')) === 'plane' ? planeDistance : arcDistance
  const { specs, keyed } = parseRanges(option, context.name)
  const ranges = specs.map(ringOf)
  return {
    buckets: 'many',
    resolve(scope) {
      const source = resolveSource(spec, scope, ['geo_point'])
      return rangeAggregator(scope, {
        ranges,
        keyed,
        format: DOUBLE_FORMAT,
        open(index) {
          const reader = new SourceReader(source, index)
          return {
            read(batch) {
              const entries = reader.points(batch)
              const { lats, lons } = entries.values
              const values = lats.map(
                (lat, at) => distance(origin.lat, origin.lon, lat, lons[at] as number) / metres,
              )
              return { ...entries, values }
            },
          }
        },
      })
    },
  }
}

/** A ring without a `from` starts at 0, which its key shows as open. */
function ringOf(spec: RangeSpec): NumberRange {
  const from = readNumber(spec.from ?? 0, 'from')
  const to = readNumber(spec.to ?? Number.POSITIVE_INFINITY, 'to')
  const key =
    spec.key ?? `${from === 0 ? '*' : doubleText(from)}-${Number.isFinite(to) ? doubleText(to) : '*'}`
  return { key, from, to }
}
