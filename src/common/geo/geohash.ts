import { illegalArgument, parseError } from '../errors.js'

/** An area between two parallels and two meridians. `minLon > maxLon` crosses the date line. */
export interface Box {
  readonly minLat: number
  readonly maxLat: number
  readonly minLon: number
  readonly maxLon: number
}

const SYMBOLS = '0123456789bcdefghjkmnpqrstuvwxyz'

/** The cell that a geohash names. Like Elasticsearch, it reads only the first twelve symbols. */
export function geohashBox(hash: string): Box {
  if (hash === '') refuse('empty geohash')
  const lon = { from: -180, size: 360 }
  const lat = { from: -90, size: 180 }
  let axis = lon
  for (const symbol of hash.slice(0, 12)) {
    const bits = SYMBOLS.indexOf(symbol)
    if (bits < 0) refuse(`unsupported symbol [${symbol}] in geohash [${hash}]`)
    for (let bit = 16; bit > 0; bit >>= 1) {
      axis.size /= 2
      if (bits & bit) axis.from += axis.size
      axis = axis === lon ? lat : lon
    }
  }
  return { minLat: lat.from, maxLat: lat.from + lat.size, minLon: lon.from, maxLon: lon.from + lon.size }
}

/** The twelve symbols that name the smallest cell around a point. */
export function geohashOf({ lat, lon }: { readonly lat: number; readonly lon: number }): string {
  const east = { value: lon, from: -180, size: 360 }
  const north = { value: lat, from: -90, size: 180 }
  let axis = east
  let hash = ''
  while (hash.length < 12) {
    let bits = 0
    for (let bit = 16; bit > 0; bit >>= 1) {
      axis.size /= 2
      if (axis.value >= axis.from + axis.size) {
        axis.from += axis.size
        bits |= bit
      }
      axis = axis === east ? north : east
    }
    hash += SYMBOLS[bits]
  }
  return hash
}

function refuse(reason: string): never {
  throw parseError(reason, illegalArgument(reason))
}
