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
/** Code that has been restarted for this many fields is likely to go on, so it is given others in advance. */
const PATIENT_RESTARTS = 32

interface Feed {
  readonly argument: Sql
  readonly fill: (cell: SqlValue) => void
}

/** Any number of feeds as few enough: a call of its own fills each group, just before the call that reads them. */
function grouped(feeds: readonly Feed[]): readonly Feed[] {
  if (feeds.length <= MAX_ARGUMENTS) return feeds
  return Array.from({ length: Math.ceil(feeds.length / MAX_ARGUMENTS) }, (_, at) => {
    const group = feeds.slice(at * MAX_ARGUMENTS, (at + 1) * MAX_ARGUMENTS)
    const fillAll = (cells: SqlValue[]): SqlValue => {
      for (const [place, { fill }] of group.entries()) fill(cells[place] ?? null)
      return null
    }
    return { argument: call(fillAll, ...group.map(({ argument }) => argument)), fill: () => {} }
  })
}

class Slot implements ValueCursor {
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
  private readonly slots = new Map<string, Slot>()
  private readonly wanted = new Set<'source' | 'score'>()
  private bound = false
  private restarts = 0
  private cells: SqlValue[] = []

  constructor(reader: IndexReader, seed: number, code: (cursor: DocCursor) => Run) {
    this.reader = reader
    this.randoms = new DocumentRandom(seed)
    this.run = code(this)
    this.bound = true
  }

  values(field: Field): ValueCursor {
    const known = this.slots.get(field.name)
    if (known) return known
    const slot = new Slot()
    this.slots.set(field.name, slot)
    if (!this.bound) return slot
    if (++this.restarts > PATIENT_RESTARTS) {
      const others = this.reader.layout.columns.filter((column) => !this.slots.has(column.field))
      for (const column of others.slice(0, this.slots.size)) this.slots.set(column.field, new Slot())
    }
    throw new Restart()
  }

  doc(): number {
    return Number(this.cells[0])
  }

  score(): number {
    this.need('score')
    return Number(this.cells[1])
  }

  source(): string {
    this.need('source')
    return this.reader.unpackSource(this.cells[2])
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
    const feeds = grouped([...this.slots].map(([field, slot]) => this.feed(field, slot, row)))
    return call(
      (cells) => {
        this.cells = cells
        this.randoms.reset()
        let at = fixed.length
        for (const { fill } of feeds) fill(cells[at++] ?? null)
        return body(cells[3] ?? null)
      },
      ...fixed,
      ...feeds.map(({ argument }) => argument),
    )
  }

  private feed(field: string, slot: Slot, row: Row): Feed {
    const column = this.reader.layout.column(field, row.level)
    if (!column || isSingleValued(column)) {
      const fill = (value: SqlValue): void => {
        slot.list = column && value !== null ? [decode(column.storage, value)] : []
      }
      return { argument: (column && inlineValue(column, row)) ?? NULL, fill }
    }
    // An argument is one value, so an aggregate hands the list over just before the call.
    const handOver = (cells: SqlValue[]): SqlValue => {
      slot.list = cells.map((value) => decode(column.storage, value))
      return 1
    }
    const fill = (handed: SqlValue): void => {
      if (handed === null) slot.list = []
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
