import { csvLine, unguardFormula } from '../../../common/csv.js'
import { type JsonObject, setMember, writtenOrder } from '../../../common/json.js'
import { type CellReader, cellReader } from '../../inference/converters.js'
import type { ReadOptions } from '../../options.js'
import { importError, quote, rowError } from '../../problems.js'
import { documentOperation } from '../json/json-shapes.js'
import type { RecordReader, TextReader } from '../record-reader.js'
import { findLayout, type TableLayout } from './table-layout.js'
import { type TableRow, tableRows } from './table-rows.js'

export async function openTableReader(
  file: string,
  head: string,
  read: TextReader,
  options: ReadOptions,
  note: (message: string) => void,
): Promise<RecordReader<TableRow>> {
  const layout = await findLayout(file, head, options, note)
  const { delimiter, names } = layout
  // JavaScript would move a column such as `2024` to the front of each document.
  const order = names.some((name) => /^\d/.test(name)) ? [...names] : undefined
  let readers: CellReader[] = []
  const cellAt = ({ cells }: TableRow, column: number): string => {
    const written = cells[column] ?? ''
    const cell = unguardFormula(written)
    if (cell !== written) note(`[${names[column]}] was read without the ' that guards a leading =, +, - or @`)
    return cell
  }

  return {
    name: file,
    delimiter,
    heading: csvLine(names, delimiter),
    rows: (onRead) => dataRows(file, tableRows(file, read(onRead), delimiter), layout, options, note),
    observe(row, survey) {
      checkRow(row, layout)
      for (const [column, name] of names.entries()) {
        const cell = cellAt(row, column)
        if (name !== '_id' && (cell !== '' || column < layout.width)) survey.addCell(name, cell, row)
      }
    },
    prepare(survey, fieldOf) {
      readers = names.map((name) => cellReader(name, fieldOf(name), survey))
    },
    operation(row) {
      checkRow(row, layout)
      const source: JsonObject = {}
      for (const [column, name] of names.entries()) {
        const cell = cellAt(row, column)
        const value = cell ? readers[column]?.(cell) : undefined
        if (value !== undefined) setMember(source, name, value)
      }
      if (order) writtenOrder.set(source, order)
      return documentOperation(source)
    },
    written: ({ cells, tangled }) => tangled ?? csvLine(cells, delimiter),
  }
}

function checkRow({ cells, tangled }: TableRow, { names, width, delimiter }: TableLayout): void {
  if (tangled) throw rowError('a quote opens in this row, and the next one is not the end of a cell')
  if (cells.length >= width && cells.findLastIndex((cell) => cell !== '') < names.length) return
  const advice = cells.length > width ? `; a value with ${quote(delimiter)} in it needs quotes` : ''
  throw rowError(`expected ${width} ${width === 1 ? 'cell' : 'cells'}, but found ${cells.length}${advice}`)
}

const TOTAL = /^(grand )?(totals?|totale|totaal|sum|summe|summa|gesamt):?$/i

/** The rows between the header and the footer. */
async function* dataRows(
  file: string,
  batches: AsyncIterable<TableRow[]>,
  { headerLine, names }: TableLayout,
  { skip = 0, footer }: ReadOptions,
  note: (message: string) => void,
): AsyncGenerator<TableRow[]> {
  let held: TableRow[] = []
  let toSkip = skip
  // As where several files were joined into one. With a single column, it may as well be a value.
  const repeatsHeader = ({ cells }: TableRow): boolean => {
    const isRepeat = names.length > 1 && names.every((name, column) => cells[column] === name)
    if (isRepeat) note(`${file}: rows that repeat the column names were left out`)
    return isRepeat
  }
  for await (const batch of batches) {
    const rows = held.concat(batch.filter((row) => row.line > headerLine && !repeatsHeader(row)))
    toSkip -= rows.splice(0, toSkip).length
    held = rows.splice(Math.max(0, rows.length - (footer ?? 1)))
    yield rows
  }
  if (footer !== undefined) return
  for (const { line, cells } of held) {
    const label = cells.find((cell) => cell !== '') ?? ''
    if (!TOTAL.test(label)) continue
    const advice = 'pass --footer 1 to leave it out, or --footer 0 to import it'
    throw importError(
      { file, line },
      `the last row, ${quote(label)}, looks like totals and not data; ${advice}`,
    )
  }
  yield held
}
