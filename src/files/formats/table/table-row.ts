import { withUnixLineEnds } from '../../bytes/text-file.js'

/** What is wrong with a row's quotes. */
export type QuoteFault =
  /** A quote opens a cell and the next one does not end it, as in `"Weird Al" Yankovic`. Both count as text. */
  | 'stray'
  /** The same, with line ends between the two, so that several lines have run together. */
  | 'tangled'

/** One row of a table. A row without quotes is split only as far as its cells are asked for. */
export class TableRow {
  readonly line: number
  /** As written, without its line end. */
  readonly text: string
  /** The blank lines before it, as written. */
  gap = ''
  lineEnd = ''
  fault: QuoteFault | undefined
  private readonly delimiter: string
  /** The cells without their quotes, where splitting the text at each delimiter would not give them. */
  private readonly unquoted: readonly string[] | undefined

  constructor(line: number, text: string, delimiter: string, unquoted?: readonly string[]) {
    this.line = line
    this.text = text
    this.delimiter = delimiter
    this.unquoted = unquoted
  }

  /** The number of cells, blank ones included. */
  get width(): number {
    if (this.unquoted) return this.unquoted.length
    const { text, delimiter } = this
    let width = 1
    for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + 1)) width++
    return width
  }

  get hasQuotes(): boolean {
    return this.unquoted !== undefined
  }

  get isMultiLine(): boolean {
    return this.unquoted !== undefined && /[\r\n]/.test(this.text)
  }

  /** Trimmed, and with accents composed, so that equal text is equal whichever system saved it. */
  cells(): string[] {
    return (this.unquoted ?? this.text.split(this.delimiter)).map(tidy)
  }

  /** One of `cells`, or '' beyond the last. */
  cell(column: number): string {
    if (this.unquoted) return tidy(this.unquoted[column] ?? '')
    const { text, delimiter } = this
    let start = 0
    for (let passed = 0; passed < column; passed++) {
      const at = text.indexOf(delimiter, start)
      if (at < 0) return ''
      start = at + delimiter.length
    }
    const end = text.indexOf(delimiter, start)
    return tidy(end < 0 ? text.slice(start) : text.slice(start, end))
  }

  /** The cells with their outer blanks, and their accents as written. */
  spelledCells(): readonly string[] {
    return this.unquoted ?? this.text.split(this.delimiter)
  }

  isBlank(): boolean {
    const first = this.text.charCodeAt(0)
    const startsWithWord = first >= 0x30 && first < 0x7b && !this.text.startsWith(this.delimiter)
    return !startsWithWord && this.spelledCells().every((cell) => cell.trim() === '')
  }
}

function tidy(cell: string): string {
  const text = cell.trim()
  return /\r|[\u0300-\uffff]/.test(text) ? withUnixLineEnds(text).normalize() : text
}
