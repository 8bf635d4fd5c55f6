// How a mode makes one value of several, in Java's arithmetic. These run once for each document.
import { lowBits, roundToLong } from '../../common/java-numbers.js'
import { compareValues, type Int, toInt, type Value } from '../../common/values.js'
import type { SortType } from '../../schema/fields/field.js'
import type { SortMode } from './sort-spec.js'

/** Gets one or more values. Only `median` needs them in ascending order. */
export type Reducer = (values: readonly Value[]) => Value

export function isExtreme(mode: SortMode): mode is 'min' | 'max' {
  return mode === 'min' || mode === 'max'
}

/** `collate` orders text in place of its bytes. */
export function reducer(mode: SortMode, type: SortType, collate?: (a: string, b: string) => number): Reducer {
  if (isExtreme(mode))
    return extreme(
      mode === 'min' ? -1 : 1,
      collate ? (a, b) => collate(a as string, b as string) : compareValues,
    )
  const whole = WHOLE[mode] as Reducer
  const real = REAL[mode] as Reducer
  if (type === 'INT' && mode === 'sum') return (values) => lowBits(whole(values) as Int)
  if (type === 'FLOAT') return (values) => Math.fround(real(values) as number)
  return type === 'DOUBLE' ? real : whole
}

/**
 * Elasticsearch applies no mode to a field that has one value in each document, so a lone `-0.0` stays negative.
 * The values of nested objects always go through the mode.
 */
export function unlessLone(reduce: Reducer): Reducer {
  return (values) => (values.length === 1 ? (values[0] as Value) : reduce(values))
}

/** Applies a mode's reducer to what `convert` makes of each value. */
export function convertThenReduce(
  convert: (value: Value) => Value,
  mode: SortMode,
  reduce: Reducer,
): Reducer {
  return (values) => {
    const converted = values.map(convert)
    return reduce(mode === 'median' ? converted.sort(compareValues) : converted)
  }
}

function extreme(sign: 1 | -1, compare: (a: Value, b: Value) => number): Reducer {
  return (values) => values.reduce((best, value) => (compare(value, best) * sign > 0 ? value : best))
}

const WHOLE = {
  sum: wrappingSum,
  avg: (values: readonly Int[]): Int =>
    values.length === 1 ? wrappingSum(values) : roundToLong(Number(wrappingSum(values)) / values.length),
  median: (values: readonly Int[]): Int =>
    values.length % 2 === 1 ? (values[values.length >> 1] as Int) : roundToLong(middleMean(values)),
}

const REAL = {
  sum: realSum,
  avg: (values: readonly number[]): number => realSum(values) / values.length,
  median: (values: readonly number[]): number =>
    values.length % 2 === 1 ? (values[values.length >> 1] as number) : middleMean(values),
}

function wrappingSum(values: readonly Int[]): Int {
  let sum = 0
  for (const value of values) {
    sum += typeof value === 'number' ? value : Number.NaN
    if (!Number.isSafeInteger(sum)) return wideSum(values)
  }
  return sum
}

/** The slow way, for a sum that leaves the integers of a double. It wraps at 64 bits. */
function wideSum(values: readonly Int[]): Int {
  const sum = values.reduce<bigint>((total, value) => total + BigInt(value), 0n)
  return toInt(BigInt.asIntN(64, sum))
}

/** Elasticsearch starts from 0.0, so the sum of `[-0.0, -0.0]` is 0.0. */
function realSum(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0)
}

function middleMean(values: readonly Int[]): number {
  const upper = values.length >> 1
  return (Number(values[upper - 1]) + Number(values[upper])) / 2
}
