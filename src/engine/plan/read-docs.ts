// Questions about documents that a search has already found.

import { sql } from 'kysely'
import { ALL } from '../../dsl/resolved/clause.js'
import type { PerDocument } from '../../dsl/resolved/doc-cursor.js'
import { ColumnContext } from '../columns/context.js'
import { allOf } from '../sql/match-sql.js'
import type { IndexReader } from '../storage/index-reader.js'
import { list } from '../storage/sql.js'
import { Search, type Selection } from './search.js'

/** The scores of those of the documents that match. */
export function scoreDocs(
  reader: IndexReader,
  selection: Selection,
  docs: readonly number[],
): Map<number, number> {
  return Search.run(new ColumnContext(reader, selection.seed), selection, (search) => {
    const rows = reader.connection.rows(
      sql`select ${search.row.doc}, ${search.score()} from ${search.table} where ${search.row.doc} in ${list(docs)} and ${allOf(search.conditions)}`,
    )
    return new Map(rows.map(([doc, score]) => [Number(doc), Number(score)]))
  })
}

/** Runs code on each document, with `path` on each nested object, and gives the results in the same order. */
export function readDocs<T>(
  reader: IndexReader,
  code: PerDocument<T>,
  docs: readonly number[],
  path = '',
): T[] {
  return Search.run(new ColumnContext(reader), { query: ALL, within: { path } }, (search) => {
    const results = new Map<number, T>()
    const cursor = search.cursors.for(code)
    const visit = cursor.at(
      search.row,
      () => sql`0.0`,
      () => {
        results.set(cursor.doc(), cursor.run())
        return null
      },
    )
    reader.connection.rows(sql`select ${visit} from ${search.table} where ${search.row.doc} in ${list(docs)}`)
    return docs.map((doc) => results.get(doc) as T)
  })
}
