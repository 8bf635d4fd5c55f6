import { sql } from 'kysely'

/** Format 1 of an index file, as `docs/storage.md` describes it. */
export const initial = [
  sql`create table definition (
    name text not null,
    uuid text not null,
    created integer not null,
    settings text not null,
    mappings text not null
  ) strict`,

  sql`create table past_mappings (
    end_doc integer primary key,
    settings text not null,
    mappings text not null
  ) strict`,

  sql`create table state (
    revision integer not null default 0,
    next_doc integer not null default 0,
    next_seq_no integer not null default 0,
    doc_count integer not null default 0,
    packed_blocks integer not null default 0,
    drawn_docs integer not null default 0,
    loader text,
    dropped integer not null default 0
  ) strict`,

  sql`create table levels (id integer primary key, path text not null) strict`,

  sql`create table columns (
    id integer primary key,
    field text not null,
    level integer not null,
    storage text not null,
    tokenized integer not null,
    inline integer not null,
    spills integer not null,
    first_doc integer not null,
    docs integer not null default 0,
    tokens integer not null default 0
  ) strict`,

  sql`create table roots (
    doc integer primary key,
    span integer not null,
    id text not null,
    version integer not null,
    seq_no integer not null
  ) strict`,
  sql`create unique index roots_by_id on roots (id)`,

  sql`create table children (
    doc integer primary key,
    span integer not null,
    level integer not null,
    to_root integer not null
  ) strict`,

  sql`create table extra_integers (
    doc integer, col integer, n integer, value integer not null,
    primary key (doc, col, n)
  ) strict, without rowid`,

  sql`create table extra_texts (
    doc integer, col integer, n integer, value text not null,
    primary key (doc, col, n)
  ) strict, without rowid`,

  sql`create table postings (
    doc integer, col integer, value text, freq integer not null, norm integer not null, positions any not null,
    primary key (doc, col, value)
  ) strict, without rowid`,

  sql`create table terms (
    col integer, value text, docs integer not null,
    primary key (col, value)
  ) strict, without rowid`,

  sql`create table sources (doc integer primary key, data any not null) strict`,
  sql`create table codebooks (id integer primary key, symbols text not null) strict`,

  sql`create table blocks (col integer not null, block integer not null, data blob not null) strict`,
  sql`create unique index blocks_by_column on blocks (col, block)`,

  sql`create table bitmaps (
    col integer not null, value text not null, shift integer not null, bits blob not null
  ) strict`,
  sql`create unique index bitmaps_by_value on bitmaps (col, value)`,

  sql`create table tombstones (
    id text primary key, version integer not null, deleted integer not null
  ) strict, without rowid`,
  sql`create index tombstones_by_age on tombstones (deleted)`,
]
