// Reads what a block holds from the tables, which are the original of every packed value.
import { sql } from 'kysely'
import type { Value } from '../../../common/values.js'
import type { Connection } from '../connection.js'
import { type Column, extrasOf, ROOT, storageOf, tableOf } from '../layout.js'
import { prepared } from '../prepared.js'
import { readColumn } from '../stored-values.js'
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
  const read = (first: number, last: number): { docs: number[]; values: Value[] } =>
    readColumn(connection, column, sql`doc between ${first} and ${last}`)
  return collect(docs, storageOf(column), read)
}

/** The distinct tokens of a `text` field in these documents. */
export function readRowTokens(connection: Connection, column: Column, docs: Int32Array): RowValues {
  return collect(docs, 'text', (first, last) => {
    const postings = connection.all(TOKENS, column.id, first, last)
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
function collect(
  docs: Int32Array,
  storage: Column['storage'],
  read: (first: number, last: number) => { docs: number[]; values: Value[] },
): RowValues {
  const values: Value[] = []
  const rows: number[] = []
  for (let from = 0; from < docs.length; from += SMALL_BLOCK) {
    const found = read(docs[from] as number, docs[Math.min(from + SMALL_BLOCK, docs.length) - 1] as number)
    for (let at = 0, row = from; at < found.docs.length; at++) {
      while ((docs[row] as number) < (found.docs[at] as number)) row++
      rows.push(row)
      values.push(found.values[at] as Value)
    }
  }
  return { values: codeValues(values, storage), rows: new Int32Array(rows) }
}
