// The blocks of an index as one reader sees them. Views of later states take over the blocks that have not
// changed, so a write costs the cache only the last few documents.
import { LRUCache } from 'lru-cache'
import { BlockCache, type CacheSlots } from '../storage/blocks/block-cache.js'
import { Deletions } from '../storage/blocks/deletions.js'
import { blockRanges, type DocRange, SMALL_BLOCK } from '../storage/blocks/ranges.js'
import { storedRanges } from '../storage/blocks/stored-blocks.js'
import type { IndexReader } from '../storage/index-reader.js'
import { IndexWriter } from '../storage/write/index-writer.js'

/** A store remembers the blocks of this many indices. */
const MAX_INDICES = 1024

/** What is known of one block. It outlives the searches that fill it. */
export interface CachedBlock extends DocRange {
  readonly isStored: boolean
  readonly slots: CacheSlots
  /** By level, the number of rows. */
  readonly sizes: (number | undefined)[]
  /** By level, the rows of a block that is not stored. They are read once, so that its columns line up. */
  docs?: readonly (Int32Array | undefined)[]
}

export interface IndexView {
  readonly cache: BlockCache
  readonly uuid: string
  /** Views of one index share blocks only if this is equal. */
  readonly generation: string
  readonly seqNo: number
  readonly packedBlocks: number
  readonly blocks: readonly CachedBlock[]
  readonly deletions: Deletions
  /** How many searches have filtered by each column, or by each token of a `text` column. */
  readonly demand: Map<string, number>
}

/** For a file that was opened outside a store. */
const FALLBACK_CACHE = new BlockCache()

const latestViews = new WeakMap<BlockCache, LRUCache<string, IndexView>>()
const olderViews = new WeakMap<IndexReader, IndexView>()

export function viewOf(reader: IndexReader): IndexView {
  const cache = reader.connection.options.cache ?? FALLBACK_CACHE
  // What a writer sees may yet be rolled back, and its own deletions are not in the table until it ends.
  if (reader instanceof IndexWriter) return newView(reader, cache, undefined, 'from tables')
  const views = latestViews.get(cache) ?? new LRUCache({ max: MAX_INDICES })
  latestViews.set(cache, views)

  const latest = views.get(reader.connection.path)
  const isCurrent = latest?.generation === generationOf(reader)
  const { nextSeqNo, packedBlocks } = reader.state
  if (isCurrent && latest.seqNo === nextSeqNo && latest.packedBlocks === packedBlocks) return latest
  if (latest?.uuid === reader.uuid && nextSeqNo < latest.seqNo) {
    // A point in time shares the stored blocks. The others may lack documents that it must still see.
    const view = olderViews.get(reader) ?? newView(reader, cache, isCurrent ? latest : undefined, 'older')
    olderViews.set(reader, view)
    return view
  }
  const view = newView(reader, cache, isCurrent ? latest : undefined, 'newer')
  views.set(reader.connection.path, view)
  const kept = new Set(view.blocks)
  for (const block of latest?.blocks ?? []) if (!kept.has(block)) cache.release(block.slots)
  return view
}

/** Format 1 does not record deletions, so each of its states stands alone. */
function generationOf({ definition, state }: IndexReader): string {
  const packing = definition.format === 1 ? `${state.nextSeqNo} ${state.nextDoc}` : definition.blockGeneration
  return `${definition.uuid} ${packing}`
}

function newView(
  reader: IndexReader,
  cache: BlockCache,
  other: IndexView | undefined,
  kind: 'newer' | 'older' | 'from tables',
): IndexView {
  const { nextDoc, nextSeqNo, packedBlocks } = reader.state
  const stored = kind === 'from tables' ? [] : storedRanges(reader)
  const shared = new Map(other?.blocks.map((block) => [block.start, block]))
  const blockOf = ({ start, end }: DocRange, isStored: boolean): CachedBlock => {
    const known = shared.get(start)
    const fits = known?.end === end && known.isStored === isStored && (isStored || kind === 'newer')
    return fits ? known : { start, end, isStored, slots: new Map(), sizes: [] }
  }
  const rest = blockRanges(stored.length > 0 ? packedBlocks * SMALL_BLOCK : 0, nextDoc)
  const deletions = other && kind === 'newer' ? other.deletions : new Deletions()
  if (reader.definition.format > 1) deletions.catchUp(reader.connection, nextSeqNo)
  return {
    cache,
    uuid: reader.uuid,
    generation: generationOf(reader),
    seqNo: nextSeqNo,
    packedBlocks,
    blocks: [...stored.map((range) => blockOf(range, true)), ...rest.map((range) => blockOf(range, false))],
    deletions,
    demand: other?.demand ?? new Map(),
  }
}
