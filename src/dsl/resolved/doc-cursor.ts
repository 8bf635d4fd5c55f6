import type { Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import type { ScriptBound } from './score-bound.js'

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
export interface PerDocument<T> {
  (cursor: DocCursor): () => T
  /** The same for many documents at once, where the code gives numbers or, as 1 and 0, booleans. */
  readonly byColumn?: ByColumn
  /** For a script that is nothing but arithmetic and branches. */
  readonly results?: ScriptBound | undefined
}

/**
 * For each document of the batch, the exact result; or NaN where only running on that one document can tell, as
 * when it fails. The caller may change the array.
 */
export type ByColumn = (batch: DocBatch) => Float64Array

export function withColumns<Code extends object, Columns>(
  code: Code,
  byColumn: Columns | undefined,
): Code & { readonly byColumn?: Columns } {
  return byColumn ? Object.assign(code, { byColumn }) : code
}

/** Many documents at once. Each method gives an array with an element for each, which lasts as long as the batch. */
export interface DocBatch {
  readonly length: number
  /** An array to compute in. */
  allocate(): Float64Array
  /** How many values each document has. */
  sizes(field: Field): Float64Array
  /** Each document's lowest value of a numeric field; NaN without one, or if a double cannot hold it. */
  lowest(field: Field): Float64Array
  /** Each document's first point; NaN without one. */
  points(field: Field): { readonly lats: Float64Array; readonly lons: Float64Array }
  /** What `DocCursor.score` gives. Every call returns the same array, so it must not be changed. */
  scores(): Float64Array
  /** What the first call of `DocCursor.random` gives. */
  randoms(): Float64Array
  /** Runs code on each document for which `where` is 1. It gives NaN for the others, and from a failure on. */
  run(code: PerDocument<number>, where?: Float64Array): Float64Array
}
