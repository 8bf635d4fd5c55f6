// A bitmap of the documents with a common keyword or token. It lets a walk pass over a document in a few
// nanoseconds, where looking it up takes hundreds. It only rules documents out, so it may be out of date.
import { sql } from 'kysely'
import type { Value } from '../../common/values.js'
import type { Connection } from './connection.js'
import type { IndexReader } from './index-reader.js'
import { type Column, ROOT } from './layout.js'
import { compile, docArray, type Sql } from './sql.js'

/** Rarer values would take more room than their entries do; with commoner ones a walk ends soon in any case. */
const SHARE = { least: 1 / 64, most: 1 / 2 }
const LEAST_DOCS = 2000
/** The bitmaps are drawn again once an index has grown by this much. */
const GROWTH = 1.25

const READ = compile(sql`select shift, bits from bitmaps where col = ? and value = ?`)

/** Whether a document may have the value. One that is newer than the bitmap may. */
export type Sieve = (doc: number) => boolean

export function readSieve(connection: Connection, column: Column, value: Value): Sieve | undefined {
  const row = connection.row<[bigint, Buffer]>(READ, [column.id, value])
  if (!row) return undefined
  const [shift, bits] = [Number(row[0]), row[1]]
  return (doc) => {
    const bit = doc >>> shift
    return (((bits[bit >>> 3] ?? 255) >> (bit & 7)) & 1) === 1
  }
}

export function areOutgrown({ state, hasIndexes }: IndexReader): boolean {
  return hasIndexes && state.docCount >= LEAST_DOCS && state.nextDoc >= state.drawnDocs * GROWTH
}

/** Selects `doc` and `value` from the index of a `text` field, or of a keyword's inline values. */
function entriesOf({ id, inline, tokenized }: Column): Sql {
  if (tokenized || !inline) return sql`select doc, value from postings where col = ${id}`
  return sql`select doc, ${sql.raw(inline)} as value from roots where ${sql.raw(inline)} is not null`
}

function docsWith(connection: Connection, column: Column, value: string): number[] {
  return connection.numbers(docArray(sql`select doc from (${entriesOf(column)}) where value = ${value}`))
}

export function drawBitmaps({ connection, layout, state }: IndexReader): void {
  connection.run(sql`delete from bitmaps`)
  state.drawnDocs = state.nextDoc
  // Every search reads the whole bitmap, so where few numbers are roots, several share a bit.
  const shift = Math.ceil(Math.log2(state.nextDoc / state.docCount))
  for (const column of layout.columns) {
    if (column.level !== ROOT || column.storage !== 'text' || (column.spills && !column.tokenized)) continue
    const common = connection.rows<[string]>(sql`select value from (${entriesOf(column)}) group by value
      having count(*) between ${state.docCount * SHARE.least} and ${state.docCount * SHARE.most}`)
    for (const [value] of common) {
      // Whole bytes only: the documents of a last, partial one count as newer.
      const bits = Buffer.alloc((state.nextDoc >>> shift) >>> 3)
      for (const doc of docsWith(connection, column, value)) {
        const bit = doc >>> shift
        bits[bit >>> 3] = (bits[bit >>> 3] ?? 0) | (1 << (bit & 7))
      }
      connection.run(sql`insert into bitmaps values (${column.id}, ${value}, ${shift}, ${bits})`)
    }
  }
}

/** The field of each bitmap that rules out a document with its value. */
export function* wrongBitmaps({ connection, layout }: IndexReader): Generator<string> {
  for (const [id, value] of connection.rows<[bigint, string]>(sql`select col, value from bitmaps`)) {
    const column = layout.columns[Number(id) - 1]
    const sieve = column && readSieve(connection, column, value)
    if (sieve && !docsWith(connection, column, value).every(sieve)) yield column.field
  }
}
