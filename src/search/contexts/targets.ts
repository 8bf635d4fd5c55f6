import type { Folder } from '../../indices/folder.js'
import type { SearchRequest } from '../parse/search-request.js'
import { liveShards, type Shard } from '../resolve/shard.js'
import { useContext } from './registry.js'

/** The indices that a search reads: those of its point in time, or else those that it names. */
export function targetShards(folder: Folder, request: SearchRequest): readonly Shard[] {
  const { pit } = request
  return pit ? useContext(folder, 'pit', pit.id, pit.keepAlive) : liveShards(folder, request)
}

/** The same, for `searchIndices`. It skips hidden indices itself, which spares opening each file once more. */
export function candidateShards(folder: Folder, request: SearchRequest): readonly Shard[] {
  const { pit, index, indexOptions, poolsStatistics } = request
  if (pit || poolsStatistics) return targetShards(folder, request)
  return liveShards(folder, { index, indexOptions: { ...indexOptions, defersHidden: true }, poolsStatistics })
}
