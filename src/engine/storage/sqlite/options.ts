import type { BlockCache } from '../blocks/block-cache.js'

/** What a power cut can lose: nothing, the last writes, or anything. A killed process loses nothing. */
type Durability = 'full' | 'normal' | 'off'

export interface ConnectionOptions {
  readonly readonly?: boolean
  /** Default: `full`. */
  readonly durability?: Durability
  /** better-sqlite3's option of that name. */
  readonly nativeBinding?: string | object
  /** Read with system calls, not by mapping the file into memory. That suits a connection that mostly writes. */
  readonly unmapped?: boolean
  /** Holds the decoded blocks of all the files of a store. */
  readonly cache?: BlockCache
}

/** The part of better-sqlite3's options that every connection shares. Its types lack the addon object. */
export function bindingOf({ nativeBinding }: ConnectionOptions): { nativeBinding: string | undefined } {
  return { nativeBinding: nativeBinding as string | undefined }
}

/** How long a write waits for other writers. */
export const LOCK_WAIT_MS = 60_000

/** How long to wait for a lock where the work can as well be left for later. */
export const BRIEF_WAIT_MS = 200
