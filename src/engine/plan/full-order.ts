// Every match in order, in one go. Paging through an index that has no value indexes would read all of it for each
// page; here SQLite sorts once, in temporary files where memory is not enough.
import { sql } from 'kysely'
import { ColumnContext } from '../columns/context.js'
import { qualified } from '../sql/aliases.js'
import { orderSql } from '../sql/key-sql.js'
import { allOf } from '../sql/match-sql.js'
import { stoppable } from '../storage/functions.js'
import type { IndexReader } from '../storage/index-reader.js'
import { limit } from '../storage/sql.js'
import { fitsOneStatement } from './condense.js'
import { Search } from './search.js'
import { findTopDocs, type TopDocsRequest, withTieBreak } from './top-docs.js'

/** `size` may be infinite. */
export type FullOrderRequest = Pick<TopDocsRequest, 'query' | 'keys' | 'scores' | 'seed' | 'size'>

/** How many documents' keys are held at a time where SQLite cannot do the sort. */
const PAGE_DOCS = 500_000

/** Calls `visit` with the sequence number of each of the first `size` matches, in order. It must not use the index. */
export function forEachInOrder(
  reader: IndexReader,
  request: FullOrderRequest,
  visit: (seqNo: number) => void,
  pageDocs = PAGE_DOCS,
): void {
  const keys = withTieBreak(request.keys)
  if (keys.some((key) => key.collate) || !fitsOneStatement(request.query)) {
    forEachByPages(reader, request, visit, pageDocs)
    return
  }
  Search.run(new ColumnContext(reader, request.seed), request, (search) => {
    const { row, table, conditions } = search
    const columns = keys.map((key, at) => sql`${search.key(key)} as ${sql.raw(`k${at}`)}`)
    // With the `+`, SQLite sorts even by `_doc`. So a script that restarts the search does so before the first row.
    const order = keys.map((key, at) => orderSql(key, sql.raw(`+k${at}`)))
    const matches = sql`select ${qualified(row.alias, 'seq_no')} as seq_no, ${sql.join(columns)} from ${table} where ${stoppable(row.doc, allOf(conditions))}`
    const cut = Number.isFinite(request.size) ? limit(request.size) : sql``
    const { connection } = reader
    connection.tunedForSorting(() => {
      connection.eachNumber(sql`select seq_no from (${matches}) order by ${sql.join(order)} ${cut}`, visit)
    })
  })
}

function forEachByPages(
  reader: IndexReader,
  request: FullOrderRequest,
  visit: (seqNo: number) => void,
  pageDocs: number,
): void {
  let after: TopDocsRequest['after']
  for (let left = request.size; left > 0; left -= pageDocs) {
    const { rows } = findTopDocs(reader, { ...request, size: Math.min(left, pageDocs), after })
    // Documents are numbered as they are written, so without nested objects or rewrites the two numbers go in step.
    const inStep = reader.state.nextDoc === reader.state.nextSeqNo && reader.docCount === reader.state.nextDoc
    for (const { doc } of rows) visit(inStep ? doc : reader.document(doc).seqNo)
    if (rows.length < pageDocs) return
    after = rows.at(-1)?.keys
  }
}
