// The rows of files as columns, in another format than their own. Every value keeps its spelling.
import { csvLine, guardFormula } from '../../common/csv.js'
import { matchesPattern } from '../../common/wildcards.js'
import { namesForHeading } from '../../files/field-names.js'
import type { RecordReader } from '../../files/formats/record-reader.js'
import { isAnyValue } from '../../files/formats/table/row-kinds.js'
import type { RowText } from '../../files/sort/file-sorter.js'
import type { ChosenRows } from '../../files/sort/row-store.js'
import { readSpelledNumber } from '../../files/spellings/numbers.js'
import { print, terminalWidth, warn } from '../terminal.js'
import { flattenHit } from './flat-hit.js'
import { cellText } from './print-hits.js'
import type { RowChoices, RowOutput } from './row-output.js'
import { remarkOnHidden, Table, type TableCell } from './table.js'

const NO_POINTS = new Set<string>()

/** The columns of all the files together. A JSON member gets its column when it is first met. */
class ColumnList {
  private readonly names: string[] = []
  private readonly headings: string[] = []
  private readonly positions = new Map<string, number>()
  private readonly fields: readonly string[] | undefined

  constructor(readers: readonly RecordReader[], fields: readonly string[] | undefined) {
    this.fields = fields
    for (const { table } of readers)
      for (const [at, name] of table?.names.entries() ?? []) this.positionOf(name, table?.headings[at])
  }

  /** A row as the JSON array of its cells. It may end before the columns that were met later. */
  readonly rowText: RowText = (reader, record) => {
    const cells: (string | undefined)[] = []
    for (const [name, value] of flattenHit({ _source: reader.spelled(record) }, NO_POINTS).values)
      cells[this.positionOf(name)] = value === null ? undefined : cellText(value)
    return JSON.stringify(cells)
  }

  /** The columns to show, once all the rows have been read. */
  shown(): ShownColumn[] {
    const all = this.names.map((name, position) => ({
      name,
      position,
      heading: this.headings[position] ?? name,
    }))
    const matching = (pattern: string): ShownColumn[] => {
      const found = all.filter(({ name }) => isChosen(name, pattern))
      if (found.length === 0) warn(`no row has [${pattern}]`)
      return found
    }
    return this.fields ? [...new Set(this.fields.flatMap(matching))] : all
  }

  private positionOf(name: string, heading = name): number {
    let position = this.positions.get(name)
    if (position === undefined) {
      position = this.names.push(name) - 1
      this.headings.push(heading)
      this.positions.set(name, position)
    }
    return position
  }
}

interface ShownColumn {
  readonly name: string
  readonly heading: string
  readonly position: number
}

/** Whether an item of `--fields` names a field, or an object above it. */
export function isChosen(name: string, pattern: string): boolean {
  return namesForHeading(pattern).some(
    (spelling) => matchesPattern(spelling, name) || name.startsWith(`${spelling}.`),
  )
}

function cellsOf(row: string, columns: readonly ShownColumn[]): string[] {
  const cells: (string | null)[] = JSON.parse(row)
  return columns.map(({ position }) => cells[position] ?? '')
}

export class DelimitedOutput implements RowOutput {
  private readonly columns: ColumnList
  private readonly delimiter: string

  constructor(readers: readonly RecordReader[], delimiter: string, fields: RowChoices['fields']) {
    this.columns = new ColumnList(readers, fields)
    this.delimiter = delimiter
  }

  rowText(): RowText {
    return this.columns.rowText
  }

  async print(chosen: ChosenRows): Promise<void> {
    const shown = this.columns.shown()
    if (shown.length === 0) return
    const line = (cells: readonly string[]): string => csvLine(cells.map(guardFormula), this.delimiter)
    await print(line(shown.map(({ heading }) => heading)))
    for (const rows of chosen.texts()) await print(rows.map((row) => line(cellsOf(row, shown))).join('\n'))
  }
}

export class TableOutput implements RowOutput {
  private readonly columns: ColumnList
  private readonly isNamed: RowChoices['isNamed']

  constructor(readers: readonly RecordReader[], { fields, isNamed }: RowChoices) {
    this.columns = new ColumnList(readers, fields)
    this.isNamed = isNamed
  }

  rowText(): RowText {
    return this.columns.rowText
  }

  async print(chosen: ChosenRows): Promise<void> {
    let shown = this.columns.shown()
    let table: Table | undefined
    const cells = (row: string): TableCell[] => cellsOf(row, shown).map(tableCell)
    const layOut = (rows: readonly string[]): Table =>
      new Table(
        shown.map(({ heading }) => heading),
        rows.map(cells),
        terminalWidth(),
      )
    for (const rows of chosen.texts()) {
      if (!table) {
        table = layOut(rows)
        // Where the terminal is too narrow for all the columns, those that decide the order come first.
        if (shown.slice(shown.length - table.hidden.length).some(({ name }) => this.isNamed(name))) {
          shown = shown.toSorted((a, b) => Number(this.isNamed(b.name)) - Number(this.isNamed(a.name)))
          table = layOut(rows)
        }
        await print(...table.heading())
      }
      const laidOut = table
      await print(rows.map((row) => laidOut.line(cells(row))).join('\n'))
    }
    if (table) remarkOnHidden(table)
  }
}

function tableCell(written: string): TableCell {
  const text = written.trim()
  if (!/\d/.test(text) || !isAnyValue(text)) return { text }
  const isNumber = Boolean(readSpelledNumber(text, 'point') ?? readSpelledNumber(text, 'comma'))
  return { text, isNumber, isDate: !isNumber }
}
