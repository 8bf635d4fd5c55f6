import { type CompiledQuery, sql } from 'kysely'
import { LRUCache } from 'lru-cache'
import type { IndexReader } from '../index-reader.js'
import { packSource } from '../sources.js'
import { compile } from '../sql.js'
import type { Connection } from '../sqlite/connection.js'
import { saveChanges } from '../statistics.js'
import { type NewRows, type RowTable, WIDTHS } from './new-rows.js'

/** A call into SQLite costs more than a row does, so each statement takes as many rows as are left of these. */
const ROWS_PER_INSERT = [64, 8, 1]

const inserts = new LRUCache<string, CompiledQuery>({ max: 100 })

/** The index must still have the layout that the rows were built for. */
export function insertRows(index: IndexReader, { cells, statistics }: NewRows): void {
  const { connection, layout, definition } = index
  const { sources } = cells
  for (let at = 1; at < sources.length; at += 2)
    sources[at] = packSource(sources[at] as string, definition.codebooks)
  const insert = (table: RowTable, width: number): void => insertCells(connection, table, width, cells[table])
  insert('roots', layout.widths.roots)
  insert('children', layout.widths.children)
  insert('extra_integers', WIDTHS.extras)
  insert('extra_texts', WIDTHS.extras)
  insert('postings', WIDTHS.postings)
  insert('sources', WIDTHS.sources)
  saveChanges(connection, statistics)
}

function insertCells(
  connection: Connection,
  table: RowTable,
  width: number,
  cells: readonly unknown[],
): void {
  let at = 0
  for (const rows of ROWS_PER_INSERT) {
    const count = rows * width
    if (at + count > cells.length) continue
    const query = insertStatement(table, width, rows)
    for (; at + count <= cells.length; at += count) connection.run(query, cells.slice(at, at + count))
  }
}

/** A template, because the number of columns is known only when the index is in use. */
function insertStatement(table: RowTable, width: number, rows: number): CompiledQuery {
  const name = `${table} ${width} ${rows}`
  let query = inserts.get(name)
  if (!query) {
    const row = `(${Array(width).fill('?').join(', ')})`
    // Any failure ends the whole transaction, and `or fail` spares SQLite a journal for each statement.
    query = compile(
      sql`insert or fail into ${sql.raw(table)} values ${sql.raw(Array(rows).fill(row).join(', '))}`,
    )
    inserts.set(name, query)
  }
  return query
}
