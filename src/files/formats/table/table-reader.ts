import { unguardFormula } from '../../../common/csv.js'
import { type JsonObject, setMember, writtenOrder } from '../../../common/json.js'
import type { OnRead } from '../../bytes/input-file.js'
import { countLines, type TextFile } from '../../bytes/text-file.js'
import type { Converter, Converters } from '../../inference/converters.js'
import type { Survey, ValueSyntax } from '../../inference/survey.js'
import type { Notes } from '../../notes.js'
import type { ReadOptions } from '../../options.js'
import { quote, rowError } from '../../problems.js'
import { documentOperation } from '../json/json-shapes.js'
import type { Frame, Operation, RecordReader } from '../record-reader.js'
import { dataRows, type Margins } from './data-rows.js'
import { findLayout, type TableLayout } from './table-layout.js'
import type { TableRow } from './table-row.js'
import { tableRows } from './table-rows.js'

/** `isSheet` says that the text was made from a workbook. */
export async function openTableReader(
  file: TextFile,
  head: string,
  options: ReadOptions,
  notes: Notes,
  isSheet: boolean,
): Promise<RecordReader<TableRow>> {
  const layout = await findLayout(file, head, options, notes)
  const syntax = isSheet ? 'sheet' : layout.delimiter === ',' ? 'comma-separated' : 'delimited'
  return new TableReader(file, layout, syntax, options, notes)
}

interface UsedColumn {
  readonly name: string
  readonly position: number
  readonly convert?: Converter | undefined
}

/** Up to this many cells of a row are found one by one. For more, splitting the whole row is quicker. */
const FEW_COLUMNS = 3

class TableReader implements RecordReader<TableRow> {
  readonly name: string
  readonly syntax: ValueSyntax
  readonly table: TableLayout
  private readonly file: TextFile
  private readonly options: ReadOptions
  private readonly notes: Notes
  /** JavaScript would move a column such as `2024` to the front of each document. */
  private readonly memberOrder: string[] | undefined
  private margins: Margins = { above: '', below: '' }
  private survey: Survey | undefined
  /** The columns that the latest survey looks at, or after `prepare` those that go into documents. */
  private used: readonly UsedColumn[] = []
  private hasBadRow = false
  private hasShortRow = false
  private hasJoinedLines = false

  constructor(file: TextFile, layout: TableLayout, syntax: ValueSyntax, options: ReadOptions, notes: Notes) {
    this.name = file.name
    this.syntax = syntax
    this.table = layout
    this.file = file
    this.options = options
    this.notes = notes
    this.memberOrder = layout.names.some((name) => /^\d/.test(name)) ? [...layout.names] : undefined
  }

  records(onRead?: OnRead): AsyncGenerator<TableRow[]> {
    const { name, table } = this
    this.margins = { above: '', below: '' }
    const rows = tableRows(name, this.file.read(onRead), table)
    return dataRows(name, rows, table, this.options, this.margins, this.notes.add)
  }

  observe(row: TableRow, survey: Survey): void {
    if (survey !== this.survey) {
      this.survey = survey
      this.used = this.columns((name) => name !== '_id' && survey.wants(name))
    }
    this.check(row)
    const cells = this.used.length > FEW_COLUMNS ? row.cells() : undefined
    for (const { name, position } of this.used) {
      const cell = this.unguarded(cells ? cells[position] : row.cell(position), name)
      if (cell !== '' || position < this.table.width) survey.addCell(name, cell, row.line)
    }
  }

  prepare({ byField, keeps }: Converters): void {
    this.survey = undefined
    this.used = this.columns(keeps).map((column) => ({ ...column, convert: byField.get(column.name) }))
  }

  operation(row: TableRow): Operation {
    // The survey has checked every row, and went on after a bad one only if such rows are to be skipped.
    if (this.hasBadRow) this.check(row)
    const cells = this.used.length > FEW_COLUMNS ? row.cells() : undefined
    const source: JsonObject = {}
    for (const { name, position, convert } of this.used) {
      const cell = this.unguarded(cells ? cells[position] : row.cell(position), name)
      const value = cell === '' ? undefined : convert ? convert(cell) : cell
      if (value !== undefined) setMember(source, name, value)
    }
    if (this.memberOrder) writtenOrder.set(source, this.memberOrder)
    return documentOperation(source)
  }

  written(row: TableRow): string {
    return row.text
  }

  standalone(row: TableRow): string {
    return row.text
  }

  spelled(row: TableRow): JsonObject {
    const cells = row.spelledCells()
    const record: JsonObject = {}
    for (const [position, name] of this.table.names.entries()) {
      const cell = cells[position] ?? ''
      if (cell.trim() !== '') setMember(record, name, unguardFormula(cell))
    }
    if (this.memberOrder) writtenOrder.set(record, this.memberOrder)
    return record
  }

  frame(): Frame {
    const { style } = this.file
    const { delimiter, quotes, isAligned, names } = this.table
    const { above, below } = this.margins
    const before = /^$|[\r\n]$/.test(above) ? above : above + style.lineEnd
    return {
      kind: JSON.stringify([delimiter, quotes, isAligned, names]),
      before,
      separator: style.lineEnd,
      after: style.lineEnd + below,
      empty: before + below,
      style,
    }
  }

  private columns(isUsed: (name: string) => boolean): UsedColumn[] {
    return this.table.names.flatMap((name, position) => (isUsed(name) ? [{ name, position }] : []))
  }

  private unguarded(written: string | undefined, name: string): string {
    const cell = unguardFormula(written ?? '')
    if (written && cell !== written)
      this.notes.addForField(
        'guarded',
        name,
        `[${name}] was read without the ' that guards a leading =, +, - or @`,
      )
    return cell
  }

  private badRow(reason: string): Error {
    this.hasBadRow = true
    return rowError(reason)
  }

  private check(row: TableRow): void {
    const { names, width, delimiter, headerLine } = this.table
    if (row.fault === 'tangled')
      throw this.badRow(
        'a quote opens in this row, and the next one is not the end of a cell; --no-quotes reads quotes as text',
      )
    const found = row.width
    if (found > names.length && row.cells().findLastIndex((cell) => cell !== '') >= names.length) {
      const unnamed = `, and a column without a name needs --header ${headerLine} --columns a,b,c`
      const isFirst = headerLine > 0 && row.line === headerLine + 1
      const advice = `a value with ${quote(delimiter)} in it needs quotes${isFirst ? unnamed : ''}`
      throw this.badRow(`expected ${width} ${width === 1 ? 'cell' : 'cells'}, but found ${found}; ${advice}`)
    }
    if (found < width && !this.hasShortRow) {
      this.hasShortRow = true
      const short = `line ${row.line} has ${found} of the ${width} cells`
      this.notes.add(`${this.name}: ${short}; in such rows the last columns count as missing`)
    }
    if (
      !this.hasJoinedLines &&
      this.syntax !== 'sheet' &&
      this.options.quotes === undefined &&
      row.isMultiLine
    ) {
      this.hasJoinedLines = true
      const lines = `lines ${row.line} to ${row.line + countLines(row.text)} are one row`
      this.notes.add(
        `${this.name}: ${lines}, as a quoted cell spans them; --no-quotes makes a row of each line`,
      )
    }
  }
}
