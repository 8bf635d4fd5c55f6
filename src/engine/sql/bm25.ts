// Lucene's BM25, step by step in 32-bit floats so that scores agree to the last digit.
import { sql } from 'kysely'
import type { Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import type { IndexReader } from '../storage/index-reader.js'
import { type Column, isMetadata } from '../storage/layout.js'
import { readStatistics } from '../storage/statistics.js'
import { isOneOf } from './column-sql.js'
import { entries } from './entries.js'

const float = Math.fround
const K1 = float(1.2)
const B = 0.75

/** The score of a match, from how often it occurs in a field of this length. */
export type Scorer = (freq: number, length: number) => number

/** The statistics of one index. As in Lucene, they count nested objects as documents. */
export class Bm25 {
  private readonly reader: IndexReader
  private readonly frequencies = new Map<string, number>()

  constructor(reader: IndexReader) {
    this.reader = reader
  }

  /** For one term, or for the terms of a phrase. */
  scorer(field: Field, terms: readonly Value[], boost: number): Scorer {
    const { connection, layout, docCount } = this.reader
    const columns = layout.paths.flatMap((_, level) => layout.column(field.name, level) ?? [])
    const statistics = columns.map((column) =>
      isMetadata(column) ? { docs: docCount, tokens: docCount } : readStatistics(connection, column.id),
    )
    const docs = sum(statistics.map((each) => each.docs))
    const averageLength = float(sum(statistics.map((each) => each.tokens)) / docs)
    const rarities = terms.map((term) => {
      const having = sum(columns.map((column) => this.docsWith(column, term)))
      return float(Math.log(1 + (docs - having + 0.5) / (having + 0.5)))
    })
    // Elasticsearch keeps the factor k1 + 1 that Lucene has dropped.
    const weight = float(float(boost * float(1 + K1)) * float(sum(rarities)))
    return (freq, length) => {
      const inverseNorm = float(1 / float(K1 * float(1 - B + float(float(B * length) / averageLength))))
      return float(weight - float(weight / float(1 + float(freq * inverseNorm))))
    }
  }

  docsWith(column: Column, term: Value): number {
    const name = `${column.id} ${term}`
    const count = this.frequencies.get(name) ?? this.count(column, term)
    this.frequencies.set(name, count)
    return count
  }

  private count(column: Column, term: Value): number {
    const { connection, hasIndexes } = this.reader
    return connection.number(
      column.tokenized && hasIndexes
        ? sql`select docs from terms where col = ${column.id} and value = ${term}`
        : sql`select count(*) from (${entries(column, isOneOf(column.storage, [term]))})`,
    )
  }
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0)
