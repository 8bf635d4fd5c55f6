import { sql } from 'kysely'
import type { Value } from '../../common/values.js'
import type { DocCursor, ValueCursor } from '../../dsl/resolved/doc-cursor.js'
import type { Field } from '../../schema/fields/field.js'
import { decode } from '../storage/encoding.js'
import { call, fold } from '../storage/functions.js'
import type { IndexReader } from '../storage/index-reader.js'
import type { Sql, SqlValue } from '../storage/sql.js'
import { allValues, inlineValue, isSingleValued } from './column-sql.js'
import { NULL } from './logic.js'
import { DocumentRandom } from './random.js'
import { type Row, storedSource } from './row.js'

/**
 * Thrown when code asks for something that its statement did not select. A function that SQLite calls
 * cannot query, so the search starts again and selects it. That is how only needed columns are read.
 */
export class Restart {}

/** SQLite passes at most 1,000 arguments to a function. */
const MAX_ARGUMENTS = 900
/**
 * Each field that code asks for in mid-search costs a restart. After this many, every restart also doubles
 * the number of selected fields, so a script that reads 1,000 fields restarts about 37 times.
 */
const RESTARTS_BEFORE_PREFETCH = 32

/** One argument of the SQL function, and what stores its value where the code will read it. */
interface Input {
  readonly argument: Sql
  readonly fill: (stored: SqlValue) => void
}

/**
 * Keeps the inputs within SQLite's limit on arguments. Each group of them becomes one inner call,
 * which stores its values just before the outer call runs the code.
 */
function grouped(inputs: readonly Input[]): readonly Input[] {
  if (inputs.length <= MAX_ARGUMENTS) return inputs
  return Array.from({ length: Math.ceil(inputs.length / MAX_ARGUMENTS) }, (_, at) => {
    const group = inputs.slice(at * MAX_ARGUMENTS, (at + 1) * MAX_ARGUMENTS)
    const fillAll = (args: SqlValue[]): SqlValue => {
      for (const [place, { fill }] of group.entries()) fill(args[place] ?? null)
      return null
    }
    return { argument: call(fillAll, ...group.map(({ argument }) => argument)), fill: () => {} }
  })
}

class FieldValues implements ValueCursor {
  list: Value[] = []

  size(): number {
    return this.list.length
  }

  get(at: number): Value {
    return this.list[at] as Value
  }
}

/** Runs per-document code as a function of SQL's, with the values that it reads as the arguments. */
class RowCursor<Run> implements DocCursor {
  /** What the code gave when it was bound to this cursor. */
  readonly run: Run
  private readonly reader: IndexReader
  private readonly randoms: DocumentRandom
  private readonly fields = new Map<string, FieldValues>()
  private readonly wanted = new Set<'source' | 'score'>()
  private bound = false
  private restarts = 0
  private args: SqlValue[] = []

  constructor(reader: IndexReader, seed: number, code: (cursor: DocCursor) => Run) {
    this.reader = reader
    this.randoms = new DocumentRandom(seed)
    this.run = code(this)
    this.bound = true
  }

  values(field: Field): ValueCursor {
    const known = this.fields.get(field.name)
    if (known) return known
    const values = new FieldValues()
    this.fields.set(field.name, values)
    if (!this.bound) return values
    if (++this.restarts > RESTARTS_BEFORE_PREFETCH) {
      const others = this.reader.layout.columns.filter((column) => !this.fields.has(column.field))
      for (const column of others.slice(0, this.fields.size)) this.fields.set(column.field, new FieldValues())
    }
    throw new Restart()
  }

  doc(): number {
    return Number(this.args[0])
  }

  score(): number {
    this.need('score')
    return Number(this.args[1])
  }

  source(): string {
    this.need('source')
    return this.reader.unpackSource(this.args[2])
  }

  random(): number {
    return this.randoms.next(this.doc())
  }

  /** SQL that moves the cursor to `row` and gives what `body` returns. `body` gets the value of `extra`. */
  at(row: Row, score: () => Sql, body: (extra: SqlValue) => SqlValue, extra: Sql = NULL): Sql {
    const fixed = [
      row.doc,
      this.wanted.has('score') ? score() : NULL,
      this.wanted.has('source') ? storedSource(row) : NULL,
      extra,
    ]
    const inputs = grouped([...this.fields].map(([field, values]) => this.input(field, values, row)))
    return call(
      (args) => {
        this.args = args
        this.randoms.reset()
        let at = fixed.length
        for (const { fill } of inputs) fill(args[at++] ?? null)
        return body(args[3] ?? null)
      },
      ...fixed,
      ...inputs.map(({ argument }) => argument),
    )
  }

  private input(field: string, values: FieldValues, row: Row): Input {
    const column = this.reader.layout.column(field, row.level)
    if (!column || isSingleValued(column)) {
      const fill = (value: SqlValue): void => {
        values.list = column && value !== null ? [decode(column.storage, value)] : []
      }
      return { argument: (column && inlineValue(column, row)) ?? NULL, fill }
    }
    // An argument is one value, so an aggregate hands the list over just before the call.
    const handOver = (args: SqlValue[]): SqlValue => {
      values.list = args.map((value) => decode(column.storage, value))
      return 1
    }
    const fill = (handed: SqlValue): void => {
      if (handed === null) values.list = []
    }
    return { argument: sql`(select ${fold(handOver, sql`value`)} from (${allValues(column, row)}))`, fill }
  }

  private need(what: 'source' | 'score'): void {
    if (this.wanted.has(what)) return
    this.wanted.add(what)
    throw new Restart()
  }
}

/** The cursors of one search. They outlive a `Restart`, and so remember what each piece of code reads. */
export class RowCursors {
  readonly seed: number
  private readonly reader: IndexReader
  private readonly cursors = new Map<unknown, RowCursor<unknown>>()

  constructor(reader: IndexReader, seed: number) {
    this.reader = reader
    this.seed = seed
  }

  for<Run>(code: (cursor: DocCursor) => Run): RowCursor<Run> {
    const cursor = this.cursors.get(code) ?? new RowCursor(this.reader, this.seed, code)
    this.cursors.set(code, cursor)
    return cursor as RowCursor<Run>
  }
}
