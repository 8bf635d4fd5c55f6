import { illegalArgument } from '../common/errors.js'

/** A number that stays fractional. See {@link double}. */
export interface Double {
  readonly value: number
  toJSON(): number
}

// Registered, so that a `double` made by the `require` build is understood by the `import` build.
const DOUBLE = Symbol.for('sortlite.double')

/**
 * Says `4.0`, which JavaScript cannot tell from `4`. It matters in script parameters, where whole numbers
 * divide without a remainder, and in dynamic mapping, where the first value makes a field `long` or `float`.
 *
 * ```ts
 * const script = { source: "doc['price'].value / params.n", params: { n: double(4) } } // 10 gives 2.5, not 2
 * ```
 */
export function double(value: number): Double {
  if (!Number.isFinite(value))
    throw illegalArgument(`[double] takes a finite number, but got [${String(value)}]`)
  const marked = { [DOUBLE]: true, value, toJSON: () => value }
  return marked
}

/** @internal */
export function isDouble(value: object): value is Double {
  return DOUBLE in value
}
