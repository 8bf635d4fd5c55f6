import { sql } from 'kysely'
import type { Range } from '../../../common/values.js'
import { inRange } from '../../sql/column-sql.js'
import { inlineEntries, sideEntries } from '../../sql/entries.js'
import type { Column } from '../../storage/layout.js'
import { limit, type Sql } from '../../storage/sql.js'
import type { Search } from '../search.js'

/** Each read starts past the last value of the one before, and so skips the rest of a long run of it. */
const VALUES_PER_READ = 2000

/**
 * Visits each text of a column once, or twice if it is both inline and among the extras. They come in
 * byte order, which is near enough to most collations for the best to come early.
 */
export function forEachValue(
  search: Search,
  column: Column,
  order: 'asc' | 'desc',
  visit: (value: string) => void,
): void {
  for (const source of [inlineEntries, sideEntries]) {
    for (let range: Range | undefined = {}; range; ) {
      const [entries] = source(column, inRange('text', range))
      if (!entries) break
      const values = readTexts(
        search,
        column,
        sql`${entries} order by value ${sql.raw(order)} ${limit(VALUES_PER_READ)}`,
      )
      values.forEach((value, at) => {
        if (at === 0 || value !== values[at - 1]) visit(value)
      })
      const last = values[VALUES_PER_READ - 1]
      range =
        last === undefined
          ? undefined
          : { [order === 'asc' ? 'from' : 'to']: { value: last, inclusive: false } }
    }
  }
}

/** One string crosses from SQLite several times faster than rows do. */
function readTexts(search: Search, column: Column, entries: Sql): string[] {
  const why = `collate the values of [${column.field}]`
  const [row] = search.rows('walk', why, sql`select count(*), group_concat(value, char(0)) from (${entries})`)
  const texts = String(row?.[1]).split('\0')
  // The count differs if a text holds the separator.
  if (texts.length === Number(row?.[0])) return texts
  return search.reader.connection.rows<[string]>(sql`select value from (${entries})`).flat()
}
