// Reads a source's values for the rows of a batch, in the form that a collector loops over.

import { checkDeadline } from '../../../common/deadline.js'
import { decodePoint } from '../../../common/geo/encoding.js'
import { scratchDoubles, scratchInts } from '../../../common/scratch.js'
import type { Int, Value } from '../../../common/values.js'
import type { BlockColumn } from '../../resolved/blocks.js'
import type { Batch, OpenIndex } from '../aggregation.js'
import { batchScorer, forIndex, sequence } from '../passes.js'
import { type Entries, listCodes, sumByCodes } from './codes.js'
import type { ValueIds } from './ids.js'
import { intervalsOf, tallyIntervals } from './intervals.js'
import type { IndexSource, Source } from './resolve-source.js'

export interface Points {
  readonly lats: Float64Array
  readonly lons: Float64Array
}

/** Entries as codes of a column, in which 0 stands for `missing`. */
interface CodedEntries extends Entries<Int32Array> {
  readonly column: Pick<BlockColumn, 'maxCode' | 'value'>
  /** The same column, where it is stored and its values need no conversion. */
  readonly stored?: BlockColumn
}

export class SourceReader {
  private readonly source: IndexSource
  private readonly compute: (batch: Batch) => CodedEntries

  constructor({ indices }: Source, index: OpenIndex) {
    this.source = forIndex(indices, index)
    this.compute = computer(this.source, index)
  }

  /** The place in the batch of each value's row. */
  places(batch: Batch): Int32Array {
    return this.coded(batch).places
  }

  values(batch: Batch): Entries<Value[]> {
    const { places, repeats, values: codes, column } = this.coded(batch)
    const values: Value[] = []
    for (let at = 0; at < codes.length; at++) values.push(this.decode(column, codes[at] as number))
    return { places, repeats, values }
  }

  numbers(batch: Batch): Entries<Float64Array> {
    const entries = this.coded(batch)
    return { places: entries.places, repeats: entries.repeats, values: this.toNumbers(entries) }
  }

  /**
   * Each number's interval, by a function that numbers runs of numbers, and gives -1 for those to leave out.
   * With `tally`, rows may be counted there in bulk. The entries are then the others, and say nothing of their rows.
   */
  intervals(
    batch: Batch,
    find: (numbers: Float64Array) => Int32Array,
    tally?: (interval: number, count: number) => void,
  ): Entries<Int32Array> {
    const entries = this.coded(batch)
    const { places, repeats, values: codes, stored } = entries
    const findByCodes = (values: Int32Array): Int32Array => find(this.toNumbers({ ...entries, values }))
    if (!stored) return { places, repeats, values: findByCodes(codes) }
    if (!tally || repeats) return { places, repeats, values: intervalsOf(codes, stored.maxCode, findByCodes) }
    const values = tallyIntervals(codes, stored.maxCode, findByCodes, tally)
    return { places: sequence(values.length), repeats, values }
  }

  points(batch: Batch): Entries<Points> {
    const { places, repeats, values: codes, column, stored } = this.coded(batch)
    if (stored && this.source.missing === undefined) return { places, repeats, values: stored.points(codes) }
    const points = Array.from(codes, (code) => decodePoint(this.decode(column, code) as Int))
    const lats = Float64Array.from(points, ({ lat }) => lat)
    return { places, repeats, values: { lats, lons: Float64Array.from(points, ({ lon }) => lon) } }
  }

  /** Each value's id in the table. */
  ids(batch: Batch, table: Pick<ValueIds, 'idOf'>): Entries<Int32Array> {
    const { places, repeats, values, column } = this.coded(batch)
    const known = isDense(column, values.length) ? scratchInts(column.maxCode + 1).fill(-1) : undefined
    if (!known)
      return { places, repeats, values: values.map((code) => table.idOf(this.decode(column, code))) }
    for (let at = 0; at < values.length; at++) {
      const code = values[at] as number
      if ((known[code] as number) < 0) known[code] = table.idOf(this.decode(column, code))
      values[at] = known[code] as number
    }
    return { places, repeats, values }
  }

  /** Counts the rows by their value in one loop. It declines, with false, unless each has at most one stored value. */
  tally({ block, rows }: Batch, add: (value: Value, count: number) => void): boolean {
    const { field, compute, missing, convert } = this.source
    const column = field && !compute && !convert ? block.column(field) : undefined
    if (!column || column.starts || !isDense(column, rows.length)) return false
    const { codes } = column
    const counts = scratchInts(column.maxCode + 1).fill(0)
    for (let at = 0; at < rows.length; at++) (counts[codes[rows[at] as number] as number] as number)++
    for (let code = missing === undefined ? 1 : 0; code < counts.length; code++)
      if (counts[code] !== 0) add(this.decode(column, code), counts[code] as number)
    return true
  }

  /** The count, extremes and sum of all values, if they are whole numbers that can be added up by their codes. */
  wholeSum(batch: Batch): ReturnType<typeof sumByCodes> {
    const { field, compute, missing, convert } = this.source
    const column =
      field && !compute && !convert && missing === undefined ? batch.block.column(field) : undefined
    return column?.step === undefined ? undefined : sumByCodes(column, listCodes(column, batch, false).values)
  }

  private toNumbers({ values: codes, column, stored }: CodedEntries): Float64Array {
    if (stored && this.source.missing === undefined) return stored.numbers(codes)
    const numbers = scratchDoubles(codes.length)
    if (stored) numbers.set(stored.numbers(codes))
    for (let at = 0; at < codes.length; at++)
      if (!stored || codes[at] === 0) numbers[at] = Number(this.decode(column, codes[at] as number))
    return numbers
  }

  private decode(column: CodedEntries['column'], code: number): Value {
    const { missing, convert } = this.source
    if (code === 0) return missing as Value
    return convert ? convert(column.value(code)) : column.value(code)
  }

  private coded(batch: Batch): CodedEntries {
    const { field, compute, missing, convert } = this.source
    if (compute || !field) return this.compute(batch)
    const column = batch.block.column(field)
    const { places, values, repeats } = listCodes(column, batch, missing !== undefined)
    return { places, values, repeats, column, stored: convert ? undefined : column }
  }
}

/** Whether a list by code costs less than looking up so many values one by one. Codes of numbers may be sparse. */
function isDense({ maxCode }: CodedEntries['column'], values: number): boolean {
  return maxCode < 16 * values
}

const ROWS_PER_CHECK = 1024

/** Runs a script or a computed field on each row, and lists the results as the values of a column. */
function computer(
  { compute, readsScore, missing }: IndexSource,
  index: OpenIndex,
): (batch: Batch) => CodedEntries {
  const run = compute && index.blocks.bind(compute)
  const score = readsScore ? batchScorer(index) : undefined
  const absent = missing === undefined ? [] : [missing]
  return (batch) => {
    const scores = score?.(batch)
    const places: number[] = []
    const list: Value[] = []
    for (let place = 0; place < batch.rows.length; place++) {
      if (place % ROWS_PER_CHECK === 0) checkDeadline()
      const found = run?.(batch.block, batch.rows[place] as number, scores?.[place]) ?? absent
      for (const value of found.length > 0 ? found : absent) {
        places.push(place)
        list.push(value)
      }
    }
    return {
      places: new Int32Array(places),
      values: sequence(list.length + 1).slice(1),
      repeats: true,
      column: { maxCode: list.length, value: (code) => list[code - 1] as Value },
    }
  }
}
