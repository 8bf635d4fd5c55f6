// A point is stored as one 64-bit integer. Each coordinate is snapped down to one of 2^32 cells, as in
// Lucene, and the bits of the two cells are interleaved, latitude first. Integer order is then a Z-order
// curve, on which a box is a few ranges of an ordinary index.
import { type Int, type Range, toInt } from '../values.js'
import type { Box } from './geohash.js'
import type { Point } from './point.js'

const CELLS = 2 ** 32
const LAT_STEP = 1 / (CELLS / 180)
const LON_STEP = 1 / (CELLS / 360)
const SIGN_BIT = 1 << 31

/** A box is covered by up to `MAX_TILES` squares of one size, which are joined into `MAX_RANGES` ranges. */
const MAX_TILES = 64
const MAX_RANGES = 16
const COARSE_CELLS = 2 ** 16
const MAX_COARSE_TILES = 16

const word = new DataView(new ArrayBuffer(8))

/** For a point within the usual ranges. */
export function encodePoint(point: Point): Int {
  return toInt(interleave(cellOf(point.lat, LAT_STEP), cellOf(point.lon, LON_STEP)))
}

/** The south-west corner of the point's cell, which is what Elasticsearch measures from. */
export function decodePoint(code: Int): Point {
  word.setBigInt64(0, BigInt(code))
  const [high, low] = [word.getInt32(0), word.getInt32(4)]
  return { lat: latitudeOf(high, low), lon: longitudeOf(high, low) }
}

/** `decodePoint`'s latitude, from the upper and the lower 32 bits of the code. */
export function latitudeOf(high: number, low: number): number {
  return ((squeeze(high >>> 1) << 16) | squeeze(low >>> 1)) * LAT_STEP
}

export function longitudeOf(high: number, low: number): number {
  return (((squeeze(high) << 16) | squeeze(low)) ^ SIGN_BIT) * LON_STEP
}

/** Ascending, disjoint ranges that hold the code of every point in the box, and of some around it. */
export function boxRanges(box: Box): Range[] {
  const rows: Cells = [cellOf(box.minLat, LAT_STEP), cellOf(box.maxLat, LAT_STEP)]
  const west = cellOf(box.minLon, LON_STEP)
  const east = cellOf(box.maxLon, LON_STEP)
  // Across the date line, the columns run on past the last one and are wrapped below.
  const columns: Cells = [west, box.minLon > box.maxLon ? east + CELLS : east]

  let side = 1
  while (tileCount(rows, side) * tileCount(columns, side) > MAX_TILES) side *= 2
  const starts = tileStarts(rows, side).flatMap((row) =>
    tileStarts(columns, side).map((column) => interleave(row, column % CELLS)),
  )
  return joinTiles([...new BigInt64Array(new Set(starts)).sort()], BigInt(side) ** 2n)
}

/** The upper 32 bits of a point's code. */
export const upperBits = (code: Int): number => Number(BigInt(code) >> 32n)

/** The upper 16 bits of a point's cell from the south pole, followed by those of its cell from the date line. */
export function coarseCell({ lat, lon }: Point): number {
  return ((cellOf(lat, LAT_STEP) >>> 16) << 16) | (cellOf(lon, LON_STEP) >>> 16)
}

/** The same, from the upper 32 bits of the point's code. */
export function coarseCellOf(upper: number): number {
  return (squeeze((upper ^ SIGN_BIT) >>> 1) << 16) | squeeze(upper)
}

/**
 * As `boxRanges` for the upper 32 bits of the codes, by a few squares: `[start, end, start, end...]`, each without
 * its end. It is for searching many lists of codes, and so makes no `bigint`.
 */
export function coarseRanges(box: Box): number[] {
  const coarse = (degrees: number, step: number): number => cellOf(degrees, step) >>> 16
  const rows: Cells = [coarse(box.minLat, LAT_STEP), coarse(box.maxLat, LAT_STEP)]
  const east = coarse(box.maxLon, LON_STEP)
  const columns: Cells = [coarse(box.minLon, LON_STEP), box.minLon > box.maxLon ? east + COARSE_CELLS : east]

  let side = 1
  while (tileCount(rows, side) * tileCount(columns, side) > MAX_COARSE_TILES) side *= 2
  const starts = new Int32Array(tileCount(rows, side) * tileCount(columns, side))
  for (let row = rows[0] & -side, at = 0; row <= rows[1]; row += side) {
    for (let column = columns[0] & -side; column <= columns[1]; column += side)
      starts[at++] = ((spread(row) << 1) | spread(column % COARSE_CELLS)) ^ SIGN_BIT
  }
  const ranges: number[] = []
  for (const start of starts.sort()) {
    if (start <= (ranges.at(-1) ?? Number.NEGATIVE_INFINITY)) ranges[ranges.length - 1] = start + side * side
    else ranges.push(start, start + side * side)
  }
  return ranges
}

type Cells = readonly [first: number, last: number]

function tileCount([first, last]: Cells, side: number): number {
  return Math.max(0, Math.floor(last / side) - Math.floor(first / side) + 1)
}

function tileStarts(cells: Cells, side: number): number[] {
  const first = Math.floor(cells[0] / side)
  return Array.from({ length: tileCount(cells, side) }, (_, at) => (first + at) * side)
}

/** Keeps the widest gaps between the tiles, each of `area` codes, and bridges the others. */
function joinTiles(starts: readonly bigint[], area: bigint): Range[] {
  const gaps = starts.map((start, at) => (starts[at + 1] ?? start + area) - start - area)
  const bridged = gaps.toSorted((a, b) => Number(b - a))[MAX_RANGES - 1] ?? 0n
  const ranges: Range[] = []
  let from: bigint | undefined
  for (const [at, start] of starts.entries()) {
    from ??= start
    if (at < starts.length - 1 && (gaps[at] ?? 0n) <= bridged) continue
    ranges.push({
      from: { value: toInt(from), inclusive: true },
      to: { value: toInt(start + area - 1n), inclusive: true },
    })
    from = undefined
  }
  return ranges
}

/** Counted from the south pole or the date line. 90 and 180 fall in the last cell. */
function cellOf(degrees: number, step: number): number {
  return Math.max(0, Math.min(CELLS - 1, Math.floor(degrees / step) + CELLS / 2))
}

function interleave(row: number, column: number): bigint {
  word.setInt32(0, ((spread(row >>> 16) << 1) | spread(column >>> 16)) ^ SIGN_BIT)
  word.setInt32(4, (spread(row & 0xffff) << 1) | spread(column & 0xffff))
  return word.getBigInt64(0)
}

/** Moves 16 bits to the even places: 0b111 gives 0b10101. */
function spread(bits: number): number {
  const bytes = (bits | (bits << 8)) & 0x00ff00ff
  const nibbles = (bytes | (bytes << 4)) & 0x0f0f0f0f
  const pairs = (nibbles | (nibbles << 2)) & 0x33333333
  return (pairs | (pairs << 1)) & 0x55555555
}

/** The inverse of `spread`, blind to the odd places. */
function squeeze(bits: number): number {
  const even = bits & 0x55555555
  const pairs = (even | (even >>> 1)) & 0x33333333
  const nibbles = (pairs | (pairs >>> 2)) & 0x0f0f0f0f
  const bytes = (nibbles | (nibbles >>> 4)) & 0x00ff00ff
  return (bytes | (bytes >>> 8)) & 0xffff
}
