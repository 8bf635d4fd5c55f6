import { sql } from 'kysely'

/**
 * Format 2 encodes the packed blocks anew. They derive from the tables, so this only drops the old ones:
 * the file is whole without them, and `IndexFile.open` then packs them again.
 */
export const columnBlocks = [
  sql`drop table blocks`,
  sql`create table blocks (
    first_doc integer not null, level integer not null, col integer not null, data blob not null
  ) strict`,
  sql`create unique index blocks_by_range on blocks (first_doc, level, col)`,
  sql`create table deletions (block integer primary key, seq_no integer not null, bits blob not null) strict`,
  sql`alter table definition add column block_generation integer not null default 0`,

  sql`drop table bitmaps`,
  // The first release reads this column in every transaction, so without it that cannot write to the file.
  sql`alter table state drop column drawn_docs`,
  // A new revision makes the processes that have the file open look at its format again.
  sql`update state set packed_blocks = 0, revision = revision + 1`,
]
