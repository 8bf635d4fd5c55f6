// The counts that BM25 and the planner need, kept exact through every write.

import { prepared } from './prepared.js'
import type { Connection } from './sqlite/connection.js'
import { tables } from './tables.js'

export interface ColumnStatistics {
  /** How many documents have a value or a token. */
  docs: number
  /** How many values or tokens they have together. */
  tokens: number
}

const READ_COLUMN = prepared((id: number) =>
  tables.selectFrom('columns').select(['docs', 'tokens']).where('id', '=', id),
)
const ADD_TO_COLUMN = prepared((id: number, docs: number, tokens: number) =>
  tables
    .updateTable('columns')
    .set((eb) => ({ docs: eb('docs', '+', docs), tokens: eb('tokens', '+', tokens) }))
    .where('id', '=', id),
)
const ADD_TO_TERM = prepared((col: number, value: string, docs: number) =>
  tables
    .insertInto('terms')
    .values({ col, value, docs })
    .onConflict((conflict) =>
      conflict.doUpdateSet((eb) => ({ docs: eb('docs', '+', eb.ref('excluded.docs')) })),
    ),
)
const DROP_UNUSED_TERM = prepared((col: number, value: string) =>
  tables.deleteFrom('terms').where('col', '=', col).where('value', '=', value).where('docs', '=', 0),
)

export function readStatistics(connection: Connection, column: number): ColumnStatistics {
  return connection.first(READ_COLUMN, column) ?? { docs: 0, tokens: 0 }
}

/** Selects the rows that `terms` should have, counted afresh from the postings. */
export const countedTerms = tables
  .selectFrom('postings')
  .select(({ fn }) => ['col', 'value', fn.countAll<number>().as('docs')])
  .groupBy(['col', 'value'])

/** The changes of many writes summed up, so that each count is written once. */
export interface StatisticsChanges {
  /** By column id. */
  readonly columns: (ColumnStatistics | undefined)[]
  /** By column id and term, the change in its number of documents. */
  readonly terms: Map<number, Map<string, number>>
}

export const noChanges = (): StatisticsChanges => ({ columns: [], terms: new Map() })

/** Counts a document that was written with this many values or tokens. A negative number counts a delete. */
export function countDocument({ columns }: StatisticsChanges, column: number, tokens: number): void {
  columns[column] ??= { docs: 0, tokens: 0 }
  const change = columns[column]
  change.docs += Math.sign(tokens)
  change.tokens += tokens
}

export function countTerm(changes: StatisticsChanges, column: number, term: string, docs: 1 | -1): void {
  const terms = changes.terms.get(column) ?? new Map<string, number>()
  changes.terms.set(column, terms.set(term, (terms.get(term) ?? 0) + docs))
}

export function saveChanges(connection: Connection, changes: StatisticsChanges): void {
  for (const [id, change] of changes.columns.entries()) {
    if (change?.docs || change?.tokens) connection.execute(ADD_TO_COLUMN, id, change.docs, change.tokens)
  }
  for (const [column, terms] of changes.terms) {
    for (const [term, docs] of terms) {
      if (docs !== 0) connection.execute(ADD_TO_TERM, column, term, docs)
      if (docs < 0) connection.execute(DROP_UNUSED_TERM, column, term)
    }
  }
}
