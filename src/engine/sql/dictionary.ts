import { sql } from 'kysely'
import { compareText, type Value } from '../../common/values.js'
import type { Dictionary, FieldStatistics, TermSeeker } from '../../dsl/resolved/dictionary.js'
import type { Field } from '../../schema/fields/field.js'
import type { IndexReader } from '../storage/index-reader.js'
import { type Column, isMetadata } from '../storage/layout.js'
import { prepared } from '../storage/prepared.js'
import { readStatistics } from '../storage/statistics.js'
import { tables } from '../storage/tables.js'
import { isOneOf } from './column-sql.js'
import { entries } from './entries.js'
import { termSeeker } from './term-cache.js'

const DOC_FREQ = prepared((col: number, term: string) =>
  tables.selectFrom('terms').select('docs').where('col', '=', col).where('value', '=', term),
)

/** The terms of an index and their counts. It is valid as long as its reader is. */
export class IndexDictionary implements Dictionary {
  private readonly reader: IndexReader
  private readonly fieldStatistics = new Map<Field, FieldStatistics>()
  private readonly counts = new Map<string, number>()

  constructor(reader: IndexReader) {
    this.reader = reader
  }

  terms(field: Field): TermSeeker {
    const seekers = this.columnsOf(field).map((column) => termSeeker(this.reader, column))
    if (seekers.length === 1) return seekers[0] as TermSeeker
    return (from) => seekers.flatMap((seek) => seek(from) ?? []).sort(compareText)[0]
  }

  docFreq(field: Field, term: Value): number {
    return sum(this.columnsOf(field).map((column) => this.docsWith(column, term)))
  }

  statistics(field: Field): FieldStatistics {
    const statistics = this.fieldStatistics.get(field) ?? this.readStatistics(field)
    this.fieldStatistics.set(field, statistics)
    return statistics
  }

  private readStatistics(field: Field): FieldStatistics {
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

  protected countDocs(column: Column, term: Value): number {
    const { connection, hasIndexes } = this.reader
    if (column.tokenized && hasIndexes) return connection.first(DOC_FREQ, column.id, String(term))?.docs ?? 0
    return connection.number(sql`select count(*) from (${entries(column, isOneOf(column.storage, [term]))})`)
  }

  /** A field has a column at each nested level where it has values. */
  private columnsOf(field: Field): Column[] {
    const { layout } = this.reader
    return layout.paths.flatMap((_, level) => layout.column(field.name, level) ?? [])
  }
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0)
