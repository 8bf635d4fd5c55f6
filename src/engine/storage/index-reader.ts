import { sql } from 'kysely'
import { type Int, toInt } from '../../common/values.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { Connection } from './connection.js'
import type { Definition, State } from './definition.js'
import { corruptFile } from './file-errors.js'
import type { Layout } from './layout.js'
import { unpackSource } from './sources.js'
import { compile, type SqlValue } from './sql.js'

/** A root document, without its source. */
export interface DocumentRow {
  readonly doc: number
  /** How many nested objects it has. They hold the numbers just below its own. */
  readonly span: number
  readonly id: string
  readonly version: Int
  readonly seqNo: number
}

/** A nested object. */
export interface Descendant {
  readonly doc: number
  readonly span: number
  readonly path: string
}

type DocumentCells = [bigint, bigint, string, bigint, bigint]

const ENTRY = sql`select doc, span, id, version, seq_no from roots`
const BY_ID = compile(sql`${ENTRY} where id = ?`)
const BY_DOC = compile(sql`${ENTRY} where doc = ?`)
const FROM_DOC = compile(sql`${ENTRY} where doc >= ? order by doc limit ? + 0`)
const SOURCE = compile(sql`select data from sources where doc = ?`)
const DESCENDANTS = compile(
  sql`select doc, span, level from children where doc >= ? and doc < ? order by doc`,
)

function toEntry([doc, span, id, version, seqNo]: DocumentCells): DocumentRow {
  return {
    doc: Number(doc),
    span: Number(span),
    id,
    version: toInt(version),
    seqNo: Number(seqNo),
  }
}

/** One index at one moment. It is valid until its transaction ends. */
export class IndexReader {
  readonly connection: Connection
  definition: Definition
  readonly state: State

  constructor(connection: Connection, definition: Definition, state: State) {
    this.connection = connection
    this.definition = definition
    this.state = state
  }

  get name(): string {
    return this.definition.name
  }

  get uuid(): string {
    return this.definition.uuid
  }

  /** With the settings, as `mapping.settings`. */
  get mapping(): Mapping {
    return this.definition.mapping
  }

  get layout(): Layout {
    return this.definition.layout
  }

  /** Root documents only. */
  get docCount(): number {
    return this.state.docCount
  }

  /** False in the middle of a load that builds the value indexes last. */
  get hasIndexes(): boolean {
    return this.state.loader === null
  }

  lookup(id: string): DocumentRow | undefined {
    const row = this.connection.row<DocumentCells>(BY_ID, [id.toWellFormed()])
    return row && toEntry(row)
  }

  /** The document with a number that a search of this reader has found. */
  document(doc: number): DocumentRow {
    const row = this.connection.row<DocumentCells>(BY_DOC, [doc])
    if (!row) throw corruptFile(this.connection.path, `has lost document number ${doc}`)
    return toEntry(row)
  }

  /** Up to `count` documents in the order of their numbers, from `doc` on. */
  documentsFrom(doc: number, count: number): DocumentRow[] {
    return this.connection.rows<DocumentCells>(FROM_DOC, [doc, count]).map(toEntry)
  }

  /** The `_source` as it was written. */
  source(entry: DocumentRow): string {
    return this.unpackSource(this.connection.row(SOURCE, [entry.doc])?.[0])
  }

  /** The text of a cell of the table `sources`. */
  unpackSource(data: SqlValue | undefined): string {
    return unpackSource(data, this.definition.codebooks, this.connection.path)
  }

  /** A document's nested objects in source order, each after those within it. */
  descendants({ doc, span }: DocumentRow): Descendant[] {
    return this.connection.rows(DESCENDANTS, [doc - span, doc]).map(([child, within, level]) => ({
      doc: Number(child),
      span: Number(within),
      path: this.layout.paths[Number(level)] ?? '',
    }))
  }

  /** How many nested objects the index holds, which Elasticsearch counts as documents in `_cat`. */
  nestedCount(): number {
    return this.connection.number(sql`select count(*) from children`)
  }

  sizeInBytes(): number {
    return this.connection.number(sql`select page_count * page_size from pragma_page_count, pragma_page_size`)
  }
}
