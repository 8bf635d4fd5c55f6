// The tables of an index file, for the compiler. `migrations/index` creates them, `docs/storage.md` explains
// them, and a test holds this file to the migrations.
import type { Generated } from 'kysely'
import type { Int, Storage } from '../../common/values.js'
import { queryBuilder } from './sql.js'

/** SQLite has no booleans. */
export type Flag = 0 | 1

export const toFlag = (value: boolean): Flag => (value ? 1 : 0)

/** A value beyond the lowest of its document and column. `n` is its place in ascending order. */
interface Extra<Value> {
  doc: number
  col: number
  n: number
  value: Value
}

/** `roots` and `children` also have a generated column for each field, which only templates can name. */
export interface IndexTables {
  definition: {
    name: string
    uuid: string
    created: number
    settings: string
    mappings: string
    block_generation: Generated<number>
  }
  past_mappings: { end_doc: number; settings: string; mappings: string }
  state: {
    revision: Generated<number>
    next_doc: Generated<number>
    next_seq_no: Generated<number>
    doc_count: Generated<number>
    packed_blocks: Generated<number>
    loader: string | null
    dropped: Generated<Flag>
  }
  levels: { id: number; path: string }
  columns: {
    id: number
    field: string
    level: number
    storage: Storage
    tokenized: Flag
    inline: Flag
    spills: Flag
    first_doc: number
    docs: Generated<number>
    tokens: Generated<number>
  }
  roots: { doc: number; span: number; id: string; version: Int; seq_no: number }
  children: { doc: number; span: number; level: number; to_root: number }
  extra_integers: Extra<Int>
  extra_texts: Extra<string>
  postings: { doc: number; col: number; value: string; freq: number; norm: number; positions: Int | string }
  terms: { col: number; value: string; docs: number }
  sources: { doc: number; data: string | Buffer }
  codebooks: { id: number; symbols: string }
  blocks: { first_doc: number; level: number; col: number; data: Buffer }
  deletions: { block: number; seq_no: number; bits: Buffer }
  tombstones: { id: string; version: Int; deleted: number }
}

/** Builds the statements on an index file. */
export const tables = queryBuilder<IndexTables>()
