import { sql } from 'kysely'
import { compareValues, type Value } from '../../common/values.js'
import type { Token } from '../../schema/analysis/analyzer.js'
import type { Field } from '../../schema/fields/field.js'
import type { IndexedField, IndexedObject } from '../../schema/mapping/parsed-document.js'
import type { Connection } from './connection.js'
import { inlineName, insertLevel, saveColumn } from './definition.js'
import { encode, encodePositions, lengthNorm } from './encoding.js'
import type { DocumentRow, IndexReader } from './index-reader.js'
import {
  type Column,
  extrasOf,
  INLINE_COLUMNS,
  type Layout,
  ROOT,
  storageOf,
  type Table,
  tableOf,
} from './layout.js'
import { prepared } from './prepared.js'
import { RowBuffer } from './row-buffer.js'
import { compile, type SqlValue } from './sql.js'
import { StatisticsChanges } from './statistics.js'
import { tables } from './tables.js'
import { createIndex, indexOf } from './value-indexes.js'

/** How many columns each table has before those of the fields. */
const FIXED_COLUMNS = { roots: 5, children: 4 }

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

/** A field's values as they are stored: ascending, and text without repeats. A `text` field's is its length. */
export function storedValues({ field, values, tokens }: IndexedField): readonly Value[] {
  if (tokens) return [tokens.length]
  if (values.length < 2) return values
  return (field.storage === 'text' ? [...new Set(values)] : [...values]).sort(compareValues)
}

export function positionsByTerm(tokens: readonly Token[]): Map<string, number[]> {
  const terms = new Map<string, number[]>()
  for (const { term, position } of tokens) {
    const positions = terms.get(term)
    if (positions) positions.push(position)
    else terms.set(term, [position])
  }
  return terms
}

/** A field's length, for scoring. Tokens that share a position, such as n-grams, count once. */
export function normOf(tokens: readonly Token[]): number {
  let length = 0
  for (let at = 0; at < tokens.length; at++)
    if (at === 0 || tokens[at]?.position !== tokens[at - 1]?.position) length++
  return lengthNorm(length)
}

/** Writes and removes the rows that hold documents' values, and makes room for new fields. */
export class ValueWriter {
  private readonly index: IndexReader
  private readonly connection: Connection
  private readonly statistics = new StatisticsChanges()
  private readonly buffers: Record<Table | 'extra_integers' | 'extra_texts' | 'postings', RowBuffer>
  /** By column id, where in its table's rows an inline column stands. */
  private readonly places: number[] = []

  constructor(index: IndexReader) {
    this.index = index
    this.connection = index.connection
    this.buffers = {
      roots: this.bufferFor('roots'),
      children: this.bufferFor('children'),
      extra_integers: new RowBuffer(this.connection, 'extra_integers', 4),
      extra_texts: new RowBuffer(this.connection, 'extra_texts', 4),
      postings: new RowBuffer(this.connection, 'postings', 6),
    }
  }

  /** Writes a document's objects under the numbers up to `entry.doc`. */
  add(entry: DocumentRow, objects: readonly IndexedObject[]): void {
    let doc = entry.doc - entry.span
    for (const object of objects) {
      const level = this.levelAt(object.path)
      // First, because a new column makes the row wider.
      for (const { field } of object.fields) this.columnFor(field, level)
      const rows = this.buffers[tableOf(level)]
      const start = rows.cells.length
      if (level === ROOT) rows.cells.push(doc, object.span, entry.id, entry.version, entry.seqNo)
      else rows.cells.push(doc, object.span, level, entry.doc - doc)
      while (rows.cells.length < start + rows.width) rows.cells.push(null)

      for (const indexed of object.fields) {
        const column = this.columnFor(indexed.field, level)
        const lowest = this.addField(doc, column, indexed)
        if (column.inline) rows.cells[start + (this.places[column.id] ?? 0)] = lowest
      }
      rows.endRow()
      doc++
    }
  }

  /** The document's rows must have been flushed. */
  remove({ doc, span }: DocumentRow): void {
    const range = [doc - span, doc] as const
    const { columns } = this.index.layout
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
      const inline = this.index.layout.inlineColumns(table)
      for (const row of this.connection.rows(DELETE_ROWS[table], range)) {
        for (const column of inline) count(row[0], column, row[this.places[column.id] ?? 0])
      }
    }
    for (const query of DELETE_EXTRAS) {
      for (const extra of this.connection.all(query, ...range))
        count(extra.doc, columns[extra.col - 1], extra.value)
    }
    for (const { column, tokens } of counts.values()) this.statistics.addDocument(column.id, -tokens)
    for (const { col, value } of this.connection.all(DELETE_POSTINGS, ...range)) {
      if (this.index.hasIndexes) this.statistics.addTerm(col, String(value), -1)
    }
  }

  flush(): void {
    for (const buffer of Object.values(this.buffers)) buffer.flush()
    this.statistics.flush(this.connection)
  }

  columnFor(field: Field, level: number): Column {
    return this.index.layout.column(field.name, level) ?? this.addColumn(field, level)
  }

  /** Writes all but the value that belongs in the row itself, and returns that. */
  private addField(doc: number, column: Column, indexed: IndexedField): Value | null {
    const values = storedValues(indexed)
    const storage = storageOf(column)
    const firstExtra = column.inline ? 1 : 0
    if (values.length > firstExtra && !column.spills) this.changeColumn({ ...column, spills: true })
    for (let n = firstExtra; n < values.length; n++) {
      this.buffers[extrasOf(column)].add(doc, column.id, n, encode(storage, values[n] as Value))
    }
    if (indexed.tokens) this.addPostings(doc, column, indexed.tokens)
    this.statistics.addDocument(column.id, indexed.tokens?.length ?? values.length)
    return values[0] === undefined ? null : encode(storage, values[0])
  }

  private addPostings(doc: number, column: Column, tokens: readonly Token[]): void {
    const norm = normOf(tokens)
    for (const [term, positions] of positionsByTerm(tokens)) {
      this.buffers.postings.add(doc, column.id, term, positions.length, norm, encodePositions(positions))
      if (this.index.hasIndexes) this.statistics.addTerm(column.id, term, 1)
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
    const tokenized = field.kind === 'text'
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

    this.buffers[table].flush()
    const type = storageOf(column) === 'text' ? 'text' : 'integer'
    this.connection.run(sql`alter table ${sql.raw(table)} add column ${sql.raw(inline)} ${sql.raw(type)}`)
    this.buffers[table] = this.bufferFor(table)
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

  private bufferFor(table: Table): RowBuffer {
    let width = FIXED_COLUMNS[table]
    for (const column of this.index.layout.inlineColumns(table)) this.places[column.id] = width++
    return new RowBuffer(this.connection, table, width)
  }
}
