import type { Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'

/**
 * The terms of one index as they are when a query is resolved. Queries that Lucene rewrites against its term
 * dictionary (fuzzy terms, a phrase's last prefix, `cross_fields`) read it then, and resolve to plain clauses.
 */
export interface Dictionary {
  terms(field: Field): TermSeeker
  /** How many documents have the term in the field. */
  docFreq(field: Field, term: Value): number
  /** How many documents have some token with the prefix in a text field. */
  prefixDocFreq(field: Field, prefix: string): number
  /** Each value of a field that has few distinct ones, with the number of documents that have it. */
  valueCounts(field: Field): readonly ValueCount[]
  statistics(field: Field): FieldStatistics
}

export type ValueCount = readonly [value: Value, docs: number]

/**
 * Gives the first term that is at least `from`, in the order of UTF-8 bytes. As in Lucene, it may give a term
 * whose documents were all deleted; its `docFreq` is 0.
 */
export type TermSeeker = (from: string) => string | undefined

/** As in Lucene, nested objects count as documents. */
export interface FieldStatistics {
  /** How many documents have a value or a token. */
  readonly docs: number
  /** How many values or tokens they have together. */
  readonly tokens: number
}
