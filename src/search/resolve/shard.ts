import { SortliteError, unsupported } from '../../common/errors.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { Folder } from '../../indices/folder.js'
import type { ResolvedIndex } from '../../indices/resolve.js'
import type { SearchRequest } from '../parse/search-request.js'

/** One index among those of a search: as it is now, or as a snapshot holds it. */
export interface Shard extends ResolvedIndex {
  /** Its place by name among the others, which breaks ties. */
  readonly position: number
  read<T>(work: (reader: IndexReader) => T): T
}

/** An index that cannot go on with a search: it has failed, or without an `error`, it has changed. */
export interface LostIndex {
  readonly shard: Shard
  readonly error?: SortliteError
}

/** The indices that a search names, as they are at each read. */
export function liveShards(
  folder: Folder,
  { index, indexOptions, poolsStatistics }: Pick<SearchRequest, 'index' | 'indexOptions' | 'poolsStatistics'>,
): Shard[] {
  const indices = folder.resolve(index, indexOptions)
  if (poolsStatistics && indices.length > 1) throw unsupported('[dfs_query_then_fetch] over several indices')
  return indices.map(({ name, aliasFilters, unlessHidden }, position) => ({
    name,
    aliasFilters,
    unlessHidden,
    position,
    read: (work) => folder.resolvedFile(name).read(work),
  }))
}

/** Runs `work` with a shard whose reads all share one transaction, or all fail if that cannot begin. */
export function whileReading<T>(shard: Shard, work: (shard: Shard) => T): T {
  let hasBegun = false
  try {
    return shard.read((reader) => {
      hasBegun = true
      return work({ ...shard, read: (use) => use(reader) })
    })
  } catch (error) {
    if (hasBegun || !(error instanceof SortliteError)) throw error
    return work(failing(shard, error))
  }
}

/** The shard, failing each read with the error. */
export function failing(shard: Shard, error: SortliteError): Shard {
  const read = (): never => {
    throw error
  }
  return { ...shard, read }
}
