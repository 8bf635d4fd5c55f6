import { sql } from 'kysely'
import { compareText, prefixRange, type Value } from '../../common/values.js'
import type { Dictionary, FieldStatistics, TermSeeker, ValueCount } from '../../dsl/resolved/dictionary.js'
import type { Field } from '../../schema/fields/field.js'
import { decode } from '../storage/encoding.js'
import type { IndexReader } from '../storage/index-reader.js'
import { type Column, isMetadata } from '../storage/layout.js'
import { prepared } from '../storage/prepared.js'
import type { Connection } from '../storage/sqlite/connection.js'
import { readStatistics } from '../storage/statistics.js'
import { tables } from '../storage/tables.js'
import { inRange, isOneOf } from './column-sql.js'
import { entries } from './entries.js'
import { termSeeker } from './term-cache.js'

const DOC_FREQ = prepared((col: number, term: string) =>
  tables.selectFrom('terms').select('docs').where('col', '=', col).where('value', '=', term),
)

/** Counting a column's values reads all of them, so the counts are kept until the index changes. */
const valueCounts = new WeakMap<Connection, { version: string; byColumn: Map<number, ValueCount[]> }>()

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

  prefixDocFreq(field: Field, prefix: string): number {
    const count = (column: Column): number =>
      this.reader.connection.number(
        sql`select count(distinct doc) from (${entries(column, inRange('text', prefixRange(prefix)))})`,
      )
    return sum(this.columnsOf(field).map(count))
  }

  valueCounts(field: Field): readonly ValueCount[] {
    const { connection, state } = this.reader
    const version = `${state.revision} ${state.nextSeqNo}`
    const known = valueCounts.get(connection)
    const byColumn = known?.version === version ? known.byColumn : new Map<number, ValueCount[]>()
    valueCounts.set(connection, { version, byColumn })
    return this.columnsOf(field).flatMap((column) => {
      const counts = byColumn.get(column.id) ?? this.countValues(column)
      byColumn.set(column.id, counts)
      return counts
    })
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

  private countValues(column: Column): ValueCount[] {
    return this.reader.connection
      .rows(sql`select value, count(*) from (${entries(column, inRange(column.storage, {}))}) group by value`)
      .map(([value = null, docs]) => [decode(column.storage, value), Number(docs)])
  }

  /** A field has a column at each nested level where it has values. */
  private columnsOf(field: Field): Column[] {
    const { layout } = this.reader
    return layout.paths.flatMap((_, level) => layout.column(field.name, level) ?? [])
  }
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0)
