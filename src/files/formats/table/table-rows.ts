import { CsvError, parse } from 'csv-parse'
import { LIMITS } from '../../../common/limits.js'
import { countLines } from '../../bytes/decode.js'
import { importError } from '../../problems.js'

export interface TableRow {
  readonly line: number
  /** Trimmed, and with accents composed, so that equal text is equal whichever system saved it. */
  readonly cells: readonly string[]
  /** The row's own text, where a stray quote has run several lines together. */
  readonly tangled?: string
}

/** Short rows take many times their size in memory, so a batch is made of less text than one of JSON. */
const PIECE_BYTES = 256 * 1024

/** The rows of delimited text that are not blank. */
export async function* tableRows(
  file: string,
  texts: AsyncIterable<string> | Iterable<string>,
  delimiter: string,
): AsyncGenerator<TableRow[]> {
  let line = 1
  let rows: TableRow[] = []
  const parser = parse({
    delimiter,
    record_delimiter: '\n',
    ltrim: true,
    raw: true,
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: LIMITS.bodyBytes,
    on_record(found: unknown) {
      const { record, raw } = found as { record: string[]; raw: string }
      const cells = record.map(tidy)
      const tangled = record.some((cell) => isTangled(cell, raw)) ? raw.trimEnd() : undefined
      if (cells.some((cell) => cell !== '')) rows.push({ line, cells, tangled })
      for (const cell of record) line += countLines(cell)
      line++
      return null
    },
  })
  // A failure also reaches the callback of the write that caused it.
  parser.on('error', () => {})

  async function* feed(send: (done: (error?: Error | null) => void) => void): AsyncGenerator<TableRow[]> {
    const error = await new Promise<Error | null | undefined>(send)
    yield rows
    rows = []
    if (!error) return
    const isOpenQuote = error instanceof CsvError && /QUOTE_NOT_CLOSED|MAX_RECORD_SIZE/.test(error.code)
    throw importError(
      { file, line },
      isOpenQuote ? 'a quote opens in this row and is never closed' : error.message,
    )
  }

  for await (const text of texts) {
    const bytes = Buffer.from(text)
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      yield* feed((done) => parser.write(bytes.subarray(at, at + PIECE_BYTES), done))
    }
  }
  yield* feed((done) => parser.end(done))
}

/** Stray quotes pass within a line, as in `5" pipe`. Only a properly quoted cell may span lines. */
function isTangled(cell: string, raw: string): boolean {
  return cell[0] === '"' && cell.includes('\n') && !raw.includes(`"${cell.replaceAll('"', '""')}"`)
}

function tidy(cell: string): string {
  // The parser leaves the quotes on a cell that has blanks after them, as in `"a, b" ,c`.
  const text = cell.endsWith(' ') ? cell.replace(/^"(.*)" +$/s, '$1') : cell
  return text.trim().normalize()
}
