import { type PackedBlock, storeBlock, unstoredRanges } from '../blocks/stored-blocks.js'
import type { IndexFile } from '../index-file.js'
import type { WriterThread } from './writer-thread.js'

/** Packed blocks wait in memory until an index is done, so no more than this many are asked for at a time. */
const MAX_AHEAD = 48

/**
 * The end of a load on two threads: this one builds the indexes, and the other packs the blocks. A file has
 * one writer, so the blocks are stored here, between two indexes. `IndexFile.finishLoad` does what is left.
 */
export async function buildWhilePacking(file: () => IndexFile, thread: WriterThread): Promise<void> {
  const indexes = file().deferredIndexes()
  const ranges = file().read(({ state }) => unstoredRanges(state))
  const share = Math.min(MAX_AHEAD / 2, Math.ceil(ranges.length / Math.max(1, indexes.length)))
  const askForShare = (): Promise<PackedBlock>[] =>
    ranges.splice(0, share).map((range) => thread.run('pack', range))

  // The other thread is always one share ahead, so that it has work while this one waits or stores.
  let next = askForShare()
  while (next.length > 0) {
    const due = next
    next = askForShare()
    const index = indexes.shift()
    if (index) file().buildIndex(index)
    const blocks = await Promise.all(due)
    file().write((writer) => {
      writer.blocksToPack = 0
      for (const block of blocks) storeBlock(writer, block)
    })
  }
}
