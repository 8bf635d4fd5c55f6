import { sql } from 'kysely'
import type { Int } from '../../common/values.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import { visibleSource } from '../../schema/mapping/source-rules.js'
import type { Definition, State } from './definition.js'
import type { Layout, Table } from './layout.js'
import { prepared } from './prepared.js'
import { unpackSource } from './sources.js'
import { rowLimit, type SqlValue } from './sql.js'
import type { Connection } from './sqlite/connection.js'
import { corruptFile } from './sqlite/file-errors.js'
import { tables } from './tables.js'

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

const documents = tables.selectFrom('roots').select(['doc', 'span', 'id', 'version', 'seq_no as seqNo'])
const BY_ID = prepared((id: string) => documents.where('id', '=', id))
const BY_DOC = prepared((doc: number) => documents.where('doc', '=', doc))
const FROM_DOC = prepared((doc: number, count: number) =>
  documents.where('doc', '>=', doc).orderBy('doc').limit(rowLimit(count)),
)
const SOURCE = prepared((doc: number) => tables.selectFrom('sources').select('data').where('doc', '=', doc))
const CHILDREN_BETWEEN = prepared((start: number, end: number) =>
  tables
    .selectFrom('children')
    .select(['doc', 'span', 'level'])
    .where('doc', '>=', start)
    .where('doc', '<', end)
    .orderBy('doc'),
)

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
    return this.connection.first(BY_ID, id.toWellFormed())
  }

  /** The document with a number that a search of this reader has found. */
  document(doc: number): DocumentRow {
    const row = this.connection.first(BY_DOC, doc)
    if (!row) throw corruptFile(this.connection.path, `has lost document number ${doc}`)
    return row
  }

  /** Up to `count` documents in the order of their numbers, from `doc` on. */
  documentsFrom(doc: number, count: number): DocumentRow[] {
    return this.connection.all(FROM_DOC, doc, count)
  }

  /** The `_source` as callers and scripts see it: as it was written, less what the mapping leaves out. */
  source(row: Pick<DocumentRow, 'doc'>): string {
    return visibleSource(this.wholeSource(row), this.mapping.source)
  }

  /** The document as it was written, which is what its values derive from. */
  wholeSource({ doc }: Pick<DocumentRow, 'doc'>): string {
    return unpackSource(
      this.connection.first(SOURCE, doc)?.data,
      this.definition.codebooks,
      this.connection.path,
    )
  }

  /** The `_source` that callers see, from a stored value of `sources.data`, which may be a part of a blob. */
  unpackSource(data: SqlValue | undefined, start?: number, end?: number): string {
    return visibleSource(
      unpackSource(data, this.definition.codebooks, this.connection.path, start, end),
      this.mapping.source,
    )
  }

  /** A document's nested objects in source order, each after those within it. */
  descendants({ doc, span }: DocumentRow): Descendant[] {
    return this.connection
      .all(CHILDREN_BETWEEN, doc - span, doc)
      .map((child) => ({ doc: child.doc, span: child.span, path: this.layout.paths[child.level] ?? '' }))
  }

  /** How many nested objects the index holds, which Elasticsearch counts as documents in `_cat`. */
  nestedCount(): number {
    return this.countRows('children')
  }

  countRows(table: Table): number {
    return this.connection.number(tables.selectFrom(table).select(tables.fn.countAll().as('rows')))
  }

  sizeInBytes(): number {
    return this.connection.number(sql`select page_count * page_size from pragma_page_count, pragma_page_size`)
  }
}
