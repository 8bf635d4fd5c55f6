// The open scrolls and points in time of each store. No timer runs: they expire when the store is next used.
import { illegalArgument, SortliteError } from '../../common/errors.js'
import { LIMITS } from '../../common/limits.js'
import type { Folder } from '../../indices/folder.js'
import { allShardsFailed } from '../failures.js'
import type { HitStream } from '../pipeline/stream.js'
import { Pins } from '../resolve/pin.js'
import type { Shard } from '../resolve/shard.js'

interface Contents {
  scroll: HitStream
  pit: readonly Shard[]
  /** A scan that is under way, listed so that closing the store ends it. */
  scan: HitStream
}

type Kind = keyof Contents

interface Context {
  readonly kind: Kind
  readonly content: Contents[Kind]
  readonly pins: Pins
  readonly shardCount: number
  keepAlive: number
  lastUsed: number
}

const registries = new WeakMap<Folder, Map<string, Context>>()

/** Pins the shards and keeps what `prepare` makes of them, until `keepAlive` milliseconds pass without a use. */
export function openContext<K extends Kind>(
  folder: Folder,
  { kind, shards, keepAlive }: { kind: K; shards: readonly Shard[]; keepAlive: number },
  prepare: (pinned: Shard[]) => Contents[K],
): { id: string; content: Contents[K] } {
  const contexts = registries.get(folder) ?? new Map<string, Context>()
  registries.set(folder, contexts)
  if (contexts.size >= LIMITS.searchContexts) {
    const reason = `Trying to create too many scroll contexts. Must be less than or equal to: [${LIMITS.searchContexts}]. Points in time and unfinished scans count as well.`
    throw new SortliteError('too_many_scroll_contexts_exception', reason, { status: 429 })
  }
  const pins = new Pins(folder)
  try {
    const content = prepare(shards.map((shard) => pins.pin(shard)))
    const id = Buffer.from(`${kind}:${crypto.randomUUID()}`).toString('base64url')
    contexts.set(id, { kind, content, pins, shardCount: shards.length, keepAlive, lastUsed: Date.now() })
    return { id, content }
  } catch (error) {
    pins.release()
    throw error
  }
}

/** Finds an open context, and keeps it alive for `keepAlive`, or else for as long as before. */
export function useContext<K extends Kind>(
  folder: Folder,
  kind: K,
  id: string,
  keepAlive?: number,
): Contents[K] {
  const context = findContext(folder, kind, id)
  if (!context) {
    const reason = `No search context found for id [${id}]`
    const error = new SortliteError('search_context_missing_exception', reason, { status: 404 })
    throw allShardsFailed([{ index: null, error }])
  }
  if (keepAlive !== undefined && keepAlive >= 0) context.keepAlive = keepAlive
  context.lastUsed = Date.now()
  return context.content as Contents[K]
}

/** Returns how many shards were freed. */
export function closeContext(folder: Folder, kind: Kind, id: string): number {
  const context = findContext(folder, kind, id)
  return context ? closeWhere(folder, (other) => other === context) : 0
}

/** Closes the contexts of one kind, or all. Returns how many shards were freed. */
export function closeContexts(folder: Folder, kind?: Kind): number {
  return closeWhere(folder, (context) => kind === undefined || context.kind === kind)
}

/** Runs before every call of a store: until it is closed, a snapshot makes a write-ahead log grow. */
export function expireContexts(folder: Folder): void {
  if (!registries.get(folder)?.size) return
  closeWhere(folder, ({ lastUsed, keepAlive }) => Date.now() - lastUsed > keepAlive)
}

function findContext(folder: Folder, kind: Kind, id: string): Context | undefined {
  if (!Buffer.from(id, 'base64url').toString().startsWith(`${kind}:`)) {
    throw illegalArgument(kind === 'scroll' ? 'Cannot parse scroll id' : `invalid id: [${id}]`)
  }
  return registries.get(folder)?.get(id)
}

function closeWhere(folder: Folder, isDone: (context: Context) => boolean): number {
  const contexts = registries.get(folder)
  let freed = 0
  for (const [id, context] of contexts ?? []) {
    if (!isDone(context)) continue
    contexts?.delete(id)
    context.pins.release()
    freed += context.shardCount
  }
  return freed
}
