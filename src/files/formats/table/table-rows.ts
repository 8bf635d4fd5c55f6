// Delimited text cut into rows. It is our own because a sort needs each row's exact text, and because it is
// several times as fast as a general CSV parser when most cells are never asked for.
import { LIMITS } from '../../../common/limits.js'
import { countLines } from '../../bytes/text-file.js'
import { importError } from '../../problems.js'
import { TableRow } from './table-row.js'

export interface Dialect {
  readonly delimiter: string
  /** Whether `"` encloses a cell. */
  readonly quotes: boolean
  /** Whether the columns are lined up with spaces, so that any run of them is one delimiter. */
  readonly isAligned?: boolean
}

/** Short rows take many times their size in memory, so a batch is made of less text than one of JSON. */
const BATCH_LENGTH = 256 * 1024

/** The rows that are not blank, in batches. */
export async function* tableRows(
  file: string,
  texts: AsyncIterable<string>,
  dialect: Dialect,
): AsyncGenerator<TableRow[]> {
  const splitter = new RowSplitter(dialect)
  const failure = (reason: string): Error => importError({ file, line: splitter.line }, reason)
  const unclosed = 'a quote opens in this row and is never closed; --no-quotes reads quotes as text'
  for await (const text of texts) {
    splitter.add(text)
    yield* splitter.batches(false)
    if (splitter.pendingLength > LIMITS.bodyBytes)
      throw failure(splitter.isInQuote ? unclosed : `one row is larger than ${LIMITS.bodyBytes / 2 ** 20} MB`)
  }
  yield* splitter.batches(true)
  if (splitter.pendingLength > 0) throw failure(unclosed)
}

/** The whole rows in the start of a file, which may stop anywhere. */
export function rowsOfHead(head: string, dialect: Dialect): TableRow[] {
  const splitter = new RowSplitter(dialect)
  splitter.add(head)
  return [...splitter.batches(true)].flat()
}

const QUOTE = 0x22
const SPACE = 0x20
const TAB = 0x09

export class RowSplitter {
  /** The line on which the next row starts. */
  line = 1
  /** Whether the text so far ends within a quoted cell. */
  isInQuote = false
  private readonly dialect: Dialect
  private text = ''
  private at = 0
  private gap = ''
  /** Where each of these characters comes next, or the text's length. Each is looked for again once it is passed. */
  private nextNewline = -1
  private nextReturn = -1
  private nextQuote = -1

  constructor(dialect: Dialect) {
    this.dialect = dialect
  }

  /** The length of the text that is not in a row yet. */
  get pendingLength(): number {
    return this.text.length - this.at
  }

  /** `text` must not end between a `\r` and its `\n`. */
  add(text: string): void {
    this.text = this.text.slice(this.at) + text
    this.at = 0
    this.nextNewline = this.nextReturn = this.nextQuote = -1
  }

  /** The rows that are complete. With `isLast`, the end of the text ends a row too. */
  *batches(isLast: boolean): Generator<TableRow[]> {
    let rows: TableRow[] = []
    let batchStart = this.at
    while (this.at < this.text.length) {
      const row = this.nextRow(isLast)
      if (!row) break
      if (!row.isBlank()) {
        row.gap = this.gap
        this.gap = ''
        rows.push(row)
      } else if (this.gap.length < BATCH_LENGTH) this.gap += row.text + row.lineEnd
      if (this.at - batchStart < BATCH_LENGTH) continue
      yield rows
      rows = []
      batchStart = this.at
    }
    yield rows
  }

  private nextRow(isLast: boolean): TableRow | undefined {
    const { text, at, dialect } = this
    const lineEnd = this.lineEndFrom(at)
    if (this.nextQuote < at) this.nextQuote = this.find('"', at)
    const row =
      dialect.quotes && this.nextQuote < lineEnd ? this.quotedRow() : this.plainRow(text.slice(at, lineEnd))
    const end = at + (row?.text.length ?? 0)
    if (!row || (end === text.length && !isLast)) {
      // The row is read again from its start, which the positions may have passed.
      this.nextNewline = this.nextReturn = -1
      return undefined
    }
    row.lineEnd = text.startsWith('\r\n', end) ? '\r\n' : text.charAt(end)
    this.at = end + row.lineEnd.length
    this.line += end > lineEnd ? countLines(row.text) + 1 : 1
    return row
  }

  private plainRow(text: string): TableRow {
    const { delimiter, isAligned } = this.dialect
    return new TableRow(this.line, text, delimiter, isAligned ? text.trim().split(/ +/) : undefined)
  }

  /** Only a quote at the start of a cell opens one, so `5" pipe` is text. There is no row while a quote is open. */
  private quotedRow(): TableRow | undefined {
    const { text } = this
    const { delimiter } = this.dialect
    const cells: string[] = []
    let fault: TableRow['fault']
    this.isInQuote = false
    for (let start = this.at; ; ) {
      const opening = this.afterBlanks(start)
      let end: number
      if (text.charCodeAt(opening) !== QUOTE) {
        end = this.cellEndFrom(start)
        cells.push(text.slice(start, end))
      } else {
        const closing = closingQuote(text, opening)
        this.isInQuote = closing < 0
        if (this.isInQuote) return undefined
        const content = text.slice(opening + 1, closing)
        end = this.cellEndFrom(closing + 1)
        if (this.afterBlanks(closing + 1) >= end)
          cells.push(content.includes('"') ? content.replaceAll('""', '"') : content)
        else {
          cells.push(text.slice(start, end))
          fault = fault === 'tangled' || /[\r\n]/.test(content) ? 'tangled' : 'stray'
        }
      }
      if (!text.startsWith(delimiter, end)) {
        const row = new TableRow(this.line, text.slice(this.at, end), delimiter, cells)
        row.fault = fault
        return row
      }
      start = end + delimiter.length
    }
  }

  private afterBlanks(from: number): number {
    const delimiter = this.dialect.delimiter.charCodeAt(0)
    for (let at = from; ; at++) {
      const code = this.text.charCodeAt(at)
      if ((code !== SPACE && code !== TAB) || code === delimiter) return at
    }
  }

  private cellEndFrom(from: number): number {
    const { text } = this
    const { delimiter } = this.dialect
    const first = delimiter.charCodeAt(0)
    const lineEnd = this.lineEndFrom(from)
    let at = from
    while (at < lineEnd && !(text.charCodeAt(at) === first && text.startsWith(delimiter, at))) at++
    return at
  }

  private lineEndFrom(from: number): number {
    if (this.nextNewline < from) this.nextNewline = this.find('\n', from)
    if (this.nextReturn < from) this.nextReturn = this.find('\r', from)
    return Math.min(this.nextNewline, this.nextReturn)
  }

  private find(character: string, from: number): number {
    const at = this.text.indexOf(character, from)
    return at < 0 ? this.text.length : at
  }
}

/** The next quote that is not doubled, or -1. */
function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1)
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2)
  return at
}
