import type { Json } from '../../common/json.js'
import type { Value } from '../../common/values.js'
import type { Field, SortType } from '../../schema/fields/field.js'
import type { ResolveContext } from '../resolved/context.js'
import type { KeyValue, SortKey } from '../resolved/sort-key.js'

export type SortOrder = SortKey['order']

export type SortMode = 'min' | 'max' | 'sum' | 'avg' | 'median'

/** One key of a request's `sort`, in whichever spelling, not yet tied to an index. */
export interface SortSpec {
  readonly kind: 'field' | 'score' | 'doc' | 'shard-doc' | 'geo-distance' | 'script'
  /** The field's name as written, or `_score`, `_doc`, `_shard_doc` or `_script`. */
  readonly name: string
  readonly order: SortOrder
  /** `shardPosition` is the index's place among those searched, which `_shard_doc` counts in. */
  resolve(context: SortContext, shardPosition: number): ResolvedKey
}

export interface SortContext extends ResolveContext {
  /** Where inner hits are sorted: the path of those nested objects. */
  readonly nestedPath?: string
}

/** What the engine sorts by, with how a hit shows the key and how `search_after` gives it back. */
export interface ResolvedKey extends SortKey {
  readonly name: string
  /** The hits of several indices can be merged only if their keys agree on this. */
  readonly sortType: SortType | 'SCORE' | 'DOC'
  /** Whether the field is an `unsigned_long`, which merges with no other type. */
  readonly unsigned: boolean
  readonly readsScore: boolean
  /** What an explanation says of the key. Absent where it reads no field of the index. */
  readonly reads?: FieldReading
  /** How several values, or the results for several nested objects, become one. */
  readonly mode?: SortMode
  /** The value as a hit's `sort` shows it. */
  emit(value: KeyValue): Json
  /** The inverse of `emit`, for `search_after`. */
  readAfter(value: Json): KeyValue
}

export interface FieldReading {
  readonly field: Field
  /** Whether the key is the place of a value in a `ranking`. */
  readonly ranks?: boolean
  /** One of the field's stored values, before any cast, ranking or distance, as a person reads it. */
  show(value: Value): Json
}
