// A scan computes keys in JavaScript over the packed blocks, and passes to the general plan only the
// documents that could beat the page so far. That plan tests the query, and drops what has been deleted.
import { sql } from 'kysely'
import { SortliteError } from '../../../common/errors.js'
import type { PerBatch } from '../../../dsl/resolved/doc-cursor.js'
import { compareKey, compareKeys, type KeyValue, type SortKey } from '../../../dsl/resolved/sort-key.js'
import { BLOCK_DOCS } from '../../storage/blocks.js'
import { docArray } from '../../storage/sql.js'
import { docsOf, listedDocs, mergeRanked, rank, rankAmong } from '../general.js'
import type { RankedDoc, Search, Stage } from '../search.js'
import { BlockCursor, NotPacked } from './block-cursor.js'
import { type PackedKey, packedKeys } from './packed-keys.js'

/** The general plan spends on one document about what a scan does on this many. */
const SCAN_SPEEDUP = 40

/** A script may fail on documents that the query excludes; but each failure is slow. */
const MAX_FAILURES = 200

export function scan(search: Search, stage: Stage): RankedDoc[] | undefined {
  const { state, docCount, connection } = search.reader
  if (state.packedBlocks === 0) return undefined
  const cursor = new BlockCursor(search.reader, search.cursors.seed)
  const packed = packedKeys(search, cursor, stage.keys)
  if (packed.length === 0) return undefined
  const listed = listedDocs(search, stage.conditions)
  if (listed && listed.count * SCAN_SPEEDUP < docCount) return undefined

  let wanted: Uint8Array | undefined
  if (listed) {
    wanted = new Uint8Array(state.nextDoc)
    for (const doc of connection.numbers(docArray(listed.docs))) wanted[doc] = 1
  }
  try {
    return new Scan(search, stage, cursor, packed).run(wanted)
  } catch (error) {
    if (error instanceof NotPacked) return undefined
    throw error
  }
}

class Scan {
  private readonly search: Search
  private readonly stage: Stage
  private readonly cursor: BlockCursor
  private readonly packed: readonly PackedKey[]
  /** The first key for a whole block. */
  private readonly estimate: ReturnType<PerBatch>
  private best: RankedDoc[] = []
  /** The keys of the last hit, once the page is full. */
  private worst: readonly KeyValue[] | undefined
  private verified = 0
  private failures = 0

  constructor(search: Search, stage: Stage, cursor: BlockCursor, packed: readonly PackedKey[]) {
    this.search = search
    this.stage = stage
    this.cursor = cursor
    this.packed = packed
    const { source } = stage.keys[0]
    this.estimate = source.kind === 'script' ? source.runBatch?.(cursor) : undefined
  }

  run(wanted: Uint8Array | undefined): RankedDoc[] | undefined {
    const { search, stage } = this
    const { state, docCount } = search.reader
    const why = 'no index has the order: compute keys over packed blocks, and sort the newest documents'
    this.keep(rank(search, stage, sql`r.doc >= ${state.packedBlocks * BLOCK_DOCS}`, 'scan', why))

    let waiting: RankedDoc[] = []
    for (let block = 0; block < state.packedBlocks; block++) {
      this.cursor.moveToBlock(block)
      this.scanBlock(wanted, waiting)
      if (waiting.length >= stage.size || block === state.packedBlocks - 1) {
        this.verify(waiting)
        waiting = []
      }
      if (this.failures > MAX_FAILURES || this.verified > docCount / 10 + 20 * stage.size) return undefined
    }
    return this.best
  }

  private scanBlock(wanted: Uint8Array | undefined, waiting: RankedDoc[]): void {
    const { cursor, worst, packed } = this
    const { after, keys } = this.stage
    const [key] = keys
    const first = packed[0] as PackedKey
    const rows = cursor.offsets.length
    // Most documents lose by a plain comparison of two numbers.
    const sign = key.order === 'asc' ? 1 : -1
    const cut = typeof worst?.[0] === 'number' ? sign * worst[0] : Number.NaN
    const estimates = this.estimate?.(rows)
    for (let row = 0; row < rows && this.failures <= MAX_FAILURES; row++) {
      if (estimates && sign * (estimates[row] as number) > cut) continue
      cursor.row = row
      if (wanted && wanted[cursor.doc()] === 0) continue
      try {
        const value = first()
        if (typeof value === 'number' && sign * value > cut) continue
        if (worst && (compareKey(key, value, worst[0] ?? null) || this.compareLater(worst)) > 0) continue
        if (after && (compareKey(key, value, after[0] ?? null) || this.compareLater(after)) < 0) continue
        waiting.push({ doc: cursor.doc(), keys: packed.map((compute, at) => (at === 0 ? value : compute())) })
      } catch (error) {
        if (!(error instanceof SortliteError)) throw error
        // The general plan throws it again, if the document is a match.
        this.failures++
        this.keep(rankAmong(this.search, this.stage, [cursor.doc()]))
      }
    }
  }

  /** Compares the current document by the keys after the first; 0 if the blocks cannot tell. */
  private compareLater(other: readonly KeyValue[]): number {
    for (let at = 1; at < this.packed.length && at < other.length; at++) {
      const order = compareKey(
        this.stage.keys[at] as SortKey,
        (this.packed[at] as PackedKey)(),
        other[at] ?? null,
      )
      if (order !== 0) return order
    }
    return 0
  }

  /** Best first and in growing batches, because each batch that is kept rules out most of the rest. */
  private verify(waiting: RankedDoc[]): void {
    const keys = this.stage.keys.slice(0, this.packed.length)
    waiting.sort((a, b) => compareKeys(keys, a.keys, b.keys))
    for (let at = 0, batch = this.stage.size; at < waiting.length; at += batch, batch *= 2) {
      const { worst } = this
      const open = waiting
        .slice(at, at + batch)
        .filter((row) => !worst || compareKeys(keys, row.keys, worst) <= 0)
      if (open.length === 0) return
      this.verified += open.length
      this.keep(rankAmong(this.search, this.stage, docsOf(open)))
    }
  }

  private keep(rows: readonly RankedDoc[]): void {
    this.best = mergeRanked(this.stage, this.best, rows)
    this.worst = this.best[this.stage.size - 1]?.keys
  }
}
