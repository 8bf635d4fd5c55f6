import type { JsonObject } from '../../common/json.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { Settings } from '../../schema/mapping/settings.js'
import type { Dictionary } from './dictionary.js'

/** What parsing a request needs to know: how forgiving to be. */
export interface ParseContext {
  /** Refuse older spellings and sortlite's extensions, with the error that Elasticsearch 8 gives. */
  readonly strict: boolean
  /** Reports an older spelling; the message gives today's. */
  deprecated(message: string): void
}

/** What a parsed request is resolved against: one index at one moment. */
export interface ResolveContext {
  readonly index: { readonly name: string; readonly uuid: string }
  readonly mapping: Mapping
  readonly settings: Settings
  readonly dictionary: Dictionary
  /** Epoch milliseconds, fixed for the whole request. */
  readonly now: number
  /** The index's own name and those of its aliases, which a query on `_index` all sees. */
  indexNames(): string[]
  /** `indices.id_field_data.enabled` */
  idFieldData(): boolean
  /** The source of a stored script. */
  storedScript(id: string): string | undefined
  /** A document's `_source`, for a `terms` lookup. */
  lookup(index: string, id: string): JsonObject | undefined
}
