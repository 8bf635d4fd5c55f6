import { compareValues, type Storage, type Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import type { ValueLists } from './blocks.js'
import type { Clause } from './clause.js'
import type { PerDocument } from './doc-cursor.js'

/** A document's value for one key. `null` is a missing value that has no stand-in. */
export type KeyValue = Value | null

/**
 * One sort key resolved against one mapping. `ORDER BY`, the `search_after` condition, every fast plan
 * and the merge of indices all derive from this description.
 */
export interface SortKey {
  /** Chooses the document's value, whatever the direction. */
  readonly source: KeySource
  readonly order: 'asc' | 'desc'
  /** Of the key, which a cast or a ranking makes differ from the field's. Scores are `real`. */
  readonly storage: Storage
  /**
   * Stands in where the source gives nothing, and ties with an equal real value. Without a stand-in the
   * key is `null` and goes first or last in either direction: `desc`, `last` gives `b, a, (missing)`.
   */
  readonly missing: { readonly value: Value } | 'first' | 'last'
  /** An order for text other than by bytes. Values that compare as 0 tie. */
  readonly collate?: (a: string, b: string) => number
}

export type KeySource =
  | { readonly kind: 'score' }
  /** The document's number plus `base`. */
  | { readonly kind: 'doc'; readonly base: number }
  /** The same for the whole index: its name, or `null` (missing) for an unmapped field. */
  | { readonly kind: 'constant'; readonly value: KeyValue }
  | ExtremeSource
  | DerivedSource
  | ScriptSource

/** The lowest or highest stored value, as it is (by the key's `collate`, if it has one). */
export interface ExtremeSource {
  readonly kind: 'extreme'
  readonly field: Field
  readonly nested?: NestedChoice
  readonly pick: 'min' | 'max'
}

/** Something computed from the stored values: a sum, a cast, a distance, a rank. */
export interface DerivedSource {
  readonly kind: 'derived'
  readonly field: Field
  readonly nested?: NestedChoice
  /** Gets one or more values: child by child, and ascending within each. Must not keep the array. */
  readonly reduce: (values: readonly Value[]) => KeyValue
  /** `reduce` for many lists of doubles at once. An empty list gives `missing`, and NaN leaves one to `reduce`. */
  readonly reduceLists?: (lists: ValueLists<Float64Array>, missing: number, results: Float64Array) => void
  readonly shortcut?: Shortcut
}

/** What a plan may know about `reduce`, so as to find the first documents through the field's index. */
export type Shortcut =
  /** The key is this mode of the values as they are. Unless it is nested, a lone value is its own key. */
  | { readonly kind: 'mode'; readonly mode: 'sum' | 'avg' | 'median' }
  /** The key is a mode of the haversine distances to the origins, in units of `metres`. */
  | {
      readonly kind: 'distance'
      /** Whether the mode is `min`. */
      readonly isLeast: boolean
      readonly origins: readonly { readonly lat: number; readonly lon: number }[]
      readonly metres: number
    }
  /** The key is `i` only if the document has a value in `ranks[i]`; all other values give `ranks.length`. */
  | { readonly kind: 'ranking'; readonly ranks: readonly (readonly Value[])[] }

export interface ScriptSource {
  readonly kind: 'script'
  readonly run: PerDocument<KeyValue>
  /** With `nested`, the script runs per child and `reduce` gets the one or more results that are not null. */
  readonly nested?: NestedChoice & { readonly reduce: (values: readonly Value[]) => KeyValue }
}

/** Which nested objects give their values to a key. */
export interface NestedChoice {
  /** Outermost first. The values come from the last level. */
  readonly levels: readonly { readonly path: string; readonly filter?: Clause }[]
  readonly maxChildren?: number
}

/** A document with its value for each key of a sort. */
export interface RankedDoc {
  readonly doc: number
  readonly keys: KeyValue[]
}

/** A score of -0 ties with one of 0, as in SQL and in Lucene's collector of top scores. Any other -0 is lower. */
export const tiesZeros = ({ source }: SortKey): boolean => source.kind === 'score'

/** Negative when `a` comes first in the sorted list. */
export function compareKey(key: SortKey, a: KeyValue, b: KeyValue): number {
  if (a === null || b === null) {
    const order = Number(a === null) - Number(b === null)
    return key.missing === 'first' ? -order : order
  }
  if (a === 0 && b === 0 && tiesZeros(key)) return 0
  const order = key.collate ? key.collate(a as string, b as string) : compareValues(a, b)
  return key.order === 'asc' ? order : -order
}

export function compareKeys(
  keys: readonly SortKey[],
  a: readonly KeyValue[],
  b: readonly KeyValue[],
): number {
  let at = 0
  for (const key of keys) {
    const order = compareKey(key, a[at] ?? null, b[at] ?? null)
    if (order !== 0) return order
    at++
  }
  return 0
}

/** The key that lists the same values from the other end. */
export function reverseKey(key: SortKey): SortKey {
  const missing = key.missing === 'first' ? 'last' : key.missing === 'last' ? 'first' : key.missing
  return { ...key, order: key.order === 'asc' ? 'desc' : 'asc', missing }
}

export const SCORE_KEY: SortKey = {
  source: { kind: 'score' },
  order: 'desc',
  storage: 'real',
  missing: 'last',
}

export const DOC_KEY: SortKey = {
  source: { kind: 'doc', base: 0 },
  order: 'asc',
  storage: 'integer',
  missing: 'last',
}
