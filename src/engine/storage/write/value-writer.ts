import { sql } from 'kysely'
import type { Field } from '../../../schema/fields/field.js'
import type { IndexedObject } from '../../../schema/mapping/parsed-document.js'
import { inlineName, insertLevel, saveColumn } from '../definition.js'
import type { DocumentRow, IndexReader } from '../index-reader.js'
import { type Column, INLINE_COLUMNS, type Layout, storageOf, tableOf } from '../layout.js'
import { prepared } from '../prepared.js'
import { compile, type SqlValue } from '../sql.js'
import type { Connection } from '../sqlite/connection.js'
import { countDocument, countTerm } from '../statistics.js'
import { tables } from '../tables.js'
import { createIndex, indexOf } from '../value-indexes.js'
import type { CellList } from './cell-list.js'
import { insertRows } from './insert-rows.js'
import { needsExtras, RowBuilder, readRows } from './new-rows.js'

/** Rows wait in memory until one table has this many cells, or this much text, which becomes one string. */
const BUFFERED_CELLS = 16_384
const BUFFERED_TEXT = 1024 * 1024

const isFull = (cells: CellList): boolean =>
  cells.length >= BUFFERED_CELLS || cells.textLength >= BUFFERED_TEXT

// These return the generated columns too, so they are templates.
const DELETE_ROWS = {
  roots: compile(sql`delete from roots where doc between ? and ? returning *`),
  children: compile(sql`delete from children where doc between ? and ? returning *`),
}
const deleteValues = (table: 'extra_integers' | 'extra_texts' | 'postings') =>
  prepared((first: number, last: number) =>
    tables
      .deleteFrom(table)
      .where('doc', '>=', first)
      .where('doc', '<=', last)
      .returning(['doc', 'col', 'value']),
  )
const DELETE_EXTRAS = [deleteValues('extra_integers'), deleteValues('extra_texts')]
const DELETE_POSTINGS = deleteValues('postings')
const DELETE_SOURCE = prepared((doc: number) => tables.deleteFrom('sources').where('doc', '=', doc))

/** Writes and removes the rows that hold documents, and makes room for new fields. */
export class ValueWriter {
  private readonly index: IndexReader
  private readonly connection: Connection
  /** The rows that have not been inserted yet. */
  private pending: RowBuilder | undefined

  constructor(index: IndexReader) {
    this.index = index
    this.connection = index.connection
  }

  /** Writes a document's objects under the numbers up to `row.doc`. */
  add(row: DocumentRow, objects: readonly IndexedObject[], source: string): void {
    while (!this.builder().add(row, objects, source)) this.makeRoom(objects)
    if (Object.values(this.builder().cells).some(isFull)) this.flush()
  }

  /** The document's rows must have been flushed. */
  remove({ doc, span }: DocumentRow): void {
    const range = [doc - span, doc] as const
    const { layout, hasIndexes } = this.index
    const { statistics } = this.builder()
    const counts = new Map<string, { column: Column; tokens: number }>()
    const count = (
      owner: SqlValue | undefined,
      column: Column | undefined,
      value: SqlValue | undefined,
    ): void => {
      if (!column || value === null) return
      const name = `${owner} ${column.id}`
      counts.set(name, {
        column,
        tokens: (counts.get(name)?.tokens ?? 0) + (column.tokenized ? Number(value) : 1),
      })
    }
    for (const table of ['roots', 'children'] as const) {
      const inline = layout.inlineColumns(table)
      for (const row of this.connection.rows(DELETE_ROWS[table], range)) {
        for (const column of inline) count(row[0], column, row[layout.placeOf(column)])
      }
    }
    for (const query of DELETE_EXTRAS) {
      for (const extra of this.connection.all(query, ...range))
        count(extra.doc, layout.columns[extra.col - 1], extra.value)
    }
    for (const { column, tokens } of counts.values()) countDocument(statistics, column.id, -tokens)
    for (const { col, value } of this.connection.all(DELETE_POSTINGS, ...range)) {
      if (hasIndexes) countTerm(statistics, col, String(value), -1)
    }
    this.connection.execute(DELETE_SOURCE, doc)
  }

  flush(): void {
    if (this.pending) insertRows(this.index, readRows(this.pending.take()))
    this.pending = undefined
  }

  columnFor(field: Field, level: number): Column {
    return this.index.layout.column(field.name, level) ?? this.addColumn(field, level)
  }

  private builder(): RowBuilder {
    this.pending ??= new RowBuilder(this.index.layout, this.index.hasIndexes)
    return this.pending
  }

  private makeRoom(objects: readonly IndexedObject[]): void {
    // A new column makes the rows wider, so those of the old width go in first.
    this.flush()
    for (const { path, fields } of objects) {
      const level = this.levelAt(path)
      for (const indexed of fields) {
        const column = this.columnFor(indexed.field, level)
        if (!column.spills && needsExtras(column, indexed)) this.changeColumn({ ...column, spills: true })
      }
    }
  }

  private levelAt(path: string): number {
    const { layout } = this.index
    const known = layout.level(path)
    if (known !== undefined) return known
    insertLevel(this.connection, layout.paths.length, path)
    this.setLayout(layout.withPath(path))
    return layout.paths.length
  }

  private addColumn(field: Field, level: number): Column {
    const { layout, state } = this.index
    const table = tableOf(level)
    const id = layout.columns.length + 1
    const inline = layout.inlineColumns(table).length < INLINE_COLUMNS ? inlineName(id) : undefined
    const { tokenized } = field
    const { name, storage } = field
    const column = {
      id,
      field: name,
      level,
      storage,
      tokenized,
      inline,
      spills: !inline,
      firstDoc: state.nextDoc,
    }
    this.changeColumn(column)
    if (!inline) return column

    const type = storageOf(column) === 'text' ? 'text' : 'integer'
    this.connection.run(sql`alter table ${sql.raw(table)} add column ${sql.raw(inline)} ${sql.raw(type)}`)
    const index = indexOf(column)
    if (index && this.index.hasIndexes) createIndex(this.connection, index)
    return column
  }

  private changeColumn(column: Column): void {
    saveColumn(this.connection, column)
    this.setLayout(this.index.layout.withColumn(column))
  }

  private setLayout(layout: Layout): void {
    this.index.definition = { ...this.index.definition, layout }
  }
}
