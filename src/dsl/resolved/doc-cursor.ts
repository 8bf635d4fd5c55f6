import type { Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'

/**
 * How JavaScript (a script, a score function) reads the document that a search is looking at. The engine
 * moves one cursor from document to document, so whatever is taken from it is bound once and reused.
 *
 * The engine fetches only what has been asked for. Asking for more in mid-search throws a signal that
 * restarts the statement, so let through every error that is not a `SortliteError` or your own.
 */
export interface DocCursor {
  /** The field's values in the current document. Call it while binding where the name is known. */
  values(field: Field): ValueCursor
  /** The `_source` text of the current document's root. */
  source(): string
  /** The query's score; 0 where scores are not computed. */
  score(): number
  /** The document's number in its index. */
  doc(): number
  /** The next of the document's random numbers in [0, 1). One search gives a document the same ones. */
  random(): number
}

/** One field's values, ascending; text without repeats. */
export interface ValueCursor {
  size(): number
  /** Only for `0 <= at < size()`. */
  get(at: number): Value
}

/** Code that runs per document: called once with the cursor, and its result once for each document. */
export type PerDocument<T> = (cursor: DocCursor) => () => T

/** Many documents at once, by column. The engine fills the arrays again for each batch. */
export interface DocBatch {
  /** The length of the arrays. */
  readonly capacity: number
  /** How many values each document has. */
  sizes(field: Field): Float64Array
  /** Each document's lowest value of a numeric field; NaN without one, or if a double cannot hold it. */
  lowest(field: Field): Float64Array
}

/**
 * Code that runs per batch, if it can be bound. For each of the first `length` documents it gives the exact
 * result, or NaN where only running on that one document can tell.
 */
export type PerBatch = (batch: DocBatch) => ((length: number) => Float64Array) | undefined
