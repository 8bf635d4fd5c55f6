// Turns documents into the rows of the tables. This needs no database, so an import can do it on one thread
// while another inserts the rows.
import type { Value } from '../../../common/values.js'
import type { Token } from '../../../schema/analysis/analyzer.js'
import type { IndexedField, IndexedObject } from '../../../schema/mapping/parsed-document.js'
import { encode, encodePositions } from '../encoding.js'
import type { DocumentRow } from '../index-reader.js'
import { type Column, extrasOf, type Layout, ROOT, storageOf } from '../layout.js'
import { countDocument, countTerm, noChanges, type StatisticsChanges } from '../statistics.js'
import { CellList, type Cells, readCells } from './cell-list.js'
import { areFewAndDistinct, normOf, positionsByTerm, storedValues } from './field-values.js'

export type RowTable = 'roots' | 'children' | 'extra_integers' | 'extra_texts' | 'postings' | 'sources'

/** Rows that are yet to be inserted. */
export interface NewRows<List = unknown[]> {
  /** For each table, the cells of its rows, one row after another. The sources are not compressed yet. */
  readonly cells: Record<RowTable, List>
  readonly statistics: StatisticsChanges
}

/** How many columns the tables without inline values have. */
export const WIDTHS = { extras: 4, postings: 6, sources: 2 }

/** The places of two columns within a row of `roots`. */
export const ID_CELL = 2
export const VERSION_CELL = 3

/** Whether a field has more values than its row can hold. */
export function needsExtras(column: Column, indexed: IndexedField): boolean {
  return !column.inline || (indexed.values.length > 1 && storedValues(indexed).length > 1)
}

export function readRows({ cells, statistics }: NewRows<Cells>): NewRows {
  return { cells: forTables((table) => readCells(cells[table])), statistics }
}

function forTables<T>(make: (table: RowTable) => T): Record<RowTable, T> {
  return {
    roots: make('roots'),
    children: make('children'),
    extra_integers: make('extra_integers'),
    extra_texts: make('extra_texts'),
    postings: make('postings'),
    sources: make('sources'),
  }
}

export class RowBuilder {
  readonly cells = forTables(() => new CellList())
  statistics = noChanges()
  readonly layout: Layout
  private readonly countsTerms: boolean
  /** The column of each field of the document at hand, object after object. */
  private readonly columns: Column[] = []

  /** `countsTerms` is false during a load, which counts the terms at its end. */
  constructor(layout: Layout, countsTerms: boolean) {
    this.layout = layout
    this.countsTerms = countsTerms
  }

  /**
   * Adds a document's objects under the numbers up to `row.doc`. It adds nothing and returns false if the
   * layout has no room for them: a level or a column is missing, or a column has never had extras.
   */
  add(row: DocumentRow, objects: readonly IndexedObject[], source: string): boolean {
    if (!this.findColumns(objects)) return false
    const { layout, columns } = this
    const { roots, children, sources } = this.cells
    let doc = row.doc - row.span
    let next = 0
    for (const { path, span, fields } of objects) {
      const level = layout.level(path) as number
      const cells = level === ROOT ? roots : children
      const start = cells.addRow(level === ROOT ? layout.widths.roots : layout.widths.children)
      cells.setNumber(start, doc)
      cells.setNumber(start + 1, span)
      if (level === ROOT) {
        cells.set(start + ID_CELL, row.id)
        cells.set(start + VERSION_CELL, row.version)
        cells.setNumber(start + 4, row.seqNo)
      } else {
        cells.setNumber(start + 2, level)
        cells.setNumber(start + 3, row.doc - doc)
      }

      for (const indexed of fields) {
        const column = columns[next++] as Column
        const lowest = this.addField(doc, column, indexed)
        if (column.inline && lowest !== undefined)
          cells.set(start + layout.placeOf(column), encode(storageOf(column), lowest))
      }
      doc++
    }
    const at = sources.addRow(WIDTHS.sources)
    sources.setNumber(at, row.doc)
    sources.set(at + 1, source)
    return true
  }

  /** Gives the rows so far, as plain data, and starts afresh. */
  take(): NewRows<Cells> {
    const { cells, statistics } = this
    this.statistics = noChanges()
    return { cells: forTables((table) => cells[table].take()), statistics }
  }

  private findColumns(objects: readonly IndexedObject[]): boolean {
    let next = 0
    for (const { path, fields } of objects) {
      const level = this.layout.level(path)
      if (level === undefined) return false
      for (const indexed of fields) {
        const column = this.layout.column(indexed.field.name, level)
        if (!column || (!column.spills && needsExtras(column, indexed))) return false
        this.columns[next++] = column
      }
    }
    return true
  }

  /** Adds all but the value that belongs in the row itself, and returns that. */
  private addField(doc: number, column: Column, indexed: IndexedField): Value | undefined {
    const values = storedValues(indexed)
    for (let n = column.inline ? 1 : 0; n < values.length; n++)
      this.addExtra(doc, column, n, values[n] as Value)
    if (indexed.tokens) this.addPostings(doc, column, indexed.tokens)
    countDocument(this.statistics, column.id, indexed.tokens?.length ?? values.length)
    return values[0]
  }

  private addExtra(doc: number, column: Column, n: number, value: Value): void {
    const cells = this.cells[extrasOf(column)]
    const at = cells.addRow(WIDTHS.extras)
    cells.setNumber(at, doc)
    cells.setNumber(at + 1, column.id)
    cells.setNumber(at + 2, n)
    cells.set(at + 3, encode(storageOf(column), value))
  }

  private addPostings(doc: number, column: Column, tokens: readonly Token[]): void {
    const cells = this.cells.postings
    const norm = normOf(tokens)
    const add = (term: string, positions: readonly number[]): void => {
      const at = cells.addRow(WIDTHS.postings)
      cells.setNumber(at, doc)
      cells.setNumber(at + 1, column.id)
      cells.set(at + 2, term)
      cells.setNumber(at + 3, positions.length)
      cells.setNumber(at + 4, norm)
      cells.set(at + 5, encodePositions(positions))
      if (this.countsTerms) countTerm(this.statistics, column.id, term, 1)
    }
    if (areFewAndDistinct(tokens)) for (const { term, position } of tokens) add(term, [position])
    else for (const [term, positions] of positionsByTerm(tokens)) add(term, positions)
  }
}
