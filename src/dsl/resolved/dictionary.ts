import type { Field } from '../../schema/fields/field.js'

/**
 * The terms of one index as they are when a query is resolved. Queries that Lucene rewrites against its term
 * dictionary (fuzzy terms, a phrase's last prefix, `cross_fields`) read it then, and resolve to plain clauses.
 */
export interface Dictionary {
  /** The field's terms from `from` on, in the order of their UTF-8 bytes, and at most `limit` of them. */
  terms(field: Field, from: string, limit: number): readonly string[]
  /** How many documents have the term in the field. */
  docFreq(field: Field, term: string): number
  /** How often the term occurs in the field, over all documents. */
  totalTermFreq(field: Field, term: string): number
  statistics(field: Field): FieldStatistics
}

/** As in Lucene, nested objects count as documents. */
export interface FieldStatistics {
  /** How many documents have a value or a token. */
  readonly docs: number
  /** How many values or tokens they have together. */
  readonly tokens: number
}
