// The tiles of web maps, named `zoom/x/y`.
import { illegalArgument } from '../../../common/errors.js'
import { RADIANS } from '../../../common/geo/distance.js'
import { readInteger } from '../../../common/read.js'
import type { Options } from '../options.js'
import { type Grid, gridParser } from './geo-grid.js'

const MAX_ZOOM = 29

export const parseGeotileGrid = gridParser(parseTiles)

export function parseTiles(option: Options): Grid {
  const zoom =
    option('precision', (value, name) => {
      const precision = readInteger(value, name)
      if (precision >= 0 && precision <= MAX_ZOOM) return precision
      throw illegalArgument(
        `Invalid geotile_grid precision of ${precision}. Must be between 0 and ${MAX_ZOOM}.`,
      )
    }) ?? 7
  const tiles = 2 ** zoom
  const tileAt = (share: number): number => Math.max(0, Math.min(tiles - 1, Math.floor(share * tiles)))
  const westEdge = (column: number): number => (column / tiles) * 360 - 180
  const northEdge = (row: number): number =>
    Math.atan(Math.sinh(Math.PI - (2 * Math.PI * row) / tiles)) / RADIANS
  return {
    column: (lon) => tileAt((lon + 180) / 360),
    row(lat) {
      const sine = Math.sin(lat * RADIANS)
      return tileAt(0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI))
    },
    box: (column, row) => ({
      minLat: northEdge(row + 1),
      maxLat: northEdge(row),
      minLon: westEdge(column),
      maxLon: westEdge(column + 1),
    }),
    name: (column, row) => `${zoom}/${column}/${row}`,
    code: (column, row) => [column, row],
  }
}
