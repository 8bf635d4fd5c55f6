import { scratchInts } from '../../common/scratch.js'
import type { Block, Codes, Rows } from '../../dsl/resolved/blocks.js'
import type { Field } from '../../schema/fields/field.js'
import type { CacheEntry, CacheKey } from '../storage/blocks/block-cache.js'
import { Progression } from '../storage/blocks/dictionary.js'
import { codesUpTo, codeValues, layOut, type PackedColumn } from '../storage/blocks/pack.js'
import { readStoredColumn, readStoredDocs } from '../storage/blocks/stored-blocks.js'
import { readDocs, readRowTokens, readRowValues } from '../storage/blocks/table-values.js'
import type { IndexReader } from '../storage/index-reader.js'
import { type Column, isMetadata, ROOT } from '../storage/layout.js'
import { CodedColumn, type MemoryAccount } from './coded-column.js'
import { Grid } from './grid.js'
import type { CachedBlock, IndexView } from './index-view.js'
import { allRows, firstRows, longestRun } from './rows.js'

const NO_VALUES = new Progression(0, 0, 1, 1)
const FREE: MemoryAccount = { charge: () => {}, clock: () => 0, tryToCharge: () => false }

/** Stored data is right for a reader of any age. */
const ALWAYS = 0

/** The cache keys of grids lie below those of all levels. */
const GRID_KEYS = 2 ** 20

let zeros = new Uint8Array(0)

function emptyColumn(size: number): PackedColumn {
  if (zeros.length < size) zeros = new Uint8Array(2 * size)
  return { codes: zeros.subarray(0, size), starts: undefined, dictionary: NO_VALUES }
}

/** One level of one block, for one search. It reads its columns through the cache. */
export class IndexBlock implements Block {
  readonly reader: IndexReader
  readonly cached: CachedBlock
  /** Its place among the blocks of the index. */
  readonly ordinal: number
  readonly path: string
  /** -1 if nothing was ever written at the path. */
  readonly level: number
  private readonly view: IndexView
  private relatives: Map<string, IndexBlock> | undefined

  constructor(reader: IndexReader, view: IndexView, ordinal: number, path = '') {
    this.reader = reader
    this.view = view
    this.cached = view.blocks[ordinal] as CachedBlock
    this.ordinal = ordinal
    this.path = path
    this.level = path === '' ? ROOT : (reader.layout.level(path) ?? -1)
  }

  get size(): number {
    if (this.level < 0) return 0
    this.cached.sizes[this.level] ??= this.docColumn().codes.length
    return this.cached.sizes[this.level] as number
  }

  allRows(): Rows {
    return allRows(this.size)
  }

  doc(row: number): number {
    const { codes, dictionary } = this.docColumn()
    return dictionary.value(codes[row] as number) as number
  }

  /** The document numbers of the rows, whose codes ascend as the rows do. */
  docColumn(): CodedColumn {
    // Columns have ids from 1, which leaves the other numbers for the levels.
    const key = -this.level
    return this.lookUp<CodedColumn>(key) ?? this.keepColumn(key, this.loadDocs(), ALWAYS)
  }

  column(field: Field): CodedColumn {
    const column = this.reader.layout.column(field.name, this.level)
    return column?.tokenized ? this.tokens(column) : this.values(column)
  }

  /** What the tables hold of a column, which for a `text` field is its lengths. */
  values(column: Column | undefined): CodedColumn {
    if (!column) return new CodedColumn(emptyColumn(this.size), FREE)
    const key = isMetadata(column) ? column.field : column.id
    const known = this.lookUp<CodedColumn>(key)
    if (known) return known
    return this.keepColumn(key, ...this.loadValues(column))
  }

  /** It is cached in place of the column of points, which most filters never need. */
  grid(column: Column): Grid {
    const key = -GRID_KEYS - column.id
    const known = this.lookUp<Grid>(key)
    if (known) return known
    const [points, asOf] = this.loadValues(column)
    const grid = new Grid(points)
    this.keep(key, grid, grid.bytes, asOf)
    return grid
  }

  at(path: string): IndexBlock {
    if (path === this.path) return this
    this.relatives ??= new Map([[this.path, this]])
    let block = this.relatives.get(path)
    if (!block) {
      block = new IndexBlock(this.reader, this.view, this.ordinal, path)
      block.relatives = this.relatives.set(path, block)
    }
    return block
  }

  childStarts(path: string): Codes {
    const below = this.at(path)
    if (below.size === 0 || !(this.path === '' || path.startsWith(`${this.path}.`))) {
      return emptyColumn(this.size + 1).codes
    }
    return this.link(`children ${this.level} ${below.level}`, () => {
      // A nested object comes just before those that contain it.
      const [docs, children] = [this.docs(), below.docs()]
      const starts = codesUpTo(children.length, docs.length + 1)
      for (let row = 0, child = 0; row < docs.length; row++) {
        while (child < children.length && (children[child] as number) < (docs[row] as number)) child++
        starts[row + 1] = child
      }
      return starts
    })
  }

  /** No row has more nested objects at the path than this. */
  mostChildren(path: string): number {
    const key = `most ${this.level} ${this.at(path).level}`
    return this.link(key, () => Int32Array.of(longestRun(this.childStarts(path))))[0] as number
  }

  ancestors(path: string): Codes {
    const above = this.at(path)
    return this.link(`ancestors ${this.level} ${above.level}`, () => {
      const starts = above.childStarts(this.path)
      const rows = codesUpTo(above.size, this.size)
      for (let row = 0; row + 1 < starts.length; row++) rows.fill(row, starts[row], starts[row + 1])
      return rows
    })
  }

  /** Drops the rows of deleted documents. */
  live(rows: Rows): Rows {
    const { deletions } = this.view
    if (rows.length === 0 || !deletions.touches(this.cached)) return rows
    const ancestors = this.level === ROOT ? undefined : this.ancestors('')
    const docs = this.at('')
      .docColumn()
      .lowest(ancestors ? rows.map((row) => ancestors[row] as number) : rows)
    const kept = scratchInts(rows.length)
    let count = 0
    for (let at = 0; at < rows.length; at++) {
      if (!deletions.has((docs[at] as number) | 0)) kept[count++] = rows[at] as number
    }
    return firstRows(kept, count)
  }

  /** What `keep` has put in the cache, if it is still there and not too new for this reader. */
  lookUp<T>(key: CacheKey): T | undefined {
    const entry = this.cached.slots.get(key)
    if (!entry || entry.asOf > this.view.seqNo) return undefined
    entry.used = this.view.cache.clock
    return entry.value as T
  }

  keep(key: CacheKey, value: unknown, bytes: number, asOf = this.view.seqNo): CacheEntry {
    return this.view.cache.add(this.cached.slots, key, value, bytes, asOf)
  }

  private docs(): Int32Array {
    const { codes, dictionary } = this.docColumn()
    const docs = new Int32Array(codes.length)
    for (let row = 0; row < docs.length; row++) docs[row] = dictionary.value(codes[row] as number) as number
    return docs
  }

  private loadValues(column: Column): [values: PackedColumn, asOf: number] {
    const { connection } = this.reader
    const stored = this.cached.isStored ? readStoredColumn(connection, this.cached, column) : 'not packed'
    if (stored !== 'not packed') return [stored === 'empty' ? emptyColumn(this.size) : stored, ALWAYS]
    const { values, rows } = readRowValues(connection, column, this.docs())
    return [layOut(values, rows, this.size), this.view.seqNo]
  }

  private loadDocs(): PackedColumn {
    const { cached, level, reader } = this
    if (cached.isStored) return readStoredDocs(reader.connection, cached, level) ?? emptyColumn(0)
    cached.docs ??= readDocs(reader.connection, cached)
    return { ...codeValues([...(cached.docs[level] ?? [])], 'integer'), starts: undefined }
  }

  private tokens(column: Column): CodedColumn {
    const key = `tokens ${column.id}`
    const known = this.lookUp<CodedColumn>(key)
    if (known) return known
    const { values, rows } = readRowTokens(this.reader.connection, column, this.docs())
    return this.keepColumn(key, layOut(values, rows, this.size), this.view.seqNo)
  }

  private link(key: string, make: () => Codes): Codes {
    const known = this.lookUp<Codes>(key)
    if (known) return known
    const rows = make()
    this.keep(key, rows, rows.byteLength, ALWAYS)
    return rows
  }

  private keepColumn(key: CacheKey, packed: PackedColumn, asOf: number): CodedColumn {
    const { cache } = this.view
    const column = new CodedColumn(packed, {
      charge: (bytes) => cache.grow(entry, bytes),
      clock: () => cache.clock,
      tryToCharge: (bytes, wantedSince) => cache.tryToGrow(entry, bytes, wantedSince),
    })
    const { codes, starts, dictionary } = packed
    const bytes = dictionary.size === 0 ? 0 : codes.byteLength + (starts?.byteLength ?? 0) + dictionary.bytes
    const entry = this.keep(key, column, bytes, asOf)
    return column
  }
}
