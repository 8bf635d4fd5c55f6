import type { Value } from '../../common/values.js'
import type { DocCursor, ValueCursor } from '../../dsl/resolved/doc-cursor.js'
import type { Field } from '../../schema/fields/field.js'
import { DocumentRandom } from '../sql/random.js'
import type { CodedColumn } from './coded-column.js'
import type { IndexBlock } from './index-block.js'

/** Stands for having read several fields, or anything that is not a field. */
const MORE = 'more'

/** How code that runs on one document at a time reads a row of a block. */
export class BlockCursor implements DocCursor {
  block!: IndexBlock
  row = 0
  /** What has been read since the last move. */
  read: Field | typeof MORE | undefined
  private rowScore = 0
  private readonly randoms: DocumentRandom
  private readonly fields = new Map<string, RowValues>()

  constructor(seed: number) {
    this.randoms = new DocumentRandom(seed)
  }

  moveTo(block: IndexBlock, row: number, score: number): void {
    this.block = block
    this.row = row
    this.rowScore = score
    this.read = undefined
    this.randoms.reset()
  }

  /** The field, if the values of one are all that has been read since the last move. */
  onlyFieldRead(): Field | undefined {
    return this.read === MORE ? undefined : this.read
  }

  values(field: Field): ValueCursor {
    const values = this.fields.get(field.name) ?? new RowValues(this, field)
    this.fields.set(field.name, values)
    return values
  }

  source(): string {
    this.read = MORE
    const { block, row } = this
    const root = block.path === '' ? row : (block.ancestors('')[row] as number)
    return block.reader.source({ doc: block.at('').doc(root) })
  }

  score(): number {
    this.read = MORE
    return this.rowScore
  }

  doc(): number {
    this.read = MORE
    return this.block.doc(this.row)
  }

  random(): number {
    return this.randoms.next(this.doc())
  }
}

class RowValues implements ValueCursor {
  private readonly cursor: BlockCursor
  private readonly field: Field
  private block: IndexBlock | undefined
  private column!: CodedColumn

  constructor(cursor: BlockCursor, field: Field) {
    this.cursor = cursor
    this.field = field
  }

  size(): number {
    const { codes, starts } = this.open()
    const { row } = this.cursor
    return starts ? (starts[row + 1] as number) - (starts[row] as number) : codes[row] === 0 ? 0 : 1
  }

  get(at: number): Value {
    const { codes, starts, dictionary } = this.open()
    const { row } = this.cursor
    return dictionary.value(codes[starts ? (starts[row] as number) + at : row] as number)
  }

  private open(): CodedColumn {
    const { cursor, field } = this
    if (cursor.read !== field) cursor.read = cursor.read === undefined ? field : MORE
    if (this.block !== cursor.block) {
      this.column = cursor.block.column(field)
      this.block = cursor.block
    }
    return this.column
  }
}
