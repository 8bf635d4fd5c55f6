import { setImmediate } from 'node:timers/promises'
import { type PackedBlock, storeBlock, unstoredRanges } from '../blocks/stored-blocks.js'
import type { IndexFile } from '../index-file.js'
import type { WriterThread } from './writer-thread.js'

/** Packed blocks wait in memory until an index is done, so no more than this many are asked for at a time. */
const MAX_AHEAD = 32

/**
 * The end of a load on two threads: this one builds the indexes, and the other packs the blocks. A file has
 * one writer, so the blocks are stored here, between two indexes. `IndexFile.finishLoad` does what is left.
 */
export async function buildWhilePacking(file: () => IndexFile, thread: WriterThread): Promise<void> {
  const indexes = file().deferredIndexes()
  const ranges = file().read(({ state }) => unstoredRanges(state))
  /** The blocks that have been asked for and not stored. They arrive in order. */
  const asked: Promise<PackedBlock>[] = []
  let arrived = 0
  const countArrival = (): number => arrived++

  while (ranges.length + asked.length > 0) {
    for (const range of ranges.splice(0, MAX_AHEAD - asked.length)) {
      const block = thread.run('pack', range)
      block.then(countArrival, countArrival)
      asked.push(block)
    }
    const index = indexes.shift()
    if (index) file().buildIndex(index, 'one')
    // A turn of the event loop lets the replies in. This thread waits for more only once it has no index to build.
    await (index ? setImmediate() : asked[0])
    const due = asked.splice(0, arrived)
    arrived = 0
    const blocks = await Promise.all(due)
    file().write((writer) => {
      writer.blocksToPack = 0
      for (const block of blocks) storeBlock(writer, block)
    })
  }
}
