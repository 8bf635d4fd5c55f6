// Turns documents into the rows of the tables. This needs no database, so an import can do it on one thread
// while another inserts the rows.
import type { Value } from '../../../common/values.js'
import type { Token } from '../../../schema/analysis/analyzer.js'
import type { IndexedField, IndexedObject } from '../../../schema/mapping/parsed-document.js'
import { encode, encodePositions } from '../encoding.js'
import type { DocumentRow } from '../index-reader.js'
import { type Column, extrasOf, type Layout, ROOT, storageOf } from '../layout.js'
import { countDocument, countTerm, noChanges, type StatisticsChanges } from '../statistics.js'
import { areFewAndDistinct, normOf, positionsByTerm, storedValues } from './field-values.js'

export type RowTable = 'roots' | 'children' | 'extra_integers' | 'extra_texts' | 'postings' | 'sources'

/** Rows that are yet to be inserted, as plain data. */
export interface NewRows {
  /** For each table, the cells of its rows, one row after another. The sources are not compressed yet. */
  readonly cells: Record<RowTable, unknown[]>
  readonly statistics: StatisticsChanges
}

/** The places of two columns within a row of `roots`. */
export const ID_CELL = 2
export const VERSION_CELL = 3

/** Whether a field has more values than its row can hold. */
export function needsExtras(column: Column, indexed: IndexedField): boolean {
  return !column.inline || (indexed.values.length > 1 && storedValues(indexed).length > 1)
}

export class RowBuilder {
  readonly rows: NewRows = {
    cells: { roots: [], children: [], extra_integers: [], extra_texts: [], postings: [], sources: [] },
    statistics: noChanges(),
  }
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
    const { roots, children, sources } = this.rows.cells
    let doc = row.doc - row.span
    let next = 0
    for (const { path, span, fields } of objects) {
      const level = layout.level(path)
      const cells = level === ROOT ? roots : children
      const start = cells.length
      if (level === ROOT) cells.push(doc, span, row.id, row.version, row.seqNo)
      else cells.push(doc, span, level, row.doc - doc)
      const end = start + (level === ROOT ? layout.widths.roots : layout.widths.children)
      while (cells.length < end) cells.push(null)

      for (const indexed of fields) {
        const column = columns[next++] as Column
        const lowest = this.addField(doc, column, indexed)
        if (column.inline) cells[start + layout.placeOf(column)] = lowest
      }
      doc++
    }
    sources.push(row.doc, source)
    return true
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
  private addField(doc: number, column: Column, indexed: IndexedField): Value | null {
    const values = storedValues(indexed)
    const storage = storageOf(column)
    for (let n = column.inline ? 1 : 0; n < values.length; n++)
      this.rows.cells[extrasOf(column)].push(doc, column.id, n, encode(storage, values[n] as Value))
    if (indexed.tokens) this.addPostings(doc, column, indexed.tokens)
    countDocument(this.rows.statistics, column.id, indexed.tokens?.length ?? values.length)
    return values[0] === undefined ? null : encode(storage, values[0])
  }

  private addPostings(doc: number, column: Column, tokens: readonly Token[]): void {
    const norm = normOf(tokens)
    const add = (term: string, positions: readonly number[]): void => {
      this.rows.cells.postings.push(doc, column.id, term, positions.length, norm, encodePositions(positions))
      if (this.countsTerms) countTerm(this.rows.statistics, column.id, term, 1)
    }
    if (areFewAndDistinct(tokens)) for (const { term, position } of tokens) add(term, [position])
    else for (const [term, positions] of positionsByTerm(tokens)) add(term, positions)
  }
}
