import { sql } from 'kysely'
import { compareText, type Value } from '../../common/values.js'
import type { Dictionary, FieldStatistics } from '../../dsl/resolved/dictionary.js'
import type { Field } from '../../schema/fields/field.js'
import type { IndexReader } from '../storage/index-reader.js'
import { type Column, isMetadata } from '../storage/layout.js'
import { prepared } from '../storage/prepared.js'
import { limit, rowLimit } from '../storage/sql.js'
import { readStatistics } from '../storage/statistics.js'
import { tables } from '../storage/tables.js'
import { isOneOf } from './column-sql.js'
import { entries } from './entries.js'

const DOC_FREQ = prepared((col: number, term: string) =>
  tables.selectFrom('terms').select('docs').where('col', '=', col).where('value', '=', term),
)
const TOTAL_FREQ = prepared((col: number, term: string) =>
  tables
    .selectFrom('postings')
    .select(({ fn }) => fn.sum<number | null>('freq').as('total'))
    .where('col', '=', col)
    .where('value', '=', term),
)
const TERMS_FROM = prepared((col: number, from: string, count: number) =>
  tables
    .selectFrom('terms')
    .select('value')
    .where('col', '=', col)
    .where('value', '>=', from)
    .orderBy('value')
    .limit(rowLimit(count)),
)

/** The terms of an index and their counts. It is valid as long as its reader is. */
export class IndexDictionary implements Dictionary {
  private readonly reader: IndexReader
  private readonly counts = new Map<string, number>()

  constructor(reader: IndexReader) {
    this.reader = reader
  }

  terms(field: Field, from: string, count: number): readonly string[] {
    const terms = this.columnsOf(field).flatMap((column) => this.columnTerms(column, from, count))
    return [...new Set(terms)].sort(compareText).slice(0, count)
  }

  docFreq(field: Field, term: Value): number {
    return sum(this.columnsOf(field).map((column) => this.docsWith(column, term)))
  }

  totalTermFreq(field: Field, term: string): number {
    const count = (column: Column): number =>
      column.tokenized
        ? (this.reader.connection.first(TOTAL_FREQ, column.id, term)?.total ?? 0)
        : this.docsWith(column, term)
    return sum(this.columnsOf(field).map(count))
  }

  statistics(field: Field): FieldStatistics {
    const { connection, docCount } = this.reader
    const parts = this.columnsOf(field).map((column) =>
      isMetadata(column) ? { docs: docCount, tokens: docCount } : readStatistics(connection, column.id),
    )
    return { docs: sum(parts.map(({ docs }) => docs)), tokens: sum(parts.map(({ tokens }) => tokens)) }
  }

  /** How many rows have the term in one column. */
  docsWith(column: Column, term: Value): number {
    const key = `${column.id} ${term}`
    const count = this.counts.get(key) ?? this.countDocs(column, term)
    this.counts.set(key, count)
    return count
  }

  private countDocs(column: Column, term: Value): number {
    const { connection, hasIndexes } = this.reader
    if (column.tokenized && hasIndexes) return connection.first(DOC_FREQ, column.id, String(term))?.docs ?? 0
    return connection.number(sql`select count(*) from (${entries(column, isOneOf(column.storage, [term]))})`)
  }

  private columnTerms(column: Column, from: string, count: number): string[] {
    const { connection, hasIndexes } = this.reader
    if (column.tokenized && hasIndexes)
      return connection.all(TERMS_FROM, column.id, from, count).map(({ value }) => value)
    const later = entries(column, (value) => sql`${value} >= ${from}`)
    return connection
      .rows<[string]>(sql`select distinct value from (${later}) order by value ${limit(count)}`)
      .map(([term]) => term)
  }

  /** A field has a column at each nested level where it has values. */
  private columnsOf(field: Field): Column[] {
    const { layout } = this.reader
    return layout.paths.flatMap((_, level) => layout.column(field.name, level) ?? [])
  }
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0)
