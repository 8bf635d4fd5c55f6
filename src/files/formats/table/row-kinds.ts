// Which part of a table a row belongs to: the title, the header, the data or the footnotes.
import { readSpelledDate, readTimeOfDay } from '../../spellings/dates.js'
import { readSpelledNumber } from '../../spellings/numbers.js'
import type { TableRow } from './table-row.js'

const filledCells = (row: TableRow): number => row.cells().filter((cell) => cell !== '').length

export const isComment = (row: TableRow): boolean => /^#|^\/\//.test(row.cell(0))

export const isYear = (cell: string): boolean => /^(1[89]|2[01])\d\d$/.test(cell)

/** Whether a cell holds a number or a date of a kind that would be odd as a column's name, unlike `Jan 2024` or `1st`. */
export function isValue(cell: string): boolean {
  const number = readSpelledNumber(cell, 'point') ?? readSpelledNumber(cell, 'comma')
  if (number) return number.affix === undefined
  const date = readSpelledDate(cell)
  return date !== undefined && date.year !== 'none' && (date.dmy ?? date.mdy ?? date.ymd ?? '').length >= 10
}

/** Whether a cell holds a number, a date or a time in any spelling. */
export function isAnyValue(cell: string): boolean {
  const number = readSpelledNumber(cell, 'point') ?? readSpelledNumber(cell, 'comma')
  return Boolean(number ?? readSpelledDate(cell) ?? readTimeOfDay(cell))
}

export function hasValues(row: TableRow): boolean {
  return row.cells().some((cell) => isValue(cell) && !isYear(cell))
}

/** Whether a row is a title, a comment or a row of group names, and not the column names. */
export function isTitle(row: TableRow, next: TableRow | undefined, width: number): boolean {
  if (!next) return false
  const filled = filledCells(row)
  if (isComment(row) && (row.width !== width || width === 1)) return true
  if (filled >= width) return false
  if (row.width === 1 || (row.width < width && filled * 2 <= width)) return true
  // As wide as the table, it may be a header with blank names, so the next row must look more like one.
  const isSparse = filled * 2 <= width || next.line > row.line + 1
  return isSparse && (filledCells(next) <= filled || !hasValues(next))
}

const TOTAL = /^(grand )?(totals?|totale|totaal|sum|summe|summa|gesamt):?$/i

/** The label of a row of totals. */
export function totalLabel(row: TableRow): string | undefined {
  const label = row.cells().find((cell) => cell !== '') ?? ''
  return TOTAL.test(label) ? label : undefined
}

const FOOTNOTE_START =
  /^(?:(?:data )?(?:sources?|(?:foot)?notes?|quelle|fuente|fonte|källa|bron) ?:|(?:foot)?notes$|(?:last updated|copyright|data from database|generated|exported)\b|[*†‡©#]|\(\d+ rows?\)$|\d+ rows? selected|[([]\w[)\]] \S)/i

/**
 * Where the footnotes start among the last rows of a table, or their number if there are none. Footnotes have
 * text in their first cell and little else, and start after a blank line or with a word such as `Source:`.
 */
export function footnoteStart(rows: readonly TableRow[], width: number): number {
  const isLabelled = (row: TableRow): boolean => FOOTNOTE_START.test(row.cell(0))
  const isProse = (row: TableRow): boolean => row.cell(0).split(' ').length >= 4
  // A comma in a footnote splits it, and what follows starts with a space. That says nothing if data is spaced too.
  const isSpaced = (row: TableRow): boolean =>
    row.spelledCells().every((cell, column) => column === 0 || /^( |$)/.test(cell))
  const isDataSpaced = rows[0] !== undefined && isSpaced(rows[0])
  const mayBeFootnote = (row: TableRow): boolean => {
    if (width === 1 || (filledCells(row) === 1 && row.cell(0) !== '')) return true
    if (isSpaced(row) && !isDataSpaced) return isLabelled(row) || !hasValues(row)
    return row.width < width && isLabelled(row)
  }
  const lastData = rows.findLastIndex((row) => !mayBeFootnote(row))
  const isDoubleSpaced = rows.length > 2 && rows.slice(1).every(({ gap }) => gap !== '')
  const start = rows.findIndex((row, at) => {
    if (at <= lastData || at === 0) return false
    const isSetApart = row.gap !== '' && !isDoubleSpaced
    if (width === 1) return isSetApart && isLabelled(row)
    // A row with all its delimiters may be data with gaps, such as `#1 fan,,`, so it needs a better sign.
    if (row.width >= width && !isSetApart) return isLabelled(row) && /^[^#*]|^. /.test(row.cell(0))
    return isSetApart || isLabelled(row) || (row.width === 1 && isProse(row) && /[.:]/.test(row.cell(0)))
  })
  return start < 0 ? rows.length : start
}
