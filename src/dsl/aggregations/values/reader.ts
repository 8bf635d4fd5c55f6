// Reads a source's values for the rows of a batch, in the form that a collector loops over.
import { decodePoint } from '../../../common/geo/encoding.js'
import type { Int, Value } from '../../../common/values.js'
import type { BlockColumn } from '../../resolved/blocks.js'
import type { Batch, OpenIndex } from '../aggregation.js'
import { batchScorer, forIndex, sequence } from '../passes.js'
import type { ValueIds } from './ids.js'
import type { IndexSource, Source } from './resolve-source.js'

/** One item for each value. Those of one row follow each other, in ascending order. */
export interface Entries<Values> {
  /** The place of each value's row in the batch. */
  readonly places: Int32Array
  readonly values: Values
  /** Whether a row may have several. */
  readonly repeats: boolean
}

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
  private readonly compute: ((batch: Batch) => CodedEntries) | undefined

  constructor({ indices }: Source, index: OpenIndex) {
    this.source = forIndex(indices, index)
    this.compute = this.source.field && !this.source.compute ? undefined : computer(this.source, index)
  }

  /** The place in the batch of each value's row. */
  places(batch: Batch): Int32Array {
    return this.coded(batch).places
  }

  values(batch: Batch): Entries<Value[]> {
    const { places, repeats, values: codes, column } = this.coded(batch)
    return { places, repeats, values: Array.from(codes, (code) => this.decode(column, code)) }
  }

  numbers(batch: Batch): Entries<Float64Array> {
    const { places, repeats, values: codes, column, stored } = this.coded(batch)
    const { missing } = this.source
    if (stored && missing === undefined) return { places, repeats, values: stored.numbers(codes) }
    const values = stored ? stored.numbers(codes).slice() : new Float64Array(codes.length)
    for (let at = 0; at < codes.length; at++)
      if (!stored || codes[at] === 0) values[at] = Number(this.decode(column, codes[at] as number))
    return { places, repeats, values }
  }

  points(batch: Batch): Entries<Points> {
    const { places, repeats, values: codes, column, stored } = this.coded(batch)
    if (stored && this.source.missing === undefined) return { places, repeats, values: stored.points(codes) }
    const points = Array.from(codes, (code) => decodePoint(this.decode(column, code) as Int))
    const lats = Float64Array.from(points, ({ lat }) => lat)
    return { places, repeats, values: { lats, lons: Float64Array.from(points, ({ lon }) => lon) } }
  }

  /** Each value's id in the table. */
  ids(batch: Batch, table: ValueIds): Entries<Int32Array> {
    const { places, repeats, values, column } = this.coded(batch)
    // Each code is looked up once, unless the codes are so sparse that a list of them would cost more.
    const known =
      column.maxCode < 16 * values.length ? new Int32Array(column.maxCode + 1).fill(-1) : undefined
    if (!known)
      return { places, repeats, values: values.map((code) => table.idOf(this.decode(column, code))) }
    for (let at = 0; at < values.length; at++) {
      const code = values[at] as number
      if ((known[code] as number) < 0) known[code] = table.idOf(this.decode(column, code))
      values[at] = known[code] as number
    }
    return { places, repeats, values }
  }

  private decode(column: CodedEntries['column'], code: number): Value {
    const { missing, convert } = this.source
    if (code === 0) return missing as Value
    return convert ? convert(column.value(code)) : column.value(code)
  }

  private coded(batch: Batch): CodedEntries {
    const { field, missing, convert } = this.source
    if (this.compute || !field) return (this.compute as (batch: Batch) => CodedEntries)(batch)
    const column = batch.block.column(field)
    const read = column.starts ? manyCodes : singleCodes
    return {
      ...read(column, batch.rows, missing !== undefined),
      column,
      stored: convert ? undefined : column,
    }
  }
}

function singleCodes({ codes }: BlockColumn, rows: Int32Array, keepsMissing: boolean): Entries<Int32Array> {
  const values = new Int32Array(rows.length)
  for (let at = 0; at < rows.length; at++) values[at] = codes[rows[at] as number] as number
  if (keepsMissing || !values.includes(0)) return { places: sequence(rows.length), values, repeats: false }
  const places = new Int32Array(rows.length)
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const code = values[at] as number
    places[count] = at
    values[count] = code
    count += Number(code !== 0)
  }
  return { places: places.subarray(0, count), values: values.subarray(0, count), repeats: false }
}

function manyCodes(column: BlockColumn, rows: Int32Array, keepsMissing: boolean): Entries<Int32Array> {
  const { codes, starts = codes } = column
  let total = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    total += (starts[row + 1] as number) - (starts[row] as number) || Number(keepsMissing)
  }
  const places = new Int32Array(total)
  const values = new Int32Array(total)
  for (let at = 0, count = 0; at < rows.length; at++) {
    const row = rows[at] as number
    const end = starts[row + 1] as number
    if (keepsMissing && starts[row] === end) places[count++] = at
    for (let from = starts[row] as number; from < end; from++) {
      places[count] = at
      values[count++] = codes[from] as number
    }
  }
  return { places, values, repeats: true }
}

/** Runs a script or a computed field on each row, and lists the results as the values of a column. */
function computer(
  { compute, readsScore, missing }: IndexSource,
  index: OpenIndex,
): (batch: Batch) => CodedEntries {
  const run = compute && index.blocks.bind(compute)
  const score = readsScore ? batchScorer(index) : undefined
  return (batch) => {
    const scores = score?.(batch)
    const places: number[] = []
    const list: Value[] = []
    batch.rows.forEach((row, place) => {
      const found = run?.(batch.block, row, scores?.[place]) ?? []
      for (const value of found.length === 0 && missing !== undefined ? [missing] : found) {
        places.push(place)
        list.push(value)
      }
    })
    return {
      places: Int32Array.from(places),
      values: sequence(list.length + 1).slice(1),
      repeats: true,
      column: { maxCode: list.length, value: (code) => list[code - 1] as Value },
    }
  }
}
