import { csvLine, guardFormula } from '../../common/csv.js'
import { isNumber, type Json } from '../../common/json.js'
import type { HitBatches } from '../searcher.js'
import { jsonLine, print, printExactly, terminalWidth, warn } from '../terminal.js'
import type { FlatHit } from './flat-hit.js'
import { marksIn } from './matched-words.js'
import { ColumnChooser, type OutputColumn, type OutputOptions } from './output-columns.js'
import { remarkOnHidden, Table, type TableCell } from './table.js'

const MISSING = '(missing)'
const ISO_DATE = /^\d{4}-\d\d-\d\dT[-+\d:.Z]{5,24}$/

export async function printTable(pages: HitBatches, view: OutputOptions): Promise<void> {
  const layout = new ColumnChooser(view)
  let columns: OutputColumn[] | undefined
  let table: Table | undefined
  for await (const page of pages) {
    const hits = layout.read(page)
    if (hits.length === 0) continue
    const shown = columns ?? layout.forTable(hits)
    const rows = hits.map((hit) => shown.map((column) => tableCell(column, hit, view)))
    const lines: string[] = []
    if (!table) {
      table = new Table(
        shown.map(({ title }) => title),
        rows,
        terminalWidth(),
      )
      lines.push(...table.heading())
    }
    for (const row of rows) lines.push(table.line(row))
    // The table has escaped its cells.
    await printExactly(`${lines.join('\n')}\n`)
    columns = shown
  }
  if (table) remarkOnHidden(table)
}

function tableCell(column: OutputColumn, hit: FlatHit, { marksMatches }: OutputOptions): TableCell {
  const value = column.value(hit)
  if (value === undefined) return { text: MISSING }
  const text = value === '' ? '""' : cellText(value)
  const marks = marksMatches ? marksIn(text, column.field ?? column.title, hit.json) : undefined
  return { text, isNumber: isNumber(value), isDate: ISO_DATE.test(text), marks }
}

export function cellText(value: Json): string {
  return typeof value === 'string' ? value : jsonLine(value)
}

export async function printDelimited(
  pages: HitBatches,
  view: OutputOptions,
  format: 'csv' | 'tsv',
): Promise<void> {
  const delimiter = format === 'csv' ? ',' : '\t'
  const layout = new ColumnChooser(view)
  let columns: OutputColumn[] | undefined
  let checkFields: ((hit: FlatHit) => void) | undefined
  const line = (cells: (Json | undefined)[]): string => csvLine(cells.map(fileCell), delimiter)
  for await (const page of pages) {
    const hits = layout.read(page)
    if (!columns) {
      columns = layout.forFile(hits)
      const titles = columns.map(({ title }) => title)
      if (!view.chosen) checkFields = lateFieldCheck(titles)
      await print(line(titles))
    }
    const shown = columns
    for (const hit of hits) checkFields?.(hit)
    await print(...hits.map((hit) => line(shown.map((column) => column.value(hit)))))
  }
}

function fileCell(value: Json | undefined): string {
  return value === undefined ? '' : guardFormula(cellText(value))
}

/** Once the header is out, an unmapped field can no longer have a column. That is said, once. */
function lateFieldCheck(titles: readonly string[]): (hit: FlatHit) => void {
  const covered = new Set(
    titles.flatMap((title) => title.split('.').map((_, at, parts) => parts.slice(0, at + 1).join('.'))),
  )
  let hasWarned = false
  return ({ values }) => {
    for (const [name, value] of values) {
      if (hasWarned || value === null || covered.has(name)) continue
      warn(`[${name}] is not mapped and came after the header, so it has no column; name it in --fields`)
      hasWarned = true
    }
  }
}
