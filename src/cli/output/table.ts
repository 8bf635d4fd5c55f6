import { eastAsianWidth } from 'get-east-asian-width'
import { printable } from '../../common/printable.js'
import { counted, remark } from '../terminal.js'
import type { Mark } from './matched-words.js'

export interface TableCell {
  readonly text: string
  /** A number is aligned to the right, and never cut. */
  readonly isNumber?: boolean
  /** Nor is a date cut. */
  readonly isDate?: boolean
  /** Shown bold and underlined, by escape codes that `print` would make harmless: print such a line with `printExactly`. */
  readonly marks?: readonly Mark[]
}

const GAP = '  '
/** Text is cut to fit a terminal, but no further than this. */
const MIN_WIDTH = 12

/** Aligned columns. The first rows set the widths, so that later ones can be printed as they come. */
export class Table {
  /** The titles of the columns that the terminal has no room for. */
  readonly hidden: readonly string[]
  private readonly titles: readonly string[]
  private readonly widths: number[]
  private readonly alignsRight: boolean[]
  private readonly cuts: boolean

  /** Without `room`, nothing is cut or hidden. */
  constructor(titles: readonly string[], rows: readonly (readonly TableCell[])[], room?: number) {
    const columns = titles.map((_, at) => rows.flatMap((row) => row[at] ?? []))
    const widest = (texts: string[]): number =>
      texts.reduce((most, text) => Math.max(most, widthOf(printable(text))), 0)
    const wanted = columns.map((cells, at) => widest([titles[at] ?? '', ...cells.map(({ text }) => text)]))
    this.alignsRight = columns.map((cells) => cells.some((cell) => cell.isNumber))
    const least = wanted.map((width, at) =>
      columns[at]?.some(staysWhole) ? width : Math.min(width, MIN_WIDTH),
    )
    this.widths = room === undefined ? wanted : fit(wanted, least, room)
    this.cuts = room !== undefined
    this.titles = titles
    this.hidden = titles.slice(this.widths.length)
  }

  heading(): string[] {
    const titles = this.line(this.titles.map((text) => ({ text })))
    return [titles, this.widths.map((width) => '-'.repeat(width)).join(GAP)]
  }

  line(row: readonly TableCell[]): string {
    const cells = this.widths.map((width, at) => {
      const whole = printable(row[at]?.text ?? '')
      const text = this.cuts && !staysWhole(row[at]) ? cut(whole, width) : whole
      const padding = ' '.repeat(Math.max(0, width - widthOf(text)))
      const marked = withMarks(text, row[at])
      return this.alignsRight[at] ? padding + marked : marked + padding
    })
    return cells.join(GAP).trimEnd()
  }
}

/** `shown` is the cell's text after it was escaped and cut. */
function withMarks(shown: string, cell: TableCell | undefined): string {
  let marked = ''
  let done = 0
  for (const mark of cell?.marks ?? []) {
    if (mark[0] >= shown.length) break
    const [start = 0, end = 0] = mark.map((offset) => printable(cell?.text.slice(0, offset) ?? '').length)
    if (start < done || start >= shown.length) continue
    marked += `${shown.slice(done, start)}\x1b[1;4m${shown.slice(start, end)}\x1b[22;24m`
    done = end
  }
  return marked + shown.slice(done)
}

export function remarkOnHidden({ hidden }: Table): void {
  if (hidden.length === 0) return
  const names = hidden.slice(0, 8).join(', ') + (hidden.length > 8 ? ', ...' : '')
  remark(`No room for ${counted(hidden.length, 'more column')} (${names}); choose with --fields`)
}

function staysWhole(cell: TableCell | undefined): boolean {
  return Boolean(cell?.isNumber || cell?.isDate)
}

/** A whole table, with nothing cut. */
export function tableLines(titles: readonly string[], rows: readonly (readonly TableCell[])[]): string[] {
  const table = new Table(titles, rows)
  return [...table.heading(), ...rows.map((row) => table.line(row))]
}

/** Keeps as many columns as fit at their least, and hands the rest of the room out evenly. */
function fit(wanted: readonly number[], least: readonly number[], room: number): number[] {
  const widths: number[] = []
  let spare = room + GAP.length
  for (const width of least) {
    if (width + GAP.length > spare && widths.length > 0) break
    widths.push(width)
    spare -= width + GAP.length
  }
  for (let before = -1; spare > 0 && spare !== before; ) {
    before = spare
    for (const [at, width] of widths.entries()) {
      if (spare === 0 || width >= (wanted[at] ?? 0)) continue
      widths[at] = width + 1
      spare--
    }
  }
  return widths
}

let segmenter: Intl.Segmenter | undefined

/** What a terminal draws as one character. */
function graphemes(text: string): string[] {
  if (!/[\p{M}\p{Cf}\p{Emoji_Modifier}\p{RI}\u1100-\u11ff]/u.test(text)) return [...text]
  segmenter ??= new Intl.Segmenter()
  return Array.from(segmenter.segment(text), ({ segment }) => segment)
}

function graphemeWidth(grapheme: string): number {
  if (/^[\p{M}\p{Cf}]+$/u.test(grapheme)) return 0
  return /\p{Emoji_Presentation}|\ufe0f/u.test(grapheme) ? 2 : eastAsianWidth(grapheme.codePointAt(0) ?? 0)
}

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length
  return graphemes(text).reduce((sum, grapheme) => sum + graphemeWidth(grapheme), 0)
}

function cut(text: string, width: number): string {
  if (widthOf(text) <= width) return text
  let kept = ''
  let room = width - 1
  for (const grapheme of graphemes(text)) {
    room -= graphemeWidth(grapheme)
    if (room < 0) break
    kept += grapheme
  }
  return `${kept}…`
}
