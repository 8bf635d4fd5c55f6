import { sql } from 'kysely'
import { allOf } from '../../sql/match-sql.js'
import type { Sieve } from '../../storage/bitmaps.js'
import { docArray, limit, list, type Sql } from '../../storage/sql.js'
import type { Condition } from '../conditions.js'
import { type Listing, type Probed, probeBudgets } from '../probe.js'
import type { Search } from '../search.js'

/** A probe costs about as much as sifting this many entries. */
const SIFTS_PER_PROBE = 8

/**
 * What `probe` gives, for a listing of roots by one `value` each, in this `order`. Only the documents that
 * pass the sieve are looked up.
 */
export function sift(
  search: Search,
  { listing, value, order, why }: { listing: Listing; value: Sql; order: Sql; why: string },
  sieve: Sieve,
  conditions: readonly Condition[],
  count: number,
): Probed[] | undefined {
  const found: Probed[] = []
  let [read, spent, window] = [0, 0, 40 * count]
  for (const budget of probeBudgets(search, conditions, count)) {
    for (; spent < budget; window *= 2) {
      const entries = docArray(listing(sql`${limit(window)} offset ${read} + 0`))
      search.record('walk', why, entries)
      const docs = search.reader.connection.numbers(entries)
      const passed = docs.filter(sieve)
      const rows = search.rows(
        undefined,
        "look up those that the filter's bitmap lets through",
        sql`select r.doc as doc, ${value} as value from ${search.table}
          where r.doc in ${list(passed)} and ${allOf(conditions)} ${order} ${limit(count - found.length)}`,
      )
      for (const [doc, cell = null] of rows) found.push({ doc: Number(doc), value: cell })
      if (found.length === count || docs.length < window) return found
      read += window
      spent += passed.length + window / SIFTS_PER_PROBE
    }
  }
  return undefined
}
