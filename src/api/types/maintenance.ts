import type { Names } from './common.js'

export interface CheckRequest {
  /** Default: every index, and the catalog. */
  index?: Names
  /** Index the documents of a faulty index again from their `_source`. */
  repair?: boolean
}

export interface IndexCheck {
  index: string
  /** What is wrong now, after any repair. */
  problems: string[]
  /** What was wrong, and is no longer. */
  repaired: string[]
}

export interface CheckResponse {
  /** Whether nothing is wrong now. */
  ok: boolean
  indices: IndexCheck[]
  /** What is wrong with the file of aliases, templates, scripts and settings. */
  catalog: string[]
}

export interface CompactResponse {
  /** The sizes are those on disk, of each index's file and its log together. */
  indices: { index: string; bytes_before: number; bytes_after: number }[]
}
