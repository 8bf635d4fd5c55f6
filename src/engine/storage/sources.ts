// A source is stored as its text, or as bytes whose first says how the rest are compressed:
// 0 for deflate, which suits a long text, or else the number of one of the index's codebooks.
import { deflateRawSync, inflateRawSync } from 'node:zlib'
import { Codebook, MAX_CODED_BYTES } from './codebook.js'
import { prepared } from './prepared.js'
import { rowLimit, type SqlValue } from './sql.js'
import type { Connection } from './sqlite/connection.js'
import { corruptFile, explainFileError } from './sqlite/file-errors.js'
import { tables } from './tables.js'

const DEFLATED = 0

const SAMPLE_BYTES = 48_000
const MAX_SAMPLES = 1000
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2

const utf8 = Buffer.allocUnsafeSlow(MAX_CODED_BYTES + 4)

export function packSource(text: string, codebooks: readonly Codebook[]): string | Buffer {
  const length = utf8.write(text)
  if (length > MAX_CODED_BYTES) return tagged(DEFLATED, deflateRawSync(text, { level: 1 }))
  const codes = codebooks.at(-1)?.encode(utf8.subarray(0, length))
  return codes && codes.length < length ? tagged(codebooks.length, codes) : text
}

function tagged(tag: number, bytes: Buffer): Buffer {
  const data = Buffer.allocUnsafe(bytes.length + 1)
  data[0] = tag
  data.set(bytes, 1)
  return data
}

/** `path` is the file's, for an error. Of a blob that holds several sources, `start` and `end` pick one. */
export function unpackSource(
  data: SqlValue | undefined,
  codebooks: readonly Codebook[],
  path: string,
  start = 0,
  end?: number,
): string {
  if (typeof data === 'string') return data
  if (!Buffer.isBuffer(data)) throw corruptFile(path, 'has lost the source of a document')
  const codebook = codebooks[(data[start] ?? 0) - 1]
  if (codebook) return codebook.decode(data, start + 1, end ?? data.length)
  if (data[start] !== DEFLATED) throw corruptFile(path, 'has a damaged source')
  try {
    return inflateRawSync(data.subarray(start + 1, end)).toString()
  } catch (error) {
    throw explainFileError(error, path)
  }
}

const READ_CODEBOOKS = prepared(() => tables.selectFrom('codebooks').select('symbols').orderBy('id'))

export function readCodebooks(connection: Connection): Codebook[] {
  return connection.all(READ_CODEBOOKS).map(({ symbols }) => new Codebook(JSON.parse(symbols) as string[]))
}

/**
 * Documents change over an index's life, so it learns a new codebook at 1,024 writes, at 16,384, at 262,144,
 * and from then on whenever that number has doubled.
 */
export function needsCodebook(codebooks: readonly Codebook[], writes: number): boolean {
  return writes >= Math.min(1024 * 16 ** codebooks.length, 65_536 * 2 ** codebooks.length)
}

const SOURCE_FROM = prepared((doc: number) =>
  tables
    .selectFrom('sources')
    .select(['doc', 'data'])
    .where('doc', '>=', doc)
    .orderBy('doc')
    .limit(rowLimit(1)),
)

/** Sources from all over the newer half of the documents. The very latest alone would be too much alike. */
function sampleSources(connection: Connection, codebooks: readonly Codebook[], nextDoc: number): Buffer[] {
  const samples = new Map<number, Buffer>()
  for (let tries = 1, bytes = 0; tries <= MAX_SAMPLES && bytes < SAMPLE_BYTES; tries++) {
    // Steps of the golden ratio cover the range evenly, wherever they stop.
    const row = connection.first(SOURCE_FROM, Math.floor((nextDoc * (1 + ((tries * GOLDEN_RATIO) % 1))) / 2))
    if (!row || samples.has(row.doc) || row.data[0] === DEFLATED) continue
    const sample = Buffer.from(unpackSource(row.data, codebooks, connection.path)).subarray(
      0,
      MAX_CODED_BYTES,
    )
    samples.set(row.doc, sample)
    bytes += sample.length
  }
  return [...samples.values()]
}

/** Learns a codebook from the sources below `nextDoc`, and stores it. */
export function addCodebook(
  connection: Connection,
  codebooks: readonly Codebook[],
  nextDoc: number,
): Codebook[] {
  const codebook = Codebook.train(sampleSources(connection, codebooks, nextDoc))
  const symbols = JSON.stringify(codebook.symbols)
  connection.execute(tables.insertInto('codebooks').values({ id: codebooks.length + 1, symbols }))
  return [...codebooks, codebook]
}
