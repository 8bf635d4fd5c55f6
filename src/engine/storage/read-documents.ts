// Many documents in one statement. Handing a row over to JavaScript costs more than finding it, so the statement
// gives a single row: a JSON array for each column, and the short sources end to end in one blob.
import { type Expression, sql } from 'kysely'
import { toInt } from '../../common/values.js'
import { MAX_CODED_BYTES } from './codebook.js'
import type { DocumentRow, IndexReader } from './index-reader.js'
import { prepared } from './prepared.js'
import { tables } from './tables.js'

export interface ReadDocument extends DocumentRow {
  /** Absent if it was not asked for, or is long. `IndexReader.source` reads it then. */
  readonly source?: string
}

const arrayOf = (value: Expression<unknown>) => sql<string>`json_group_array(${value})`

const rootsAmong = (docs: string) =>
  tables
    .selectFrom(sql<{ value: number }>`json_each(${docs})`.as('wanted'))
    .crossJoin('roots')
    .whereRef('roots.doc', '=', 'wanted.value')
    .select(({ ref }) => [
      arrayOf(ref('roots.id')).as('ids'),
      arrayOf(ref('roots.span')).as('spans'),
      arrayOf(ref('roots.seq_no')).as('seqNos'),
      // `JSON.parse` would round a version beyond 2^53, so such a one comes as a string.
      arrayOf(sql`iif(${ref('version')} >> 53, cast(${ref('version')} as text), ${ref('version')})`).as(
        'versions',
      ),
    ])

const WITHOUT_SOURCES = prepared(rootsAmong)

const WITH_SOURCES = prepared((docs: string) =>
  rootsAmong(docs)
    .leftJoin('sources', 'sources.doc', 'roots.doc')
    .select(({ ref }) => {
      const data = ref('sources.data')
      const isShort = sql`octet_length(${data}) <= ${sql.lit(MAX_CODED_BYTES)}`
      const size = sql`iif(typeof(${data}) = 'text', -octet_length(${data}), octet_length(${data}))`
      return [
        arrayOf(sql`iif(${isShort}, ${size}, 0)`).as('sizes'),
        sql<Buffer | null>`cast(group_concat(iif(${isShort}, ${data}, null), '') as blob)`.as('sources'),
      ]
    }),
)

/** The documents with these numbers, in the same order. A search of this reader must have found them. */
export function readDocuments(
  reader: IndexReader,
  docs: readonly number[],
  withSources: boolean,
): ReadDocument[] {
  const list = JSON.stringify(docs)
  const full = withSources ? reader.connection.first(WITH_SOURCES, list) : undefined
  const row = full ?? reader.connection.first(WITHOUT_SOURCES, list)
  const ids = parseArray<string>(row?.ids)
  // Only a damaged file lacks one, and reading them singly says which.
  if (ids.length !== docs.length) return docs.map((doc) => reader.document(doc))

  const spans = parseArray<number>(row?.spans)
  const seqNos = parseArray<number>(row?.seqNos)
  const versions = parseArray<number | string>(row?.versions)
  const sources = full?.sources ? splitSources(reader, full.sources, parseArray<number>(full.sizes)) : []
  return docs.map((doc, at) => {
    const version = versions[at] as number | string
    return {
      doc,
      span: spans[at] as number,
      id: ids[at] as string,
      version: typeof version === 'string' ? toInt(BigInt(version)) : version,
      seqNo: seqNos[at] as number,
      source: sources[at],
    }
  })
}

function parseArray<T>(json = '[]'): T[] {
  return JSON.parse(json) as T[]
}

/** A size is in bytes. It is negative for a source that is stored as text, and 0 for one that was left out. */
function splitSources(reader: IndexReader, bytes: Buffer, sizes: readonly number[]): (string | undefined)[] {
  let end = 0
  return sizes.map((size) => {
    if (size === 0) return undefined
    const start = end
    end += Math.abs(size)
    return reader.unpackSource(size < 0 ? bytes.toString('utf8', start, end) : bytes.subarray(start, end))
  })
}
