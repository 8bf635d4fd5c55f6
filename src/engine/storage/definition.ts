import { sql } from 'kysely'
import { LRUCache } from 'lru-cache'
import type { JsonObject } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { stringifyJson } from '../../common/json-writer.js'
import type { Storage } from '../../common/values.js'
import { Mapping } from '../../schema/mapping/mapping.js'
import { Settings } from '../../schema/mapping/settings.js'
import type { Codebook } from './codebook.js'
import type { Connection } from './connection.js'
import { type Column, Layout, ROOT } from './layout.js'
import { readCodebooks } from './sources.js'
import { compile } from './sql.js'

/** What an index is, apart from its documents. It changes rarely, so it is read once per revision. */
export interface Definition {
  readonly name: string
  readonly uuid: string
  /** Epoch milliseconds. */
  readonly created: number
  readonly mapping: Mapping
  readonly layout: Layout
  /** New sources are compressed with the last. */
  readonly codebooks: readonly Codebook[]
}

/** The counters of an index, read at the start of every transaction. */
export interface State {
  /** Grows whenever the `Definition` changes. */
  revision: number
  nextDoc: number
  nextSeqNo: number
  docCount: number
  packedBlocks: number
  /** What `nextDoc` was when the bitmaps were drawn. */
  drawnDocs: number
  /** While set, the value indexes are missing, and this process is to build them. */
  loader: string | null
  dropped: boolean
}

const READ_STATE = compile(
  sql`select revision, next_doc, next_seq_no, doc_count, packed_blocks, drawn_docs, loader, dropped from state`,
)
const SAVE_STATE = compile(sql`update state
  set revision = ?, next_doc = ?, next_seq_no = ?, doc_count = ?, packed_blocks = ?, drawn_docs = ?,
    loader = ?, dropped = ?`)

export function readState(connection: Connection): State {
  const [revision, nextDoc, nextSeqNo, docCount, packedBlocks, drawnDocs, loader, dropped] =
    connection.row(READ_STATE) ?? []
  return {
    revision: Number(revision),
    nextDoc: Number(nextDoc),
    nextSeqNo: Number(nextSeqNo),
    docCount: Number(docCount),
    packedBlocks: Number(packedBlocks),
    drawnDocs: Number(drawnDocs),
    loader: typeof loader === 'string' ? loader : null,
    dropped: dropped === 1n,
  }
}

export function saveState(connection: Connection, state: State): void {
  const { revision, nextDoc, nextSeqNo, docCount, packedBlocks, drawnDocs, loader, dropped } = state
  connection.run(SAVE_STATE, [
    revision,
    nextDoc,
    nextSeqNo,
    docCount,
    packedBlocks,
    drawnDocs,
    loader,
    Number(dropped),
  ])
}

// Names are stored as JSON strings, which carry a lone surrogate where SQLite's text cannot.
const quote = (name: string): string => JSON.stringify(name)
const unquote = (text: string): string => parseJson(text) as string

const READ_DEFINITION = compile(sql`select name, uuid, created, settings, mappings from definition`)
const READ_LEVELS = compile(sql`select path from levels order by id`)
const READ_COLUMNS = compile(
  sql`select id, field, level, storage, tokenized, inline, spills, first_doc from columns order by id`,
)

export function readDefinition(connection: Connection): Definition | undefined {
  const row = connection.row<[string, string, bigint, string, string]>(READ_DEFINITION)
  if (!row) return undefined
  const [name, uuid, created, settings, mappings] = row
  const mapping = restoreMapping(settings, mappings)
  const [layout, codebooks] = [readLayout(connection), readCodebooks(connection)]
  return { name: unquote(name), uuid, created: Number(created), mapping, layout, codebooks }
}

function readLayout(connection: Connection): Layout {
  const paths = connection.rows<[string]>(READ_LEVELS).map(([path]) => unquote(path))
  const columns = connection
    .rows<[bigint, string, bigint, Storage, bigint, bigint, bigint, bigint]>(READ_COLUMNS)
    .map(([id, field, level, storage, tokenized, inline, spills, firstDoc]) => ({
      id: Number(id),
      field: unquote(field),
      level: Number(level),
      storage,
      tokenized: tokenized === 1n,
      inline: inline === 1n ? inlineName(Number(id)) : undefined,
      spills: spills === 1n,
      firstDoc: Number(firstDoc),
    }))
  return new Layout(columns, paths)
}

export const inlineName = (id: number): string => `c${id}`

export function insertDefinition(connection: Connection, name: string, uuid: string, mapping: Mapping): void {
  connection.run(sql`insert into definition values (${quote(name)}, ${uuid}, ${Date.now()}, '', '')`)
  connection.run(sql`insert into state default values`)
  saveMapping(connection, mapping)
  insertLevel(connection, ROOT, '')
}

export function saveMapping(connection: Connection, mapping: Mapping): void {
  connection.run(sql`update definition set (settings, mappings) = (${sql.join(mappingTexts(mapping))})`)
}

export function mappingTexts(mapping: Mapping): [settings: string, mappings: string] {
  return [stringifyJson(mapping.settings.flat), stringifyJson(mapping.toJson())]
}

/** The indices behind a wildcard mostly share one mapping, and may be too many to keep open. */
const restored = new LRUCache<string, Mapping>({
  max: 32,
  maxSize: 1_000_000,
  sizeCalculation: (_, texts) => texts.length,
})

export function restoreMapping(settings: string, mappings: string): Mapping {
  const texts = settings + mappings
  const mapping =
    restored.get(texts) ??
    Mapping.restore(parseJson(mappings), Settings.restore(parseJson(settings) as JsonObject))
  restored.set(texts, mapping)
  return mapping
}

export function insertLevel(connection: Connection, level: number, path: string): void {
  connection.run(sql`insert into levels values (${level}, ${quote(path)})`)
}

export function saveColumn(connection: Connection, column: Column): void {
  const { id, field, level, storage, firstDoc } = column
  const flags = [column.tokenized, column.inline !== undefined, column.spills].map(Number)
  connection.run(sql`insert into columns (id, field, level, storage, first_doc, tokenized, inline, spills)
    values (${sql.join([id, quote(field), level, storage, firstDoc, ...flags])})
    on conflict do update set spills = excluded.spills`)
}
