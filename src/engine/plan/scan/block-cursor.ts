import { toInt, type Value } from '../../../common/values.js'
import type { DocBatch, DocCursor, ValueCursor } from '../../../dsl/resolved/doc-cursor.js'
import type { Field } from '../../../schema/fields/field.js'
import { DocumentRandom } from '../../sql/random.js'
import { BLOCK_DOCS, isPacked, type PackedColumn, readBlockDocs, readPacked } from '../../storage/blocks.js'
import type { IndexReader } from '../../storage/index-reader.js'
import { type Column, ROOT } from '../../storage/layout.js'

/** Thrown when a key reads something that the blocks do not hold. */
export class NotPacked {}

interface ByDocument {
  readonly sizes: Float64Array
  readonly lowest: Float64Array
}

class PackedValues implements ValueCursor {
  // Whatever their packed type, numbers are read from one kind of array, which keeps `get` fast.
  private numbers = new Float64Array()
  private wide: BigInt64Array | undefined
  private starts: Uint32Array = new Uint32Array()
  private spread: ByDocument | undefined
  private readonly cursor: BlockCursor

  constructor(cursor: BlockCursor) {
    this.cursor = cursor
  }

  load({ values, starts }: PackedColumn): void {
    this.starts = starts
    this.wide = values instanceof BigInt64Array ? values : undefined
    if (!(values instanceof BigInt64Array)) {
      if (this.numbers.length < values.length) this.numbers = new Float64Array(2 * values.length)
      this.numbers.set(values)
    }
    if (this.spread) this.fill(this.spread)
  }

  /** Arrays that each later `load` fills. */
  byDocument(): ByDocument {
    this.spread ??= { sizes: new Float64Array(BLOCK_DOCS), lowest: new Float64Array(BLOCK_DOCS) }
    return this.spread
  }

  size(): number {
    const { row } = this.cursor
    return (this.starts[row + 1] as number) - (this.starts[row] as number)
  }

  get(at: number): Value {
    const place = (this.starts[this.cursor.row] as number) + at
    return this.wide ? toInt(this.wide[place] as bigint) : (this.numbers[place] as number)
  }

  private fill({ sizes, lowest }: ByDocument): void {
    const { starts, numbers, wide } = this
    for (let row = 0, rows = this.cursor.offsets.length; row < rows; row++) {
      const start = starts[row] as number
      const size = (starts[row + 1] as number) - start
      sizes[row] = size
      lowest[row] = size === 0 || wide ? Number.NaN : (numbers[start] as number)
    }
  }
}

/** A cursor over the packed blocks. */
export class BlockCursor implements DocCursor, DocBatch {
  readonly capacity = BLOCK_DOCS
  /** Which of the block's documents is the current one. */
  row = 0
  offsets: ArrayLike<number> = []
  readonly randoms: DocumentRandom
  private block = 0
  private readonly reader: IndexReader
  private readonly columns = new Map<number | undefined, PackedValues>()

  constructor(reader: IndexReader, seed: number) {
    this.reader = reader
    this.randoms = new DocumentRandom(seed)
  }

  moveToBlock(block: number): void {
    this.block = block
    this.offsets = readBlockDocs(this.reader.connection, block)
    for (const [id, values] of this.columns) this.load(id, values)
  }

  values(field: Field): PackedValues {
    return this.column(this.reader.layout.column(field.name, ROOT))
  }

  sizes(field: Field): Float64Array {
    return this.values(field).byDocument().sizes
  }

  lowest(field: Field): Float64Array {
    return this.values(field).byDocument().lowest
  }

  /** A nested column gives the values of all a document's children. */
  column(column: Column | undefined): PackedValues {
    if (column && !isPacked(column)) throw new NotPacked()
    return this.columns.get(column?.id) ?? this.load(column?.id, new PackedValues(this))
  }

  doc(): number {
    return this.block * BLOCK_DOCS + (this.offsets[this.row] as number)
  }

  random(): number {
    return this.randoms.next(this.doc())
  }

  source(): never {
    throw new NotPacked()
  }

  score(): never {
    throw new NotPacked()
  }

  /** This cursor for code that is to see `score` as the query's. */
  scoring(score: number): DocCursor {
    return {
      values: (field) => this.values(field),
      doc: () => this.doc(),
      random: () => this.random(),
      source: () => this.source(),
      score: () => score,
    }
  }

  private load(id: number | undefined, into: PackedValues): PackedValues {
    into.load(readPacked(this.reader.connection, this.block, id))
    this.columns.set(id, into)
    return into
  }
}
