// Values as SQLite holds them. Order is preserved: SQL's `<` on cells is `compareValues` on values.
import { type Storage, toInt, type Value } from '../../common/values.js'
import type { SqlValue } from './sql.js'

const double = new Float64Array(1)
const bits = new BigInt64Array(double.buffer)
const halves = new Int32Array(double.buffer)

// A negative double's bits order the wrong way round; flipping all but the sign mends that, both ways.
function flipNegative(): void {
  const high = halves[1] as number
  if (high >= 0) return
  halves[0] = ~(halves[0] as number)
  halves[1] = high ^ 0x7fffffff
}

const NAN_BITS = 0x7ff8000000000000n

/** A double becomes an integer, because SQLite's REAL has no NaN and takes `-0.0` for `0.0`. */
export function encode(storage: Storage, value: Value): Value {
  if (storage !== 'real') return value
  if (Number.isNaN(value)) return NAN_BITS
  double[0] = value as number
  flipNegative()
  return bits[0] as bigint
}

export function decode(storage: Storage, cell: SqlValue): Value {
  if (typeof cell !== 'bigint') return cell as Value
  if (storage !== 'real') return toInt(cell)
  bits[0] = cell
  flipNegative()
  return double[0] as number
}

/** A text field's length as Lucene's one-byte norm keeps it: exact to 40, then with four significant bits. */
export function lengthNorm(length: number): number {
  const EXACT = 24
  if (length < EXACT) return length
  const shift = Math.max(0, 28 - Math.clz32(length - EXACT))
  return EXACT + (((length - EXACT) >>> shift) << shift)
}

/** A token's positions in one document: the number itself, or several joined by commas. */
export function encodePositions(positions: readonly number[]): bigint | string {
  return positions.length === 1 ? BigInt(positions[0] ?? 0) : positions.join(',')
}

export function decodePositions(cell: SqlValue): number[] {
  return String(cell).split(',').map(Number)
}
