export interface OpenOptions {
  /** Give integers beyond 2^53 as `bigint`, not as decimal strings. */
  bigint?: boolean
  /** Refuse older spellings and sortlite's extensions, as Elasticsearch 8 does. */
  strict?: boolean
  /** Refuse every write and create nothing. The store must exist; its folder may be read-only. */
  readonly?: boolean
  /** Hears of each older spelling, in a message that gives today's. */
  onDeprecation?: (message: string) => void
  /** Allow sorting by `_id`: the default of the setting `indices.id_field_data.enabled`. */
  idFieldData?: boolean
  /** The `timeout` of a search that gives none, such as `5s`: the default of `search.default_search_timeout`. */
  searchTimeout?: string
  /**
   * What a power cut can cost: nothing (`full`), the last writes (`normal`), or the store (`off`).
   * A killed process never loses a write. Default: `full`, and `off` for a throw-away store.
   */
  durability?: 'full' | 'normal' | 'off'
  /** The most memory, in bytes, that the store keeps columns in between searches. Default: 144 MiB. */
  cacheSize?: number
  /** The path of better-sqlite3's compiled addon, or the addon itself, for Electron and bundlers. */
  nativeBinding?: string | object
}
