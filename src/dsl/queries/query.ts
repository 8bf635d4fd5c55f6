import type { JsonObject } from '../../common/json.js'
import type { Clause } from '../resolved/clause.js'
import type { ResolveContext } from '../resolved/context.js'

/** A parsed query, not yet tied to an index. */
export interface ParsedQuery {
  /** Its name in the DSL, such as `match_all`. */
  readonly kind: string
  resolve(context: QueryContext): Clause
}

export interface QueryContext extends ResolveContext {
  /** The nested object that the query runs on, or '' for the root. */
  readonly nestedPath: string
  /** Told of each query that has a `_name`. */
  onNamed?(name: string, clause: Clause, nestedPath: string): void
  /** Told of each `nested` query that has `inner_hits`, an inner one before the one around it. */
  onInnerHits?(found: InnerHitsRequest): void
}

export interface InnerHitsRequest {
  readonly path: string
  readonly parentPath: string
  /** What the nested objects must match. */
  readonly clause: Clause
  /** The `inner_hits` object as written. */
  readonly options: JsonObject
}
