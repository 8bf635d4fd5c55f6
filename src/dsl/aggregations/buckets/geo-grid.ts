// What `geohash_grid` and `geotile_grid` share: a bucket for each cell of a grid, the fullest first.
import type { Box } from '../../../common/geo/geohash.js'
import type { Json } from '../../../common/json.js'
import { readObject } from '../../../common/read.js'
import type { Value } from '../../../common/values.js'
import { readEdges } from '../../queries/types/geo-bounding-box-query.js'
import type { AggregationParser } from '../aggregation.js'
import { type Options, optionsOf, readSize } from '../options.js'
import { PairIds } from '../values/ids.js'
import { SourceReader } from '../values/reader.js'
import { resolveSource } from '../values/resolve-source.js'
import { FIELD_OPTIONS, parseSource } from '../values/source.js'
import { distinctEmitter } from './emitters.js'
import { type Candidate, countGroups, fillBuckets, type Grouping } from './grouping.js'
import { compareTuples, firstOf } from './order.js'

/** A grid of one precision. A cell is known by its column and its row. */
export interface Grid {
  column(lon: number): number
  row(lat: number): number
  box(column: number, row: number): Box
  name(column: number, row: number): string
  /** What orders cells as Elasticsearch's 64-bit codes do. */
  code(column: number, row: number): Value[]
}

/** Reads `bounds`, and returns the test of whether a cell overlaps them. */
export function parseGridBounds(option: Options, grid: Grid): (column: number, row: number) => boolean {
  const bounds = option('bounds', (json: Json, name) => readEdges(readObject(json, name)))
  if (!bounds) return () => true
  const { top, bottom, left, right } = bounds
  return (column, row) => {
    const { minLat, maxLat, minLon, maxLon } = grid.box(column, row)
    const overlapsAcross = left > right ? left < maxLon || right > minLon : left < maxLon && right > minLon
    return top > minLat && bottom < maxLat && overlapsAcross
  }
}

export function gridParser(parseGrid: (option: Options) => Grid): AggregationParser {
  return (body, context) => {
    const option = optionsOf(context.type, body, [
      ...FIELD_OPTIONS,
      'precision',
      'size',
      'shard_size',
      'bounds',
    ])
    const spec = parseSource(option, context)
    const grid = parseGrid(option)
    const overlaps = parseGridBounds(option, grid)
    const size = option('size', readSize(context.name)) ?? 10_000
    option('shard_size', readSize(context.name))
    return {
      buckets: 'many',
      resolve(scope) {
        const { budget } = scope
        const source = resolveSource(spec, scope, ['geo_point'])
        const children = scope.children()
        return {
          *run(owners) {
            const cells = new PairIds(budget)
            const cellOf = ({ group }: Candidate) =>
              [cells.firsts[group] as number, cells.seconds[group] as number] as const
            const grouping: Grouping = (index) => {
              const reader = new SourceReader(source, index)
              const emitDistinct = distinctEmitter()
              return (batch, emit) => {
                const { places, values } = reader.points(batch)
                const groupOf = (_: number, at: number): number =>
                  cells.idOf(grid.column(values.lons[at] as number), grid.row(values.lats[at] as number))
                emitDistinct(places, places.map(groupOf), emit)
              }
            }
            const compare = (a: Candidate, b: Candidate): number =>
              b.count - a.count || compareTuples(grid.code(...cellOf(b)), grid.code(...cellOf(a)))
            const chosen = (yield* countGroups(grouping, owners, budget)).map((all) =>
              firstOf(
                all.filter((candidate) => overlaps(...cellOf(candidate))),
                size,
                compare,
              ),
            )
            const keyOf = (candidate: Candidate) => {
              const label = grid.name(...cellOf(candidate))
              return { key: [label], label, json: { key: label } }
            }
            const bucketsOf = yield* fillBuckets(chosen, { grouping, children, budget, keyOf })
            return (owner) => ({ shape: 'buckets', type: scope.type, buckets: bucketsOf(owner) })
          },
        }
      },
    }
  }
}
