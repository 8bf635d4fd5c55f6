import { LRUCache } from 'lru-cache'
import type { JsonObject } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { stringifyJson } from '../../common/json-writer.js'
import { Mapping } from '../../schema/mapping/mapping.js'
import { Settings } from '../../schema/mapping/settings.js'
import type { Codebook } from './codebook.js'
import { type Column, Layout, ROOT } from './layout.js'
import { prepared } from './prepared.js'
import { readCodebooks } from './sources.js'
import type { Connection } from './sqlite/connection.js'
import { corruptFile } from './sqlite/file-errors.js'
import { type Flag, tables, toFlag } from './tables.js'

/** What an index is, apart from its documents. It changes rarely, so it is read once per revision. */
export interface Definition {
  readonly name: string
  readonly uuid: string
  /** Epoch milliseconds. */
  readonly created: number
  /** The format of the file. It is below the latest only in a `readonly` store, which upgrades nothing. */
  readonly format: number
  /** Grows when the blocks are packed anew, which tells every cache that its rows have changed. */
  readonly blockGeneration: number
  readonly mapping: Mapping
  readonly layout: Layout
  /** New sources are compressed with the last. */
  readonly codebooks: readonly Codebook[]
}

/** The counters of an index, read at the start of every transaction. */
export interface State {
  /** Grows whenever the `Definition` changes, which tells other processes to read it again. */
  revision: number
  nextDoc: number
  nextSeqNo: number
  docCount: number
  /** How many document numbers the table `blocks` covers, in units of `SMALL_BLOCK`. */
  packedBlocks: number
  /** While set, the value indexes are missing. A load will build them: see `locks/load-lock.ts`. */
  loader: string | null
  dropped: boolean
}

const READ_STATE = prepared(() =>
  tables
    .selectFrom('state')
    .select([
      'revision',
      'next_doc as nextDoc',
      'next_seq_no as nextSeqNo',
      'doc_count as docCount',
      'packed_blocks as packedBlocks',
      'loader',
      'dropped',
    ]),
)

const SAVE_STATE = prepared(
  (
    revision: number,
    next_doc: number,
    next_seq_no: number,
    doc_count: number,
    packed_blocks: number,
    loader: string | null,
    dropped: Flag,
  ) =>
    tables
      .updateTable('state')
      .set({ revision, next_doc, next_seq_no, doc_count, packed_blocks, loader, dropped }),
)

export function readState(connection: Connection): State {
  const row = connection.first(READ_STATE)
  if (!row) throw corruptFile(connection.path, 'holds no index')
  return { ...row, dropped: row.dropped === 1 }
}

export function saveState(connection: Connection, state: State): void {
  const { revision, nextDoc, nextSeqNo, docCount, packedBlocks, loader, dropped } = state
  connection.execute(
    SAVE_STATE,
    revision,
    nextDoc,
    nextSeqNo,
    docCount,
    packedBlocks,
    loader,
    toFlag(dropped),
  )
}

// Names are stored as JSON strings, which carry a lone surrogate where SQLite's text cannot.
const quote = (name: string): string => JSON.stringify(name)
const unquote = (text: string): string => parseJson(text) as string

const READ_DEFINITION = prepared(() => tables.selectFrom('definition').selectAll())
const READ_LEVELS = prepared(() => tables.selectFrom('levels').select('path').orderBy('id'))
const READ_COLUMNS = prepared(() => tables.selectFrom('columns').selectAll().orderBy('id'))

export function readDefinition(connection: Connection): Definition {
  const format = connection.readFormat()
  const row = connection.first(READ_DEFINITION)
  if (!row) throw corruptFile(connection.path, 'holds no index')
  return {
    name: unquote(row.name),
    uuid: row.uuid,
    created: row.created,
    format,
    blockGeneration: format === 1 ? 0 : row.block_generation,
    mapping: restoreMapping(row),
    layout: readLayout(connection),
    codebooks: readCodebooks(connection),
  }
}

function readLayout(connection: Connection): Layout {
  const paths = connection.all(READ_LEVELS).map(({ path }) => unquote(path))
  const columns = connection.all(READ_COLUMNS).map((row) => ({
    id: row.id,
    field: unquote(row.field),
    level: row.level,
    storage: row.storage,
    tokenized: row.tokenized === 1,
    inline: row.inline === 1 ? inlineName(row.id) : undefined,
    spills: row.spills === 1,
    firstDoc: row.first_doc,
  }))
  return new Layout(columns, paths)
}

export const inlineName = (id: number): string => `c${id}`

export function insertDefinition(connection: Connection, name: string, uuid: string, mapping: Mapping): void {
  const row = { name: quote(name), uuid, created: Date.now(), ...storedMapping(mapping) }
  connection.execute(tables.insertInto('definition').values(row))
  connection.execute(tables.insertInto('state').defaultValues())
  insertLevel(connection, ROOT, '')
}

export function saveName(connection: Connection, name: string): void {
  connection.execute(tables.updateTable('definition').set({ name: quote(name) }))
}

export function saveMapping(connection: Connection, mapping: Mapping): void {
  connection.execute(tables.updateTable('definition').set(storedMapping(mapping)))
}

/** A mapping with its settings, each as JSON text. */
export interface StoredMapping {
  readonly settings: string
  readonly mappings: string
}

export function storedMapping(mapping: Mapping): StoredMapping {
  return { settings: stringifyJson(mapping.settings.flat), mappings: stringifyJson(mapping.toStored()) }
}

/** Parsed mappings, by their text. A search of many indices reopens their files, and most share one mapping. */
const restored = new LRUCache<string, Mapping>({
  max: 32,
  maxSize: 1_000_000,
  sizeCalculation: (_, texts) => texts.length,
})

export function restoreMapping({ settings, mappings }: StoredMapping): Mapping {
  const texts = settings + mappings
  const mapping =
    restored.get(texts) ??
    Mapping.restore(parseJson(mappings), Settings.restore(parseJson(settings) as JsonObject))
  restored.set(texts, mapping)
  return mapping
}

export function insertLevel(connection: Connection, level: number, path: string): void {
  connection.execute(tables.insertInto('levels').values({ id: level, path: quote(path) }))
}

/** Adds a column. Of one that exists, only `spills` can change. */
export function saveColumn(connection: Connection, column: Column): void {
  const spills = toFlag(column.spills)
  connection.execute(
    tables
      .insertInto('columns')
      .values({
        id: column.id,
        field: quote(column.field),
        level: column.level,
        storage: column.storage,
        tokenized: toFlag(column.tokenized),
        inline: toFlag(column.inline !== undefined),
        spills,
        first_doc: column.firstDoc,
      })
      .onConflict((conflict) => conflict.column('id').doUpdateSet({ spills })),
  )
}
