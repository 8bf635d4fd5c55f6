// Many documents in one statement. Handing a row over to JavaScript costs more than finding it, so the statement
// gives a single row: a JSON array for each column, and the short sources end to end in one blob.

import { type Expression, sql } from 'kysely'
import { toInt } from '../../common/values.js'
import { MAX_CODED_BYTES } from './codebook.js'
import type { DocumentRow, IndexReader } from './index-reader.js'
import { prepared } from './prepared.js'
import { tables } from './tables.js'

/** What a hit needs of a root document. */
export interface ReadDocument {
  readonly doc: number
  readonly id: string
  /** Absent if it was not asked for, or is long. `IndexReader.source` reads it then. */
  readonly source?: string
}

/** The sources of one statement take at most this, however many documents it reads. */
const MAX_SOURCE_BYTES = 32 * 1024 * 1024

/** Lists of these lengths are read in the order of the file. */
const MIN_SORTED = 1024
const MAX_SORTED = 65_536

const arrayOf = (value: Expression<unknown>) => sql<string>`json_group_array(${value})`

const rootsAmong = (docs: string) =>
  tables
    .selectFrom(sql<{ value: number }>`json_each(${docs})`.as('wanted'))
    .crossJoin('roots')
    .whereRef('roots.doc', '=', 'wanted.value')

const IDS = prepared((docs: string) =>
  rootsAmong(docs).select(({ ref }) => arrayOf(ref('roots.id')).as('ids')),
)

const IDS_AND_SOURCES = prepared((docs: string, longest: number) =>
  rootsAmong(docs)
    .leftJoin('sources', 'sources.doc', 'roots.doc')
    .select(({ ref }) => {
      const data = ref('sources.data')
      const size = sql`octet_length(${data})`
      return [
        arrayOf(ref('roots.id')).as('ids'),
        arrayOf(sql`iif(typeof(${data}) = 'text', -${size}, ${size})`).as('sizes'),
        sql<Buffer | null>`cast(group_concat(iif(${size} <= ${longest}, ${data}, null), '') as blob)`.as(
          'bytes',
        ),
      ]
    }),
)

const VERSIONS = prepared((docs: string) =>
  rootsAmong(docs).select(({ ref }) => [
    arrayOf(ref('roots.seq_no')).as('seqNos'),
    // `JSON.parse` would round a version beyond 2^53.
    arrayOf(sql`cast(${ref('roots.version')} as text)`).as('versions'),
  ]),
)

/** Documents that a search has found. Their sources stay packed until they are used. */
export class StoredDocuments {
  /** About how much memory they take, or would if all their short sources had fitted. */
  readonly byteLength: number
  private readonly docs: readonly number[]
  private readonly ids: string[]
  private readonly bytes: Buffer | undefined
  /** Where each source starts in `bytes`. */
  private readonly starts: number[]
  /** Of each source in `bytes`: negative if it is stored as text, and 0 if it is not there. */
  private readonly sizes: number[]
  private next = 0

  constructor(reader: IndexReader, docs: readonly number[], withSources: boolean) {
    const places = readingOrder(docs)
    const list = JSON.stringify(places ? places.map((place) => docs[place]) : docs)
    const longest = Math.min(MAX_CODED_BYTES, MAX_SOURCE_BYTES / docs.length)
    const full = withSources ? reader.connection.first(IDS_AND_SOURCES, list, longest) : undefined
    const ids = parseArray<string>((full ?? reader.connection.first(IDS, list))?.ids)
    // Only a damaged file lacks one, and reading them singly says which.
    if (ids.length !== docs.length) for (const doc of docs) reader.document(doc)

    const sizes = parseArray<number | null>(full?.sizes)
    this.docs = docs
    this.bytes = full?.bytes ?? undefined
    this.ids = new Array(docs.length)
    this.starts = new Array(docs.length)
    this.sizes = new Array(docs.length)
    let end = 0
    let byteLength = 0
    ids.forEach((id, at) => {
      const place = places?.[at] ?? at
      const stored = sizes[at] ?? 0
      const size = Math.abs(stored) <= longest ? stored : 0
      this.ids[place] = id
      this.starts[place] = end
      this.sizes[place] = size
      end += Math.abs(size)
      byteLength += id.length + (Math.abs(stored) <= MAX_CODED_BYTES ? Math.abs(stored) : 0)
    })
    this.byteLength = byteLength
  }

  /** One of the documents, which must be asked for in their order. `reader` must see the same state of the index. */
  get(reader: IndexReader, doc: number): ReadDocument {
    const at = this.docs.indexOf(doc, this.next)
    this.next = at
    return { doc, id: this.ids[at] as string, source: this.sourceAt(reader, at) }
  }

  private sourceAt(reader: IndexReader, at: number): string | undefined {
    const { bytes } = this
    const size = this.sizes[at] as number
    if (!bytes || size === 0) return undefined
    const start = this.starts[at] as number
    return size < 0
      ? reader.unpackSource(bytes.toString('utf8', start, start - size))
      : reader.unpackSource(bytes, start, start + size)
  }
}

/** The places of the documents by ascending number, if there are so many that neighbours share pages of the file. */
function readingOrder(docs: readonly number[]): number[] | undefined {
  const { length } = docs
  if (length < MIN_SORTED || length > MAX_SORTED) return undefined
  // A typed array sorts without calling back, so each number carries its place.
  const keys = new Float64Array(docs.map((doc, place) => doc * MAX_SORTED + place)).sort()
  return docs.map((_, at) => (keys[at] as number) & (MAX_SORTED - 1))
}

/** The version and the sequence number of each document, in the order given. */
export function readVersions(
  reader: IndexReader,
  docs: readonly number[],
): Pick<DocumentRow, 'version' | 'seqNo'>[] {
  const row = reader.connection.first(VERSIONS, JSON.stringify(docs))
  const seqNos = parseArray<number>(row?.seqNos)
  return parseArray<string>(row?.versions).map((text, at) => ({
    version: toInt(BigInt(text)),
    seqNo: seqNos[at] as number,
  }))
}

function parseArray<T>(json: string | undefined): T[] {
  return json === undefined ? [] : (JSON.parse(json) as T[])
}
