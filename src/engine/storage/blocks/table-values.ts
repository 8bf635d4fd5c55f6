// Reads what a block holds from the tables, which are the original of every packed value.
import { sql } from 'kysely'
import type { Value } from '../../../common/values.js'
import { type Column, extrasOf, ROOT, storageOf, tableOf } from '../layout.js'
import { prepared } from '../prepared.js'
import type { Connection } from '../sqlite/connection.js'
import { type ColumnValues, readColumn, readExtraValues, readInlineValues } from '../stored-values.js'
import { tables } from '../tables.js'
import { type CodedValues, codeValues } from './pack.js'
import { type DocRange, SMALL_BLOCK } from './ranges.js'

const DOCS = sql<string>`json_group_array(doc)`

const ROOTS = prepared((start: number, end: number) =>
  tables
    .selectFrom('roots')
    .select((eb) => [DOCS.as('docs'), eb.fn.min<number | null>(sql`doc - span`).as('first')])
    .where('doc', '>=', start)
    .where('doc', '<', end),
)

const CHILDREN = prepared((first: number, last: number) =>
  tables
    .selectFrom('children')
    .select(['level', DOCS.as('docs')])
    .where('doc', '>=', first)
    .where('doc', '<', last)
    .groupBy('level'),
)

const TOKENS = prepared((col: number, first: number, last: number) =>
  tables
    .selectFrom('postings')
    .select(['doc', 'value'])
    .where('doc', '>=', first)
    .where('doc', '<=', last)
    // The plus keeps SQLite on the primary key, which is in the order that is asked for.
    .where(sql`+col`, '=', col)
    .orderBy('doc')
    .orderBy('value'),
)

/** The values of a column, with the row of each. */
export interface RowValues {
  readonly values: CodedValues
  readonly rows: Int32Array
}

/** For each level, the ascending numbers of the documents that the range has there now. */
export function readDocs(connection: Connection, { start, end }: DocRange): (Int32Array | undefined)[] {
  const { docs = '[]', first = null } = connection.first(ROOTS, start, end) ?? {}
  const levels: Int32Array[] = []
  levels[ROOT] = parseDocs(docs)
  const last = levels[ROOT].at(-1) ?? 0
  for (const row of connection.all(CHILDREN, first ?? last, last))
    levels[row.level] = parseDocs(row.docs).sort()
  return levels
}

const parseDocs = (json: string): Int32Array => new Int32Array(JSON.parse(json) as number[])

/** The column's values in these documents. Those of a `text` field are its lengths. */
export function readRowValues(connection: Connection, column: Column, docs: Int32Array): RowValues {
  return readInSlices(docs, storageOf(column), (slice) => readSlice(connection, column, slice))
}

/** As `ColumnValues`. */
interface SliceValues {
  readonly docs: ArrayLike<number>
  readonly values: readonly Value[]
}

function readSlice(connection: Connection, column: Column, docs: Int32Array): SliceValues {
  const among = sql`doc between ${docs[0]} and ${docs.at(-1)}`
  const lowest = column.inline ? readInlineValues(connection, column, among) : []
  // A range never gains a document, so as many rows as there are documents are the rows of those.
  if (lowest.length !== docs.length) return readColumn(connection, column, among)
  if (!column.spills && !lowest.includes(null)) return { docs, values: lowest as Value[] }
  const extras = column.spills ? readExtraValues(connection, column, among) : { docs: [], values: [] }
  const found: ColumnValues = { docs: [], values: [] }
  for (let row = 0, extra = 0; row < docs.length; row++) {
    const doc = docs[row] as number
    const value = lowest[row] ?? null
    if (value === null) continue
    found.docs.push(doc)
    found.values.push(value)
    for (; extra < extras.docs.length && extras.docs[extra] === doc; extra++) {
      found.docs.push(doc)
      found.values.push(extras.values[extra] as Value)
    }
  }
  return found
}

/** The distinct tokens of a `text` field in these documents. */
export function readRowTokens(connection: Connection, column: Column, docs: Int32Array): RowValues {
  return readInSlices(docs, 'text', (slice) => {
    const postings = connection.all(TOKENS, column.id, slice[0] as number, slice.at(-1) as number)
    return { docs: postings.map(({ doc }) => doc), values: postings.map(({ value }) => value) }
  })
}

/** The size of a text column's values in these documents. */
export function textBytes(connection: Connection, column: Column, docs: Int32Array): number {
  const among = sql`doc between ${docs[0] ?? 0} and ${docs.at(-1) ?? 0}`
  const bytes = (value: string, table: string): number =>
    connection.number(sql`select total(octet_length(${sql.raw(value)})) from ${sql.raw(table)} ${among}`)
  return (
    (column.inline ? bytes(column.inline, `${tableOf(column.level)} not indexed where`) : 0) +
    (column.spills ? bytes('value', `${extrasOf(column)} where +col = ${column.id} and`) : 0)
  )
}

/** Reads a slice of the documents at a time, which keeps each text that SQLite builds small. */
function readInSlices(
  docs: Int32Array,
  storage: Column['storage'],
  read: (slice: Int32Array) => SliceValues,
): RowValues {
  const slices: SliceValues[] = []
  for (let from = 0; from < docs.length; from += SMALL_BLOCK)
    slices.push(read(docs.subarray(from, from + SMALL_BLOCK)))
  // `concat` copies whole arrays, which `flatMap` does not.
  const values = ([] as Value[]).concat(...slices.map((slice) => slice.values))
  const rows = new Int32Array(values.length)
  let filled = 0
  for (const slice of slices) {
    rows.set(slice.docs, filled)
    filled += slice.docs.length
  }
  // So far these are document numbers.
  for (let at = 0, row = 0; at < rows.length; at++) {
    while ((docs[row] as number) < (rows[at] as number)) row++
    rows[at] = row
  }
  return { values: codeValues(values, storage), rows }
}
