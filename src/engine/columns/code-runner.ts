// Runs scripts and score functions on the rows of a block, by column where they have that form.
import { checkDeadline } from '../../common/deadline.js'
import { SortliteError } from '../../common/errors.js'
import { scratchDoubles, withScratch } from '../../common/scratch.js'
import type { Rows } from '../../dsl/resolved/blocks.js'
import type { DocBatch, PerDocument } from '../../dsl/resolved/doc-cursor.js'
import type { Field } from '../../schema/fields/field.js'
import { DocumentRandom } from '../sql/random.js'
import { BlockCursor } from './block-cursor.js'
import type { IndexBlock } from './index-block.js'
import { docsOfRows } from './match/doc-rows.js'

/** A script's intermediate columns for this many rows stay in the processor's cache. */
const BATCH_ROWS = 2048
/** Results are remembered by code only for a dictionary of at most this share of the block's rows. */
const REPEATED_SHARE = 1 / 2
const ROWS_PER_CHECK = 1024

/** Gives `_score` for some rows. */
export type ScoresOf = (block: IndexBlock, rows: Rows) => Float64Array

/** The first place from `from` on whose result is NaN, or else the length. */
export function nextUnknown(results: Float64Array, from: number): number {
  let at = from
  while (at < results.length && !Number.isNaN(results[at])) at++
  return at
}

/** One piece of code, bound to a cursor over the blocks. */
export class CodeRunner<T> {
  private readonly cursor: BlockCursor
  private readonly run: () => T
  /** What the code gave, if it read nothing of the document. */
  private constant: T | undefined
  /** What the code gave in the last block, by the code of the one value that it read. */
  private results: { block: IndexBlock; field: Field; codes: ArrayLike<number>; byCode: T[] } | undefined

  constructor(code: PerDocument<T>, seed: number) {
    this.cursor = new BlockCursor(seed)
    this.run = code(this.cursor)
  }

  at(block: IndexBlock, row: number, score = 0): T {
    this.cursor.moveTo(block, row, score)
    return this.run()
  }

  /**
   * The same, for code that depends on nothing but the cursor. A run that has read only one field's single value
   * would do the same for every row with that value, so a look-up by keyword runs once for each keyword.
   */
  cachedAt(block: IndexBlock, row: number, score = 0): T {
    const { results } = this
    const remembered = results?.block === block ? results.byCode[results.codes[row] as number] : this.constant
    return remembered === undefined ? this.runAndRemember(block, row, score) : remembered
  }

  private runAndRemember(block: IndexBlock, row: number, score: number): T {
    const known = this.results?.block === block ? this.results : undefined
    const result = this.at(block, row, score)
    if (this.cursor.read === undefined) this.constant = result
    const field = this.cursor.onlyFieldRead()
    if (!field || (known && known.field !== field)) return result
    if (!known) {
      const { codes, starts, maxCode } = block.column(field)
      if (starts || maxCode > block.size * REPEATED_SHARE) return result
      this.results = { block, field, codes, byCode: new Array(maxCode + 1).fill(undefined) }
    }
    if (this.results) this.results.byCode[this.results.codes[row] as number] = result
    return result
  }
}

/** Rows of one block as a script by column sees them. */
export class BlockBatch implements DocBatch {
  readonly length: number
  readonly block: IndexBlock
  readonly rows: Rows
  private readonly batches: Batches
  private knownScores: Float64Array | undefined

  constructor(batches: Batches, block: IndexBlock, rows: Rows) {
    this.length = rows.length
    this.block = block
    this.rows = rows
    this.batches = batches
  }

  allocate(): Float64Array {
    return scratchDoubles(this.length)
  }

  sizes(field: Field): Float64Array {
    const { rows } = this
    const { codes, starts } = this.block.column(field)
    const sizes = this.allocate()
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at] as number
      sizes[at] = starts
        ? (starts[row + 1] as number) - (starts[row] as number)
        : (0 - (codes[row] as number)) >>> 31
    }
    return sizes
  }

  lowest(field: Field): Float64Array {
    const column = this.block.column(field)
    const numbers = column.lowest(this.rows)
    if (!column.dictionary.isWide) return numbers
    for (let at = 0; at < numbers.length; at++)
      if (!Number.isSafeInteger(numbers[at])) numbers[at] = Number.NaN
    return numbers
  }

  points(field: Field): { lats: Float64Array; lons: Float64Array } {
    const column = this.block.column(field).extreme('min')
    return column.points(column.codeOfEach(this.rows))
  }

  scores(): Float64Array {
    this.knownScores ??= this.batches.scoresOf?.(this.block, this.rows) ?? this.allocate().fill(0)
    return this.knownScores
  }

  randoms(): Float64Array {
    const docs = docsOfRows(this.block, this.rows)
    const random = new DocumentRandom(this.batches.seed)
    for (let at = 0; at < docs.length; at++) {
      random.reset()
      docs[at] = random.next((docs[at] as number) | 0)
    }
    return docs
  }

  run(code: PerDocument<number>, where?: Float64Array): Float64Array {
    const { block, rows } = this
    const runner = this.batches.runnerOf(code)
    const scores = this.batches.scoresOf && this.scores()
    const results = this.allocate()
    let at = 0
    try {
      for (; at < rows.length; at++) {
        if (where && where[at] !== 1) results[at] = Number.NaN
        else results[at] = runner.cachedAt(block, rows[at] as number, scores ? (scores[at] as number) : 0)
      }
    } catch (error) {
      // The whole script will fail on this row, and give the error its place in the source.
      if (!(error instanceof SortliteError)) throw error
    }
    return results.fill(Number.NaN, at)
  }
}

/** Splits rows into batches, and keeps the code that they run bound. */
export class Batches {
  readonly seed: number
  readonly scoresOf: ScoresOf | undefined
  private readonly runners = new Map<unknown, CodeRunner<unknown>>()

  constructor(seed: number, scoresOf?: ScoresOf) {
    this.seed = seed
    this.scoresOf = scoresOf
  }

  runnerOf<T>(code: PerDocument<T>): CodeRunner<T> {
    const runner = this.runners.get(code) ?? new CodeRunner(code, this.seed)
    this.runners.set(code, runner)
    return runner as CodeRunner<T>
  }

  /** Joins what `compute` gives for each batch. */
  map(block: IndexBlock, rows: Rows, compute: (batch: BlockBatch) => Float64Array): Float64Array {
    const results = scratchDoubles(rows.length)
    for (let from = 0; from < rows.length; from += BATCH_ROWS) {
      checkDeadline()
      const batch = new BlockBatch(this, block, rows.subarray(from, from + BATCH_ROWS))
      withScratch(() => results.set(compute(batch), from))
    }
    return results
  }

  /** What the code gives for each row, as a number. `toNumber` turns a result of a run on one row into that. */
  numbers<T>(
    code: PerDocument<T>,
    block: IndexBlock,
    rows: Rows,
    toNumber: (result: T) => number,
  ): Float64Array {
    return this.map(block, rows, (batch) => {
      const results = code.byColumn?.(batch) ?? batch.allocate().fill(Number.NaN)
      const scores = this.scoresOf && batch.scores()
      let runner: CodeRunner<T> | undefined
      for (let at = nextUnknown(results, 0); at < results.length; at = nextUnknown(results, at + 1)) {
        runner ??= this.runnerOf(code)
        results[at] = toNumber(
          runner.cachedAt(block, batch.rows[at] as number, scores ? (scores[at] as number) : 0),
        )
      }
      return results
    })
  }

  /** What the code gives for each row. */
  results<T>(code: PerDocument<T>, block: IndexBlock, rows: Rows): T[] {
    const runner = this.runnerOf(code)
    const scores = this.scoresOf?.(block, rows)
    return Array.from(rows, (row, at) => {
      if (at % ROWS_PER_CHECK === 0) checkDeadline()
      return runner.cachedAt(block, row, scores?.[at])
    })
  }
}
