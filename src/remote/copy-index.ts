import type { Store } from '../api/store.js'
import { SortliteError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { stringifyJson } from '../common/json-writer.js'
import type { RetryOptions } from './back-off.js'
import { type Cluster, clusterEndpoint } from './cluster.js'
import { CopiedIds } from './copied-ids.js'
import { createIndex, knownHere, readDefinition, type SettingFilter, setIn } from './definition.js'
import { type Endpoint, indexPath, storeEndpoint } from './endpoint.js'
import { type CopySelection, readHits } from './read-hits.js'
import { HitWriter } from './write-hits.js'

export interface CopyOptions extends CopySelection {
  readonly index: string
  /** The name of the copy. Default: `index`. */
  readonly as?: string
  /** Copy only documents, into an index that exists. */
  readonly append?: boolean
  /** Hears of each document that was refused, or whose id an earlier one has. The others are still copied. */
  onFailure?(id: string, error: SortliteError): void
  /** Hears of each setting that was left behind. */
  onNote?(text: string): void
}

export interface CopySummary {
  readonly copied: number
  readonly failed: number
  /** What ended the copy early, once its index was there. */
  readonly failure?: SortliteError
}

/** Copies an index's settings, mapping and documents from a store to a cluster. */
export async function push(store: Store, cluster: Cluster, options: CopyOptions): Promise<CopySummary> {
  return copyIndex(storeEndpoint(store), clusterEndpoint(cluster), setIn(store), options, cluster)
}

/** Copies an index's settings, mapping and documents from a cluster to a store. */
export async function pull(store: Store, cluster: Cluster, options: CopyOptions): Promise<CopySummary> {
  return copyIndex(
    clusterEndpoint(cluster),
    storeEndpoint(store),
    knownHere(options.onNote),
    options,
    cluster,
  )
}

async function copyIndex(
  from: Endpoint,
  to: Endpoint,
  keepsSetting: SettingFilter,
  options: CopyOptions,
  retry: RetryOptions,
): Promise<CopySummary> {
  const { index, as: target = index, append, query } = options
  // A wrong name or query fails here, before it leaves an empty copy behind.
  await from(
    'POST',
    `${indexPath(index)}/_search`,
    stringifyJson({ query, size: 0, track_total_hits: false }),
  )
  if (append) await to('GET', `${indexPath(target)}/_mapping`)
  else await createIndex(to, target, await readDefinition(from, index, keepsSetting))

  const counts = { copied: 0, failed: 0 }
  const count = (id: string, error: SortliteError | undefined): void => {
    counts[error ? 'failed' : 'copied']++
    if (error) options.onFailure?.(id, error)
  }
  const writer = new HitWriter(to, target, retry)
  const ids = new CopiedIds()
  const isFirstWithId = (hit: JsonObject): boolean => {
    const collision = ids.add(hit)
    if (collision) count(String(hit._id), collision)
    return !collision
  }
  try {
    for await (const hits of readHits(from, index, options)) {
      for await (const { id, error } of writer.write(hits.filter(isFirstWithId))) count(id, error)
    }
    await to('POST', `${indexPath(target)}/_refresh`)
    return counts
  } catch (failure) {
    if (failure instanceof SortliteError) return { ...counts, failure }
    throw failure
  } finally {
    ids.close()
  }
}
