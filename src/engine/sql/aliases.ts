import { sql } from 'kysely'
import type { Sql } from '../storage/sql.js'

/** The table aliases of generated SQL. Pieces that are built apart rely on them to name each other's rows. */
export const ALIAS = {
  /** The document that the statement tests or sorts, in `roots` or `children`. */
  row: 'r',
  /** One of a row's further values or tokens, in a table of extras or in `postings`. */
  sideValue: 'x',
  /** A document and a value, as an index on the values lists them. */
  entry: 'e',
  /** The nested object that an entry belongs to, joined to find its root. */
  child: 'c',
  /** A posting that is read in the order of the postings' index. */
  posting: 'p',
} as const

/** The alias of a nested object `depth` subqueries below the statement's row: `n1`, `n2` and so on. */
export const nestedAlias = (depth: number): string => `n${depth}`

/** `alias.column`. Both are our own names, never a user's text. */
export const qualified = (alias: string, column: string): Sql => sql.raw(`${alias}.${column}`)
