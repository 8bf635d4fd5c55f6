import { unguardFormula } from '../../../common/csv.js'
import type { TextFile } from '../../bytes/text-file.js'
import { fieldNames } from '../../field-names.js'
import type { Notes } from '../../notes.js'
import type { ReadOptions } from '../../options.js'
import { importError, quote } from '../../problems.js'
import { isGapMark, meansNoValue } from '../../spellings/no-value.js'
import type { TableColumns } from '../record-reader.js'
import { bestSplit, type Split, splitHead } from './delimiter.js'
import { isAnyValue, isTitle, isValue, isYear } from './row-kinds.js'
import type { TableRow } from './table-row.js'
import type { Dialect } from './table-rows.js'
import { isQuotedTsv } from './tsv-quoting.js'

export interface TableLayout extends TableColumns, Dialect {
  /** The cells of a whole row. Columns after them have no name in the file. */
  readonly width: number
  /** Rows that start after this line are data. */
  readonly headerLine: number
}

/** Finds the delimiter and the header in the first rows of a table. */
export async function findLayout(
  text: TextFile,
  head: string,
  options: ReadOptions,
  notes: Notes,
): Promise<TableLayout> {
  const file = text.name
  // Excel takes a first line such as `sep=;` for a setting.
  const declared = /^"?sep=(.)"?\s*$/i.exec(head.slice(0, head.indexOf('\n')))?.[1]
  const delimiter = options.delimiter ?? declared ?? (options.format === 'tsv' ? '\t' : undefined)
  const firstLine = options.header ?? (declared ? 2 : 1)
  let split = bestSplit(head, firstLine, { delimiter, quotes: options.quotes })
  if (split.dialect.delimiter === '\t' && options.quotes === undefined) {
    const quotes = await isQuotedTsv(text, split.width, notes.add)
    split = splitHead(head, firstLine, { delimiter: '\t', quotes })
  }

  const layout = (headings: readonly string[], headerLine: number): TableLayout => {
    const width = headings.findLastIndex((heading) => heading !== '') + 1
    return { ...split.dialect, headings, names: fieldNames(file, headings, notes), width, headerLine }
  }
  const { columns } = options
  if (columns && options.header === undefined) return layout(columns, firstLine - 1)

  const hasRowNames = !columns && startsWithRowNames(split)
  const at = hasRowNames ? 0 : headerIndex(file, split, options)
  const [header, ...data] = split.rows.slice(at) as [TableRow, ...TableRow[]]
  if (options.header === undefined) refuseData(file, header, data)
  if (options.skip === undefined) refuseUnits(file, data, options.nulls ?? [])
  if (at > 0) {
    const where = `the column names are on line ${header.line}, and what is above is not data`
    notes.add(`${file}: ${where}; --header gives another line`)
  }
  const headings = columns ?? header.cells().map(unguardFormula)
  if (!hasRowNames) return layout(headings, header.line)
  notes.add(
    `${file}: each row has one cell more than the header, as R writes row names; that is [${ROW_NAME}]`,
  )
  return layout([ROW_NAME, ...headings], header.line)
}

const ROW_NAME = 'row_name'

function headerIndex(file: string, { rows, width }: Split, { header }: ReadOptions): number {
  const at = header === undefined ? rows.findIndex((row, index) => !isTitle(row, rows[index + 1], width)) : 0
  const line = rows[at]?.line
  if (line !== undefined && line === (header ?? line)) return at
  throw importError({ file, line: header }, 'found no column names; --header gives their line')
}

/** R's `write.table` gives the column of row names no heading. Each row has a name of its own. */
function startsWithRowNames({ rows: [header, ...data], dialect }: Split): boolean {
  if (!header || data.length === 0 || data[0]?.gap) return false
  // The head of the file may end within its last row.
  const whole = data.filter(({ lineEnd }, at) => lineEnd !== '' || at === 0)
  if (whole.some((row) => row.width !== header.width + 1)) return false
  if (whole.every((row) => row.cell(header.width) === '')) return false
  const names = whole.map((row) => row.cell(0))
  const areNumbered = names.every((name, at) => name === String(at + 1))
  const isQuoted = [header, ...whole].every(({ text }) => text.startsWith('"'))
  if (new Set(names).size < names.length) return false
  // A lone name may be a title, and an unquoted comma in every row may be a decimal one.
  if (header.width === 1) return isQuoted && areNumbered
  return isQuoted || dialect.delimiter !== ',' || (areNumbered && !/^(id|no?|nr|#)\.?$/i.test(header.cell(0)))
}

function refuseData(file: string, header: TableRow, [next]: readonly TableRow[]): void {
  const value = header
    .cells()
    .find((cell, column) => (isYear(cell) ? isYear(next?.cell(column) ?? '') : isValue(cell)))
  if (value === undefined) return
  throw importError(
    { file, line: header.line },
    `expected column names, but ${quote(value)} looks like data; name the columns with --columns a,b,c, ` +
      `or pass --header ${header.line} if these are their names`,
  )
}

/** A first row of words over columns of numbers is a second line of the header, or else bad data. */
function refuseUnits(file: string, [first, ...others]: readonly TableRow[], nulls: readonly string[]): void {
  const cells = first?.cells() ?? []
  if (!first || others.length < 2 || cells.some(isAnyValue)) return
  const isValueColumn = (column: number): boolean =>
    others.filter((row) => isValue(row.cell(column))).length * 2 > others.length
  // A word that comes again further down stands for a gap.
  const isGap = (cell: string, column: number): boolean =>
    meansNoValue(cell) ||
    (isGapMark(cell) && !/^[%°\p{Sc}]$/u.test(cell)) ||
    nulls.includes(cell) ||
    others.some((row) => row.cell(column) === cell)
  const words = cells.filter((cell, column) => isValueColumn(column) && !isGap(cell, column))
  const hasText = cells.some((cell, column) => !isValueColumn(column) && cell !== '')
  if (words[0] === undefined || cells.length === 1 || (new Set(words).size === 1 && hasText)) return
  throw importError(
    { file, line: first.line },
    `the row with ${quote(words[0])} looks like units or more names, and not data; ` +
      'pass --skip 1 to leave it out, or --skip 0 to import it',
  )
}
