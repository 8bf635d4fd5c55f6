// The counts that BM25 and the planner need, kept exact through every write.
import { sql } from 'kysely'
import type { Connection } from './connection.js'
import { compile } from './sql.js'

export interface ColumnStatistics {
  /** How many documents have a value or a token. */
  docs: number
  /** How many values or tokens they have together. */
  tokens: number
}

const READ_COLUMN = compile(sql`select docs, tokens from columns where id = ?`)
const ADD_TO_COLUMN = compile(sql`update columns set docs = docs + ?, tokens = tokens + ? where id = ?`)
const ADD_TO_TERM = compile(
  sql`insert into terms values (?, ?, ?) on conflict do update set docs = docs + excluded.docs`,
)
const DROP_UNUSED_TERM = compile(sql`delete from terms where col = ? and value = ? and docs = 0`)

export function readStatistics(connection: Connection, column: number): ColumnStatistics {
  const [docs = 0, tokens = 0] = connection.row(READ_COLUMN, [column])?.map(Number) ?? []
  return { docs, tokens }
}

/** Sums up one transaction's changes, so that each count is written once. */
export class StatisticsChanges {
  private readonly columns: (ColumnStatistics | undefined)[] = []
  private readonly terms = new Map<number, Map<string, number>>()

  /** One document came with this many values or tokens, or, if negative, left with them. */
  addDocument(column: number, tokens: number): void {
    this.columns[column] ??= { docs: 0, tokens: 0 }
    const change = this.columns[column]
    change.docs += Math.sign(tokens)
    change.tokens += tokens
  }

  addTerm(column: number, term: string, docs: 1 | -1): void {
    const terms = this.terms.get(column) ?? new Map<string, number>()
    this.terms.set(column, terms.set(term, (terms.get(term) ?? 0) + docs))
  }

  flush(connection: Connection): void {
    for (const [id, change] of this.columns.entries()) {
      if (change?.docs || change?.tokens) connection.run(ADD_TO_COLUMN, [change.docs, change.tokens, id])
    }
    for (const [column, terms] of this.terms) {
      for (const [term, docs] of terms) {
        if (docs !== 0) connection.run(ADD_TO_TERM, [column, term, docs])
        if (docs < 0) connection.run(DROP_UNUSED_TERM, [column, term])
      }
    }
    this.columns.length = 0
    this.terms.clear()
  }
}
