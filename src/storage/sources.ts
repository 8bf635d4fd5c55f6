// Sources are kept in groups, because neighbours compress to a third and one alone hardly at all.
// A document's address is its group's id times GROUP_SIZE, plus its place in the group.
import { deflateRawSync, inflateRawSync } from 'node:zlib'
import { sql } from 'kysely'
import type { Connection } from './connection.js'
import { corruptFile, explainFileError } from './file-errors.js'
import { type Cell, compile, type Sql } from './sql.js'

const GROUP_SIZE = 32
/** Every hit costs the inflation of a group, so they stay small. */
const GROUP_LENGTH = 4000
const WORTH_COMPRESSING = 512
/** JSON text cannot hold this character. */
const SEPARATOR = '\0'

const READ = compile(sql`select data from sources where id = ?`)
const WRITE = compile(sql`insert or replace into sources values (?, ?)`)
const DELETE = compile(sql`delete from sources where id = ?`)
const NEXT_ID = compile(sql`select max(id) + 1 from sources`)

const groupOf = (address: number): number => Math.floor(address / GROUP_SIZE)

// With its default sizes, zlib takes longer to set up than a group takes to compress.
const DEFLATE = { level: 1, windowBits: 12, memLevel: 7, chunkSize: 2048 }

function pack(texts: readonly string[]): string | Buffer {
  const text = texts.join(SEPARATOR)
  if (text.length < WORTH_COMPRESSING) return text
  return deflateRawSync(text, text.length > 2 * GROUP_LENGTH ? { level: 1 } : DEFLATE)
}

function unpack(data: Cell, path: string): Buffer {
  try {
    return Buffer.isBuffer(data) ? inflateRawSync(data) : Buffer.from(String(data))
  } catch (error) {
    throw explainFileError(error, path)
  }
}

/** Decodes no more of a group than the one text. */
function textAt(group: Buffer, place: number): string {
  let start = 0
  for (let skipped = 0; skipped < place; skipped++) start = group.indexOf(0, start) + 1 || group.length
  const end = group.indexOf(0, start)
  return group.toString('utf8', start, end < 0 ? undefined : end)
}

/** SQL for the stored group that holds an address. */
export function groupAt(address: Sql): Sql {
  return sql`(select data from sources where id = ${address} / ${sql.lit(GROUP_SIZE)})`
}

/** Reads sources, and keeps the last group open for its neighbours. */
export class SourceReader {
  private id = -1
  private group: Buffer = Buffer.alloc(0)
  private readonly connection: Connection

  constructor(connection: Connection) {
    this.connection = connection
  }

  /** `data` is the result of `groupAt`, for callers that cannot query. */
  read(address: number, data?: Cell): string {
    const id = groupOf(address)
    if (id !== this.id) {
      this.group = unpack(data ?? this.connection.row(READ, [id])?.[0] ?? '', this.connection.path)
      this.id = id
    }
    const text = textAt(this.group, address % GROUP_SIZE)
    if (!text) throw corruptFile(this.connection.path, 'has lost the source of a document')
    return text
  }
}

/** Adds and removes sources within one transaction. */
export class SourceWriter {
  private id: number
  private texts: string[] = []
  private length = 0
  private readonly removed = new Map<number, number[]>()
  private readonly connection: Connection

  constructor(connection: Connection) {
    this.connection = connection
    this.id = connection.number(NEXT_ID)
  }

  /** Returns the address. */
  add(text: string): number {
    if (this.texts.length === GROUP_SIZE || this.length + text.length > GROUP_LENGTH) this.closeGroup()
    this.length += text.length
    return this.id * GROUP_SIZE + this.texts.push(text) - 1
  }

  remove(address: number): void {
    const id = groupOf(address)
    this.removed.set(id, [...(this.removed.get(id) ?? []), address % GROUP_SIZE])
  }

  /** Writes the group that is being filled, so that it can be read. */
  closeGroup(): void {
    if (this.texts.length === 0) return
    this.connection.run(WRITE, [this.id++, pack(this.texts)])
    this.texts = []
    this.length = 0
  }

  finish(): void {
    this.closeGroup()
    for (const [id, places] of this.removed) {
      const texts = String(unpack(this.connection.row(READ, [id])?.[0] ?? '', this.connection.path)).split(
        SEPARATOR,
      )
      for (const place of places) texts[place] = ''
      if (texts.some((text) => text)) this.connection.run(WRITE, [id, pack(texts)])
      else this.connection.run(DELETE, [id])
    }
  }
}
