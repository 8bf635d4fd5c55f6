// Loops over the codes of a column, which are much faster than loops over its values.
import { scratchInts } from '../../../common/scratch.js'
import type { BlockColumn } from '../../resolved/blocks.js'
import type { Batch } from '../aggregation.js'
import { gather, sequence } from '../passes.js'

/** One item for each value. Those of one row follow each other, in ascending order. */
export interface Entries<Values> {
  /** The place of each value's row in the batch. */
  readonly places: Int32Array
  readonly values: Values
  /** Whether a row may have several. */
  readonly repeats: boolean
}

/** The codes of a batch's rows. If `keepsMissing`, a row without a value gets the code 0. */
export function listCodes(column: BlockColumn, batch: Batch, keepsMissing: boolean): Entries<Int32Array> {
  return (column.starts ? manyCodes : singleCodes)(column, batch, keepsMissing)
}

function singleCodes(column: BlockColumn, batch: Batch, keepsMissing: boolean): Entries<Int32Array> {
  const { codes } = column
  const { rows } = batch
  if (keepsMissing || !column.hasGaps()) {
    const isWhole = batch.ascends && rows.length === codes.length
    const values = isWhole ? scratchInts(rows.length) : gather(codes, rows)
    if (isWhole) values.set(codes)
    return { places: sequence(rows.length), values, repeats: false }
  }
  const places = scratchInts(rows.length)
  const values = scratchInts(rows.length)
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const code = codes[rows[at] as number] as number
    places[count] = at
    values[count] = code
    // This adds 1 for any code but 0, without a branch that the processor would have to guess.
    count += -code >>> 31
  }
  return { places: places.subarray(0, count), values: values.subarray(0, count), repeats: false }
}

function manyCodes(column: BlockColumn, { rows }: Batch, keepsMissing: boolean): Entries<Int32Array> {
  const { codes, starts = codes } = column
  let total = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    total += (starts[row + 1] as number) - (starts[row] as number) || Number(keepsMissing)
  }
  const places = scratchInts(total)
  const values = scratchInts(total)
  for (let at = 0, count = 0; at < rows.length; at++) {
    const row = rows[at] as number
    const end = starts[row + 1] as number
    if (keepsMissing && starts[row] === end) {
      places[count] = at
      values[count++] = 0
    }
    for (let from = starts[row] as number; from < end; from++) {
      places[count] = at
      values[count++] = codes[from] as number
    }
  }
  return { places, values, repeats: true }
}

/** The count, extremes and sum of the values of some codes, if the column lets codes be added up exactly. */
export function sumByCodes(
  column: BlockColumn,
  codes: Int32Array,
): Record<'count' | 'min' | 'max' | 'sum', number> | undefined {
  const { step } = column
  const count = codes.length
  if (step === undefined || count === 0) return undefined
  let [least, most, total] = [column.maxCode, 1, 0]
  for (let at = 0; at < count; at++) {
    const code = codes[at] as number
    if (code < least) least = code
    if (code > most) most = code
    total += code
  }
  const [min, max] = [column.value(least) as number, column.value(most) as number]
  if (count * Math.max(2 * -min, 2 * max, most) > Number.MAX_SAFE_INTEGER) return undefined
  return { count, min, max, sum: count * min + (total - count * least) * step }
}
