import type { Folder } from '../folder/folder.js'
import { expireContexts, useContext } from './contexts/registry.js'
import type { SearchRequest } from './parse/search-request.js'
import { liveShards, type Shard } from './shard.js'

/** The indices that a search reads: those of its point in time, or else those that it names. */
export function targetShards(folder: Folder, request: SearchRequest): readonly Shard[] {
  if (request.pit) return useContext(folder, 'pit', request.pit.id, request.pit.keepAlive)
  expireContexts(folder)
  return liveShards(folder, request)
}
