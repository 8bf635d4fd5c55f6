// TSV comes in two kinds. Spreadsheets quote a cell as in CSV; databases and most programs never do, so that a
// cell may simply start with `"`. Read as the first kind, such a cell would swallow the rows up to the next quote.
import { LIMITS } from '../../../common/limits.js'
import type { TextFile } from '../../bytes/text-file.js'
import type { Note } from '../../notes.js'
import { importError } from '../../problems.js'
import type { TableRow } from './table-row.js'
import { RowSplitter } from './table-rows.js'

/** Reads the whole file to see whether its quotes enclose cells. `width` is the number of its columns. */
export async function isQuotedTsv(file: TextFile, width: number, note: Note): Promise<boolean> {
  const { plain, quoted } = await findEvidence(file, width)
  if (plain === undefined) return true
  if (quoted === undefined) {
    note(`${file.name}: quotes were read as text, because the one on line ${plain} does not enclose a cell`)
    return false
  }
  const doubt =
    plain === quoted
      ? 'a quote in this row may enclose a cell with several lines, or be part of the text'
      : `a quote in this row does not enclose a cell, but one on line ${quoted} does`
  const advice = 'pass --no-quotes to read all quotes as text, or --quotes to read them as in CSV'
  throw importError({ file: file.name, line: plain }, `${doubt}; ${advice}`)
}

/** The first line that only makes sense in each kind. */
interface Evidence {
  plain?: number
  quoted?: number
}

async function findEvidence(file: TextFile, width: number): Promise<Evidence> {
  const evidence: Evidence = {}
  if (!(await hasQuote(file))) return evidence
  const splitter = new RowSplitter({ delimiter: '\t', quotes: true })
  const examine = (isLast: boolean): void => {
    for (const rows of splitter.batches(isLast)) {
      for (const row of rows.filter(({ hasQuotes }) => hasQuotes))
        for (const kind of kindsShownBy(row, width)) evidence[kind] ??= row.line
    }
  }
  for await (const text of file.read()) {
    splitter.add(text)
    examine(false)
    if (splitter.pendingLength > LIMITS.bodyBytes) break
  }
  examine(true)
  if (splitter.pendingLength > 0) evidence.plain ??= splitter.line
  return evidence
}

async function hasQuote(file: TextFile): Promise<boolean> {
  for await (const text of file.read()) if (text.includes('"')) return true
  return false
}

function kindsShownBy(row: TableRow, width: number): (keyof Evidence)[] {
  if (row.fault) return ['plain']
  const plainWidths = row.text.split(/[\r\n]+/).map((line) => line.split('\t').length)
  const hasQuotedTab = row.spelledCells().some((cell) => cell.includes('\t'))
  if (plainWidths.every((cells) => cells === width) || row.width !== width)
    return hasQuotedTab ? ['plain'] : []
  // The first line is a whole row by itself, so the lines after it may be rows that are short.
  return hasQuotedTab && plainWidths[0] === width ? ['plain', 'quoted'] : ['quoted']
}
