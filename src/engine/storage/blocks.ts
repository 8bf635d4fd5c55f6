// Numbers again, packed by column into blocks that JavaScript scans ten times faster than SQLite does rows.
// A rewrite takes a new document number, so a full block never changes; it may hold deleted documents.
import { sql } from 'kysely'
import type { Int, Storage } from '../../common/values.js'
import type { Connection } from './connection.js'
import { corruptFile } from './file-errors.js'
import { type Column, isMetadata, type Layout } from './layout.js'
import { compile } from './sql.js'
import { readValues } from './stored-values.js'

/** Block `b` covers the root documents numbered from `b * BLOCK_DOCS`, with their nested objects. */
export const BLOCK_DOCS = 8192

/** The column under which a block lists its documents, as offsets from its first number. */
const DOCS = 0

const WRITE = compile(sql`insert or replace into blocks values (?, ?, ?)`)
const READ = compile(sql`select data from blocks where col = ? and block = ?`)

// A packed column is a header that names its two array types, the values, and each document's count of them.
const HEADER_BYTES = 8
const ARRAYS = [Uint8Array, Uint16Array, Int32Array, Float64Array, BigInt64Array] as const
const ONE_EACH = 255

type Numbers = InstanceType<(typeof ARRAYS)[number]>

/** One column of one block. Document `i` has the values from `starts[i]` up to `starts[i + 1]`. */
export interface PackedColumn {
  readonly values: Numbers
  readonly starts: Uint32Array
}

export const isPacked = (column: Column): boolean => column.storage !== 'text' && !isMetadata(column)

function narrowest(values: readonly Int[], storage: Storage): Numbers {
  if (storage === 'real') return new Float64Array(values as number[])
  if (values.some((value) => typeof value === 'bigint')) return new BigInt64Array(values.map(BigInt))
  const numbers = values as number[]
  if (numbers.some((value) => (value | 0) !== value)) return new Float64Array(numbers)
  const bits = numbers.reduce((all, value) => all | value, 0) >>> 0
  return bits < 2 ** 8
    ? new Uint8Array(numbers)
    : bits < 2 ** 16
      ? new Uint16Array(numbers)
      : new Int32Array(numbers)
}

function pack(values: Numbers, counts: Numbers | undefined): Buffer {
  const typeOf = (array: Numbers): number => ARRAYS.findIndex((type) => array instanceof type)
  const header = Buffer.alloc(HEADER_BYTES)
  header[0] = typeOf(values)
  header[1] = counts ? typeOf(counts) : ONE_EACH
  header.writeUInt32LE(values.length, 4)
  return Buffer.concat([header, Buffer.from(values.buffer), ...(counts ? [Buffer.from(counts.buffer)] : [])])
}

function view(data: Buffer, type: number | undefined, from: number, length?: number): Numbers {
  const Type = ARRAYS[type ?? 0] ?? Uint8Array
  const start = data.byteOffset + from
  const count = length ?? (data.length - from) / Type.BYTES_PER_ELEMENT
  const buffer = data.buffer as ArrayBuffer
  if (start % Type.BYTES_PER_ELEMENT === 0) return new Type(buffer, start, count)
  return new Type(buffer.slice(start, start + count * Type.BYTES_PER_ELEMENT))
}

const COUNTING = Uint32Array.from({ length: BLOCK_DOCS + 1 }, (_, at) => at)
const EMPTY: PackedColumn = { values: new Uint8Array(), starts: new Uint32Array(BLOCK_DOCS + 1) }

function unpack(data: Buffer): PackedColumn {
  const values = view(data, data[0], HEADER_BYTES, data.readUInt32LE(4))
  if (data[1] === ONE_EACH) return { values, starts: COUNTING }
  const counts = view(data, data[1], HEADER_BYTES + values.byteLength)
  const starts = new Uint32Array(counts.length + 1)
  for (let at = 0, total = 0; at < counts.length; at++) {
    total += counts[at] as number
    starts[at + 1] = total
  }
  return { values, starts }
}

export function readPacked(connection: Connection, block: number, column: number | undefined): PackedColumn {
  const data = column === undefined ? undefined : connection.row<[Buffer]>(READ, [column, block])?.[0]
  try {
    return data ? unpack(data) : EMPTY
  } catch (error) {
    throw error instanceof RangeError
      ? corruptFile(connection.path, `has a damaged packed block ${block}`)
      : error
  }
}

/** The offsets of a block's documents from its first number. */
export function readBlockDocs(connection: Connection, block: number): ArrayLike<number> {
  return readPacked(connection, block, DOCS).values as ArrayLike<number>
}

/** Packs one block from the tables. A nested column's values are pooled by root, child after child. */
export function writeBlock(connection: Connection, layout: Layout, block: number): void {
  const first = block * BLOCK_DOCS
  const columns = layout.columns.filter(isPacked)
  const { docs, values } = readValues(connection, columns, first, first + BLOCK_DOCS - 1)
  if (docs.length === 0) return
  connection.run(WRITE, [DOCS, block, pack(new Uint16Array(docs.map((doc) => doc - first)), undefined)])

  for (const [column, found] of values) {
    if (found.values.length === 0) continue
    const counts = docs.map(() => 0)
    let root = 0
    for (const doc of found.docs) {
      while ((docs[root] ?? doc) < doc) root++
      counts[root] = (counts[root] ?? 0) + 1
    }
    const packedCounts = counts.every((count) => count === 1) ? undefined : narrowest(counts, 'integer')
    connection.run(WRITE, [
      column.id,
      block,
      pack(narrowest(found.values as Int[], column.storage), packedCounts),
    ])
  }
}
