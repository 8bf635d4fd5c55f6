// A fuzzy word seeks in the dictionary thousands of times, and a statement for each seek would cost many
// times the rest of the search. So terms are read a page at a time, and the pages are kept.

import { sql } from 'kysely'
import { LRUCache } from 'lru-cache'
import { firstWhere } from '../../common/binary-search.js'
import { compareText } from '../../common/values.js'
import type { TermSeeker } from '../../dsl/resolved/dictionary.js'
import type { IndexReader } from '../storage/index-reader.js'
import { type Column, tableOf } from '../storage/layout.js'
import { prepared } from '../storage/prepared.js'
import { limit, rowLimit, type Sql } from '../storage/sql.js'
import type { Connection } from '../storage/sqlite/connection.js'
import { tables } from '../storage/tables.js'
import { allValues } from './column-sql.js'
import { entries, inlineEntries, sideEntries } from './entries.js'
import { topRow } from './row.js'

const PAGE_TERMS = 128
/** What the pages of all columns may take together. */
const MAX_BYTES = 32 * 2 ** 20
/** About what a string takes beyond its characters. */
const TERM_OVERHEAD = 40
/** After more new documents than this, reading pages again is cheaper than adding those documents' terms. */
const MAX_NEW_DOCS = 2000

const TOKENS_FROM = prepared((col: number, from: string) =>
  tables
    .selectFrom(
      tables
        .selectFrom('terms')
        .select('value')
        .where('col', '=', col)
        .where('value', '>=', from)
        .orderBy('value')
        .limit(rowLimit(PAGE_TERMS))
        .as('page'),
    )
    .select(sql<string>`json_group_array(value)`.as('terms')),
)

/** All terms from `from` up to its last one or, if `isLast`, to the end of the dictionary. */
interface TermPage {
  readonly from: string
  readonly terms: string[]
  readonly isLast: boolean
}

/** The pages of one column. They hold every term that it has, and perhaps some that were deleted since. */
class ColumnTerms {
  readonly revision: number
  /** The terms of the documents below this number are in the pages. */
  nextDoc: number
  bytes = 1
  /** Ascending, and without overlap. */
  private pages: TermPage[] = []
  private lastUsed: TermPage | undefined

  constructor({ state }: IndexReader) {
    this.revision = state.revision
    this.nextDoc = state.nextDoc
  }

  /** The first term that is at least `from`, if a page is known to hold it; `null` if there is none. */
  find(from: string): string | null | undefined {
    const page = this.lastUsed && covers(this.lastUsed, from) ? this.lastUsed : this.pageOf(from)
    this.lastUsed = page
    return page && (page.terms[countBelow(page.terms, from)] ?? null)
  }

  /** Adds the page that was read for a `from` which `find` did not know. */
  addPage(from: string, terms: string[], isLast: boolean): void {
    if (this.bytes > MAX_BYTES) [this.pages, this.bytes] = [[], 1]
    const at = this.pagesUpTo(from)
    const next = this.pages[at]
    const own = next ? countBelow(terms, next.from) : terms.length
    // Where the terms reach the next page, the two become one, so that no gap is left between them.
    if (next && (isLast || own < terms.length))
      this.pages[at] = { ...next, from, terms: [...terms.slice(0, own), ...next.terms] }
    else this.pages.splice(at, 0, { from, terms, isLast })
    this.lastUsed = undefined
    for (const term of terms.slice(0, own)) this.bytes += TERM_OVERHEAD + 2 * term.length
  }

  addTerm(term: string): void {
    const terms = this.pageOf(term)?.terms
    if (!terms) return
    const at = countBelow(terms, term)
    if (terms[at] === term) return
    terms.splice(at, 0, term)
    this.bytes += TERM_OVERHEAD + 2 * term.length
  }

  private pageOf(term: string): TermPage | undefined {
    const page = this.pages[this.pagesUpTo(term) - 1]
    return page && covers(page, term) ? page : undefined
  }

  private pagesUpTo(term: string): number {
    return firstWhere(this.pages.length, (at) => compareText((this.pages[at] as TermPage).from, term) > 0)
  }
}

const covers = ({ from, terms, isLast }: TermPage, term: string): boolean =>
  (isLast || compareText(term, terms[terms.length - 1] as string) <= 0) && compareText(from, term) <= 0

const countBelow = (terms: readonly string[], term: string): number =>
  firstWhere(terms.length, (at) => compareText(terms[at] as string, term) >= 0)

// A snapshot has a connection of its own, so it never sees pages that lack the terms deleted after it.
const connectionIds = new WeakMap<Connection, number>()
let connections = 0
const cache = new LRUCache<string, ColumnTerms>({ maxSize: MAX_BYTES })

/** Seeks among the terms of a column of text, as the reader sees it. */
export function termSeeker(reader: IndexReader, column: Column): TermSeeker {
  const { connection, state } = reader
  if (!connectionIds.has(connection)) connectionIds.set(connection, connections++)
  const key = `${connectionIds.get(connection)} ${column.id}`
  const kept = cache.get(key)
  const newDocs = state.nextDoc - (kept?.nextDoc ?? 0)
  const isUsable = kept?.revision === state.revision && newDocs >= 0 && newDocs <= MAX_NEW_DOCS
  const terms = isUsable ? kept : new ColumnTerms(reader)
  if (terms.nextDoc < state.nextDoc) {
    for (const term of termsSince(reader, column, terms.nextDoc)) terms.addTerm(term)
    terms.nextDoc = state.nextDoc
  }
  return (from) => {
    const known = terms.find(from)
    if (known !== undefined) return known ?? undefined
    const page = readPage(reader, column, from)
    terms.addPage(from, page, page.length < PAGE_TERMS || !reader.hasIndexes)
    // The cache takes note of a size only when a value is new to it.
    cache.delete(key)
    cache.set(key, terms, { size: terms.bytes })
    return terms.find(from) ?? undefined
  }
}

function readPage(reader: IndexReader, column: Column, from: string): string[] {
  const { connection, hasIndexes } = reader
  const atLeast = (value: Sql): Sql => sql`${value} >= ${from}`
  // Without the indexes each read scans a table, so the first one reads all that is left.
  if (!hasIndexes) return readDistinct(reader, entries(column, atLeast))
  if (column.tokenized) return JSON.parse(connection.first(TOKENS_FROM, column.id, from)?.terms ?? '[]')
  // Each step finds the next keyword through the index, and so skips the other documents that have the last one.
  const sources = [inlineEntries, sideEntries].filter((source) => source(column, atLeast).length > 0)
  const pages = sources.map((source) => {
    const first = (test: typeof atLeast): Sql => sql`(select min(value) from (${source(column, test)[0]}))`
    return sql`select value from (with recursive page(value) as (
      select ${first(atLeast)} union all
      select ${first((value) => sql`${value} > page.value`)} from page where page.value is not null ${limit(PAGE_TERMS)}
    ) select value from page)`
  })
  return readDistinct(reader, sql.join(pages, sql` union all `)).slice(0, PAGE_TERMS)
}

function termsSince(reader: IndexReader, column: Column, doc: number): string[] {
  const row = topRow(column.level)
  const from = sql.raw(`${tableOf(column.level)} as ${row.alias} not indexed`)
  return readDistinct(reader, allValues(column, row, { from, where: sql`${row.doc} >= ${doc}` }))
}

function readDistinct({ connection }: IndexReader, values: Sql): string[] {
  const distinct = sql`select distinct value from (${values}) where value is not null order by value`
  return connection.rows<[string]>(distinct).flat()
}
