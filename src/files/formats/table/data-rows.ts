import type { Note } from '../../notes.js'
import type { ReadOptions } from '../../options.js'
import { importError, quote } from '../../problems.js'
import { footnoteStart, totalLabel } from './row-kinds.js'
import type { TableLayout } from './table-layout.js'
import type { TableRow } from './table-row.js'

/** The text of a table that is not data, as written. */
export interface Margins {
  /** Titles, the header and the rows that were skipped below it. */
  above: string
  /** Footnotes, and the rows that `--footer` left out. */
  below: string
}

/** Footnotes are looked for among this many last rows. */
const FOOTNOTE_ROWS = 100

/** The rows between the header and the footer. What lies around them is added to `margins`. */
export async function* dataRows(
  file: string,
  batches: AsyncIterable<TableRow[]>,
  { headerLine, headings, width }: TableLayout,
  { skip = 0, footer }: ReadOptions,
  margins: Margins,
  note: Note,
): AsyncGenerator<TableRow[]> {
  let held: TableRow[] = []
  let toSkip = skip
  const isData = (row: TableRow): boolean => {
    if (row.line <= headerLine || toSkip-- > 0) {
      margins.above += wholeText(row)
      return false
    }
    // As where several files were joined into one. With a single column, it may as well be a value.
    const repeatsHeader =
      headings.length > 1 && headings.every((heading, column) => row.cell(column) === heading)
    if (repeatsHeader) note(`${file}: rows that repeat the column names were left out`)
    return !repeatsHeader
  }
  for await (const batch of batches) {
    const rows = held.concat(batch.filter(isData))
    held = rows.splice(Math.max(0, rows.length - (footer ?? FOOTNOTE_ROWS)))
    yield rows
  }

  const left = held.splice(footer === undefined ? footnoteStart(held, width) : 0)
  margins.below = left.map(wholeText).join('')
  if (footer !== undefined) return
  refuseTotals(file, held.at(-1), left.length)
  const [first] = left
  if (first) {
    const footnotes = `the text from line ${first.line} on, ${quote(first.cell(0))}, is a footnote and not data`
    note(`${file}: ${footnotes}; --footer 0 reads it as rows`)
  }
  yield held
}

const wholeText = ({ gap, text, lineEnd }: TableRow): string => gap + text + lineEnd

function refuseTotals(file: string, last: TableRow | undefined, footnotes: number): void {
  const label = last && totalLabel(last)
  if (!last || !label) return
  const advice = `pass --footer ${footnotes + 1} to leave it out, or --footer ${footnotes} to import it`
  throw importError(
    { file, line: last.line },
    `the last row, ${quote(label)}, looks like totals and not data; ${advice}`,
  )
}
