import { unguardFormula } from '../../../common/csv.js'
import type { ReadOptions } from '../../options.js'
import { importError, quote } from '../../problems.js'
import { readSpelledDate } from '../../spellings/dates.js'
import { meansNoValue, readSpelledNumber } from '../../spellings/numbers.js'
import { type TableRow, tableRows } from './table-rows.js'

export interface TableLayout {
  readonly delimiter: string
  /** The field of each column. */
  readonly names: readonly string[]
  /** The cells that a row must have. Columns after them have no name in the file. */
  readonly width: number
  /** Rows that start after this line are data. */
  readonly headerLine: number
}

/** Of two that fit alike, the earlier wins: commas are the likeliest to be part of the values. */
const DELIMITERS = ['\t', ';', '|', ',']
const SAMPLE_ROWS = 100

/** Finds the delimiter and the header in the first rows of a table. */
export async function findLayout(
  file: string,
  head: string,
  options: ReadOptions,
  note: (message: string) => void,
): Promise<TableLayout> {
  // Excel takes a first line such as `sep=;` for a setting.
  const declared = /^"?sep=(.)"?\s*$/i.exec(head.slice(0, head.indexOf('\n')))?.[1]
  const given = options.delimiter ?? declared ?? (options.format === 'tsv' ? '\t' : undefined)
  const firstLine = options.header ?? (declared ? 2 : 1)
  const samples = await Promise.all(
    (given ? [given] : DELIMITERS).map((delimiter) => sample(head, delimiter, firstLine)),
  )
  const { delimiter, rows, width } = bestSample(samples)

  const { columns } = options
  if (columns && options.header === undefined) {
    return {
      delimiter,
      names: fieldNames(file, columns, note),
      width: columns.length,
      headerLine: firstLine - 1,
    }
  }
  const at = options.header === undefined ? rows.findIndex((_, index) => !isTitle(rows, index, width)) : 0
  const header = rows[at]
  if (!header || (options.header !== undefined && header.line !== options.header)) {
    throw importError({ file, line: options.header }, 'found no column names; --header gives their line')
  }
  if (options.header === undefined) refuseData(file, header, rows[at + 1])
  if (options.skip === undefined) refuseUnits(file, rows.slice(at + 1))
  if (at > 0) {
    note(
      `${file}: the column names are on line ${header.line}, and what is above was left out; --header gives another line`,
    )
  }
  const cells = columns ?? header.cells.map(unguardFormula)
  const named = cells.findLastIndex((cell) => cell !== '') + 1
  return { delimiter, names: fieldNames(file, cells, note), width: named, headerLine: header.line }
}

interface Split {
  readonly delimiter: string
  readonly rows: readonly TableRow[]
  /** The commonest number of cells, and the share of the rows that have it. */
  readonly width: number
  readonly share: number
}

async function sample(head: string, delimiter: string, firstLine: number): Promise<Split> {
  let rows: TableRow[] = []
  // Only the first batch is read, so the head may stop anywhere. The parser looks a few characters ahead.
  for await (const batch of tableRows('', [`${head}\n\n\n\n`], delimiter)) {
    rows = batch.filter(({ line }) => line >= firstLine).slice(0, SAMPLE_ROWS)
    break
  }
  const counts = new Map<number, number>()
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1)
  const split = [...counts].filter(([cells]) => cells > 1)
  const [width, count] = split.sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0]
  return { delimiter, rows, width, share: count / Math.max(rows.length, 1) }
}

function bestSample(samples: readonly Split[]): Split {
  const best = samples.reduce((a, b) => (b.share > a.share ? b : a))
  const [first, second] = best.rows
  const hasLoneName = first?.cells.length === 1 && !isComment(first) && second?.line === first.line + 1
  // Under a lone name, `12,5` is one value, and a delimiter in a few rows is part of their text.
  const isOneColumn = hasLoneName && (hasValues(second) || best.share < 0.5)
  return (isOneColumn && samples.find(({ width }) => width === 1)) || best
}

const filled = ({ cells }: TableRow): number => cells.filter((cell) => cell !== '').length
const isComment = ({ cells }: TableRow): boolean => /^#|^\/\//.test(cells[0] ?? '')
const isYear = (cell: string | undefined): boolean => /^(1[89]|2[01])\d\d$/.test(cell ?? '')

function isValue(cell: string): boolean {
  return Boolean(
    readSpelledNumber(cell, 'point') ?? readSpelledNumber(cell, 'comma') ?? readSpelledDate(cell),
  )
}

/** Whether a row is a title, a comment or a row of group names, and not the column names. */
function isTitle(rows: readonly TableRow[], at: number, width: number): boolean {
  const row = rows[at]
  const next = rows[at + 1]
  if (!row || !next) return false
  if (isComment(row) && (row.cells.length !== width || width === 1)) return true
  if (filled(row) >= width) return false
  if (row.cells.length === 1 || (row.cells.length < width && filled(row) * 2 <= width)) return true
  // As wide as the table, it may be a header with blank names, so the next row must look more like one.
  const isSparse = filled(row) * 2 <= width || next.line > row.line + 1
  return isSparse && (filled(next) <= filled(row) || !hasValues(next))
}

function hasValues({ cells }: TableRow): boolean {
  return cells.some((cell) => isValue(cell) && !isYear(cell))
}

function refuseData(file: string, header: TableRow, next: TableRow | undefined): void {
  const value = header.cells.find((cell, column) =>
    isYear(cell) ? isYear(next?.cells[column]) : isValue(cell),
  )
  if (value === undefined) return
  throw importError(
    { file, line: header.line },
    `expected column names, but ${quote(value)} looks like data; name the columns with --columns a,b,c, ` +
      `or pass --header ${header.line} if these are their names`,
  )
}

/** A first row of words over columns of numbers is a second line of the header, or else bad data. */
function refuseUnits(file: string, [first, ...others]: readonly TableRow[]): void {
  if (!first || others.length < 2 || first.cells.some(isValue)) return
  const isValueColumn = (column: number): boolean =>
    others.filter(({ cells }) => isValue(cells[column] ?? '')).length * 2 > others.length
  const words = first.cells.filter((cell, column) => isValueColumn(column) && !meansNoValue(cell))
  const hasText = first.cells.some((cell, column) => !isValueColumn(column) && cell !== '')
  if (words[0] === undefined || first.cells.length === 1 || (words.length === 1 && hasText)) return
  throw importError(
    { file, line: first.line },
    `the row with ${quote(words[0])} looks like units or more names, and not data; ` +
      'pass --skip 1 to leave it out, or --skip 0 to import it',
  )
}

/** Makes every name one that a mapping takes. A dot means an object, so `a.b` cannot stand beside `a`. */
function fieldNames(file: string, cells: readonly string[], note: (message: string) => void): string[] {
  const taken = new Set<string>()
  const all = new Set(cells)
  return cells.map((cell, column) => {
    const parts = cell.split('.')
    const hasBadDot = parts.some(
      (part, at) => part.trim() === '' || (at > 0 && all.has(parts.slice(0, at).join('.'))),
    )
    const plain = (hasBadDot ? parts.filter(Boolean).join('_') : cell).replace(/\s*\n\s*/g, ' ')
    const base = plain || `column_${column + 1}`
    let name = base
    for (let copy = 2; taken.has(name) || (name !== cell && all.has(name)); copy++) name = `${base}_${copy}`
    taken.add(name)
    if (name !== cell && cell !== '')
      note(`${file}: column ${column + 1}, ${quote(cell)}, is named [${name}]`)
    return name
  })
}
