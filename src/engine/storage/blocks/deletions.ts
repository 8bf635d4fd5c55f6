// Which root documents have been deleted since the blocks were last packed anew: one bit for each number.

import { prepared } from '../prepared.js'
import type { Connection } from '../sqlite/connection.js'
import { tables } from '../tables.js'
import { type DocRange, SMALL_BLOCK } from './ranges.js'

const ROW_BYTES = SMALL_BLOCK / 8

const READ_ONE = prepared((block: number) =>
  tables.selectFrom('deletions').select('bits').where('block', '=', block),
)
const READ_SINCE = prepared((seqNo: number) =>
  tables.selectFrom('deletions').select(['block', 'bits']).where('seq_no', '>', seqNo),
)
const WRITE = prepared((block: number, seq_no: number, bits: Buffer) =>
  tables.replaceInto('deletions').values({ block, seq_no, bits }),
)

/** Marks the documents as deleted by the transaction after which the next sequence number is `seqNo`. */
export function saveDeletions(connection: Connection, docs: readonly number[], seqNo: number): void {
  const changed = new Map<number, Buffer>()
  for (const doc of docs) {
    const block = Math.floor(doc / SMALL_BLOCK)
    const bits = changed.get(block) ?? connection.first(READ_ONE, block)?.bits ?? Buffer.alloc(ROW_BYTES)
    const byte = (doc % SMALL_BLOCK) >> 3
    bits[byte] = (bits[byte] ?? 0) | (1 << (doc & 7))
    changed.set(block, bits)
  }
  for (const [block, bits] of changed) connection.execute(WRITE, block, seqNo, bits)
}

/** The table `deletions` in memory. */
export class Deletions {
  /** Bit `doc & 7` of byte `doc >> 3` is set if the document is deleted. The array may end early. */
  bits = new Uint8Array()
  private readonly blocks = new Set<number>()
  private seqNo = -1

  /** Reads what has changed since the last call. */
  catchUp(connection: Connection, seqNo: number): void {
    for (const { block, bits } of connection.all(READ_SINCE, this.seqNo)) {
      const end = (block + 1) * ROW_BYTES
      if (end > this.bits.length) {
        const longer = new Uint8Array(Math.max(end, Math.ceil(this.bits.length * 1.5)))
        longer.set(this.bits)
        this.bits = longer
      }
      this.bits.set(bits.subarray(0, ROW_BYTES), block * ROW_BYTES)
      this.blocks.add(block)
    }
    this.seqNo = seqNo
  }

  has(doc: number): boolean {
    return (((this.bits[doc >> 3] ?? 0) >> (doc & 7)) & 1) === 1
  }

  /** False only if no document of the range is deleted. */
  touches({ start, end }: DocRange): boolean {
    if (this.blocks.size === 0) return false
    for (let block = Math.floor(start / SMALL_BLOCK); block * SMALL_BLOCK < end; block++) {
      if (this.blocks.has(block)) return true
    }
    return false
  }
}
