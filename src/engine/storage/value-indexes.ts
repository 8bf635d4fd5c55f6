// The ordered indexes that walks and filters read. Everything in them derives from the tables,
// so a large load drops them and builds them last, several times faster than keeping them up.
import { sql } from 'kysely'
import type { Definition } from './definition.js'
import { type Column, ROOT, tableOf } from './layout.js'
import type { Sql } from './sql.js'
import type { Connection } from './sqlite/connection.js'
import { countedTerms } from './statistics.js'
import { tables } from './tables.js'

export interface ValueIndex {
  readonly name: string
  readonly on: Sql
  readonly isUnique?: boolean
}

export const SORT_INDEX = 'roots_by_index_sort'

/** It is not a value index: writes need it, so only a load into an empty index drops it. */
export const ID_INDEX: ValueIndex = { name: 'roots_by_id', on: sql`roots (id)`, isUnique: true }

const SHARED: ValueIndex[] = [
  { name: 'extra_integers_by_value', on: sql`extra_integers (col, value, doc)` },
  { name: 'extra_texts_by_value', on: sql`extra_texts (col, value, doc)` },
  // Within a term and a frequency, shorter fields score higher: the best matches come first.
  { name: 'postings_by_value', on: sql`postings (col, value, freq, norm, doc)` },
]

/** The index on a column's inline values, if it has one. */
export function indexOf({ level, inline, tokenized }: Column): ValueIndex | undefined {
  if (!inline || tokenized) return undefined
  const table = tableOf(level)
  return { name: `${table}_by_${inline}`, on: sql.raw(`${table} (${inline}) where ${inline} is not null`) }
}

/** The columns of the composite index that `index.sort.*` asks for. One field alone needs none. */
export function sortColumns({ mapping, layout }: Definition): Column[] {
  const columns = mapping.settings.sort.flatMap(({ field }) => layout.column(field, ROOT) ?? [])
  return columns.length > 1 && columns.every((column) => column.inline) ? columns : []
}

export function valueIndexes(definition: Definition): ValueIndex[] {
  const sorted = sortColumns(definition).map((column) => column.inline)
  const composite =
    sorted.length > 0 ? [{ name: SORT_INDEX, on: sql.raw(`roots (${sorted.join(', ')})`) }] : []
  // The shared ones gain most from a second core, which a load has free toward its end.
  return [...composite, ...definition.layout.columns.flatMap((column) => indexOf(column) ?? []), ...SHARED]
}

export function createIndex(connection: Connection, { name, on, isUnique }: ValueIndex): void {
  connection.run(
    sql`create ${isUnique ? sql`unique index` : sql`index`} if not exists ${sql.raw(name)} on ${on}`,
  )
}

export function dropIndex(connection: Connection, { name }: ValueIndex): void {
  connection.run(tables.schema.dropIndex(name).ifExists())
}

export function dropIndexes(connection: Connection, definition: Definition): void {
  for (const index of valueIndexes(definition)) dropIndex(connection, index)
  connection.execute(tables.deleteFrom('terms'))
}

/** Builds whatever is still missing. */
export function completeIndexes(connection: Connection, definition: Definition): void {
  for (const index of [ID_INDEX, ...valueIndexes(definition)]) createIndex(connection, index)
  connection.execute(tables.insertInto('terms').columns(['col', 'value', 'docs']).expression(countedTerms))
}
