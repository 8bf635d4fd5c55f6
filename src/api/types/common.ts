import type { Double } from '../double.js'

/** A number on its way in: `bigint` keeps every digit, and `double(4)` says `4.0`. */
export type Numeric = number | bigint | Double

/** What a field is compared with. A `Date` stands for its ISO text. */
export type FieldValue = string | boolean | Numeric | Date

/** An integer of a response: beyond 2^53 it is a decimal string, or a `bigint` if the store was opened so. */
export type Long = number | string | bigint

/** One name or several; a string may hold a list with commas. */
export type Names = string | readonly string[]

export type OneOrMany<T> = T | readonly T[]

/** Each member may be absent or `undefined`, which `exactOptionalPropertyTypes` otherwise tells apart. */
export type Optional<Members> = { [Name in keyof Members]?: Members[Name] | undefined }

/** By the name of a field. The official client's types allow `undefined` there, which counts as absent. */
export type ByField<Value> = Partial<Record<string, Value>>

/** A time value such as `30s` or `1m`. */
export type Duration = string | -1 | 0

export interface Filtered {
  /** Trims the response, as in `hits.hits._id,-**._score`. Its type still shows every member. */
  filter_path?: Names
}

/** The members of a request's body may stand beside its parameters, or in `body`. */
export type WithBody<Params, Body> = Params &
  Filtered &
  ((Body & { body?: undefined }) | (Partial<Body> & { body: Partial<Body> }))

type ExpandWildcard = 'all' | 'open' | 'closed' | 'hidden' | 'none'

/** How a list of index names, aliases, wildcards and `-exclusions` is read. */
export interface IndexOptions {
  ignore_unavailable?: boolean
  allow_no_indices?: boolean
  expand_wildcards?: OneOrMany<ExpandWildcard>
}

/** Checked, and always met: a store waits for no other node. */
export interface Timeouts {
  master_timeout?: Duration
  timeout?: Duration
}

/** A Painless script, inline or stored. */
export type Script =
  | string
  | {
      /** The official client 9 also allows an object, which only a search template can be. That is refused. */
      source?: string | object
      id?: string
      lang?: 'painless' | (string & {})
      params?: Record<string, unknown>
      /** @deprecated Not an option of a script. It is here because that client's type of a script includes a search's body. */
      track_total_hits?: unknown
    }

/** Which part of `_source` to return. */
export type SourceFilter = boolean | Names | { includes?: Names; excludes?: Names }

export interface SourceOptions {
  _source?: SourceFilter
  _source_includes?: Names
  _source_excludes?: Names
}

/** `{lat, lon}`, `[lon, lat]`, `"lat,lon"`, `"POINT (lon lat)"`, a geohash or a GeoJSON point. */
export type GeoPoint =
  | { lat: number | string; lon: number | string }
  | { geohash: string }
  | readonly number[]
  | string
  | { type: 'Point'; coordinates: readonly number[] }

/** An error as it stands inside a response. */
export interface ErrorDetails {
  type: string
  reason: string
  caused_by?: ErrorDetails
  [detail: string]: unknown
}

/** Each index counts as one shard. */
export interface ShardStatistics {
  total: number
  successful: number
  skipped?: number
  failed: number
  failures?: { shard: number; index: string; node?: string; reason: ErrorDetails }[]
}

export interface Acknowledged {
  acknowledged: boolean
}
