import readWorkbook from 'read-excel-file/node'
import { csvLine } from '../../../common/csv.js'
import { LIMITS } from '../../../common/limits.js'
import type { InputFile } from '../../bytes/input-file.js'
import type { Note } from '../../notes.js'
import { DECIMAL_MARKS, type ReadOptions } from '../../options.js'
import { importError } from '../../problems.js'
import { readSpelledNumber } from '../../spellings/numbers.js'
import { SizeLimit } from './size-limit.js'
import type { ZipArchive } from './zip.js'

interface Sheet {
  readonly sheet: string
  readonly data: readonly (readonly unknown[])[]
}

/** One sheet of a workbook as CSV, a line for each row: numbers without their display format, dates in ISO 8601. */
export async function* sheetLines(
  file: InputFile,
  archive: ZipArchive,
  options: ReadOptions,
  note: Note,
): AsyncGenerator<string> {
  const { maxUnpackedBytes = LIMITS.workbookBytes } = options
  await checkSize(file.name, archive, new SizeLimit(file.name, maxUnpackedBytes), options.signal)
  const textLimit = new SizeLimit(file.name, maxUnpackedBytes)
  // In a box, a number stays apart from text that looks like one.
  const parseNumber = (written: string): NumberCell => ({ text: numberText(written, options) })
  const sheets = await readWorkbook(await file.read(0, file.size), { parseNumber, trim: false })
  const { data } = chooseSheet(file.name, sheets, options.sheet, note)
  const hasDecimalCommas = options.decimal === undefined && textShowsDecimalComma(data)
  const textOf = (cell: unknown): string => {
    if (!hasDecimalCommas || typeof cell !== 'string' || !DOUBTFUL_NUMBER.test(cell)) return cellText(cell)
    note(`${file.name}: text such as 1.234 was read with thousands, as other cells have a decimal comma`)
    return cell.replace('.', '')
  }
  for (const row of data) {
    const line = `${csvLine(row.map(textOf), ',')}\n`
    // Cells can share one long string, so the text may be far larger than the XML.
    textLimit.add(line.length)
    yield line
  }
}

interface NumberCell {
  readonly text: string
}

const DOUBTFUL_NUMBER = /^\s*-?[1-9]\d{0,2}\.\d{3}\s*$/

/** Once the sheet is CSV, the text 1.234 can no longer be told from the number. So it is settled here. */
function textShowsDecimalComma(data: Sheet['data']): boolean {
  const marks = new Set<string>()
  for (const row of data) {
    for (const cell of row) {
      if (typeof cell !== 'string' || !/\d[.,]\d/.test(cell)) continue
      const [only, another] = DECIMAL_MARKS.filter((mark) => readSpelledNumber(cell, mark))
      if (only && !another) marks.add(only)
    }
  }
  return marks.size === 1 && marks.has('comma')
}

function chooseSheet(file: string, sheets: readonly Sheet[], wanted: string | undefined, note: Note): Sheet {
  const names = (some: readonly Sheet[]): string => some.map(({ sheet }) => `[${sheet}]`).join(', ')
  if (wanted !== undefined) {
    const found =
      sheets.find(({ sheet }) => sheet.toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1]
    if (found) return found
    throw importError({ file }, `there is no sheet [${wanted}]; the sheets are ${names(sheets)}`)
  }
  const filled = sheets.filter(({ data }) => data.length > 0)
  // A cover sheet or a page of notes has its text in one column.
  const isTable = ({ data }: Sheet): boolean =>
    data.some((row) => row.filter((cell) => cell !== null).length > 1)
  const chosen = filled.find(isTable) ?? filled[0]
  if (!chosen) throw importError({ file }, 'there is nothing in it')
  const others = filled.filter((sheet) => sheet !== chosen)
  if (others.length > 0)
    note(`${file}: the sheet [${chosen.sheet}] was read; --sheet names another: ${names(others)}`)
  return chosen
}

/** Excel writes 17 digits, such as 9.3000000000000007 for 9.3. The shortest spelling is the same number. */
function numberText(written: string, { decimal }: ReadOptions): string {
  const text = /^-?\d+$/.test(written) ? written : String(Number(written))
  return decimal === 'comma' ? text.replace('.', ',') : text
}

const DAY_MS = 86_400_000
/** Day 0 of a workbook. A cell that holds only a time of day falls on it. */
const FIRST_DAY = Date.UTC(1899, 11, 30)
/** A cell within this many days of it holds a duration, such as 25:30:00, far more often than a date in early 1900. */
const DURATION_DAYS = 60

function cellText(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value ?? '')
  if (!(value instanceof Date)) return (value as NumberCell).text
  // The library rounds the fraction of a day down, which can leave a whole second one millisecond short.
  const millis = value.getTime() + (value.getUTCMilliseconds() === 999 ? 1 : 0)
  if (Number.isNaN(millis)) return '#NUM!'
  const iso = new Date(millis).toISOString().replace(/(\.000)?Z$/, '')
  const day = Math.floor((millis - FIRST_DAY) / DAY_MS)
  if (day < 0 || day >= DURATION_DAYS) return iso.replace(/T00:00:00$/, '')
  const hours = day * 24 + Number(iso.slice(11, 13))
  return String(hours).padStart(2, '0') + iso.slice(13)
}

/** A row, or a cell that has content. */
const POSITION = /<(?:\w+:)?(?:row|c)\s[^<>]{0,200}?\br=["']([A-Z]*)(\d+)["'][^<>]{0,200}?(\/?)>/g
/** The most rows that Excel allows. */
const MAX_ROWS = 1_048_576

/**
 * The library holds a workbook in memory, each sheet as a full rectangle of cells. So the XML is measured first,
 * and so are the rectangles: one cell in the far corner would make billions.
 */
async function checkSize(
  file: string,
  archive: ZipArchive,
  limit: SizeLimit,
  signal?: AbortSignal,
): Promise<void> {
  let cells = 0
  for (const entry of archive.entries) {
    if (!/\.(xml|rels)$/.test(entry.fileName)) limit.add(entry.compressedSize)
    else cells += await rectangleSize(archive.content(entry, limit, signal))
    if (cells <= LIMITS.cellsInMemory) continue
    throw importError(
      { file },
      `its sheets span more than ${LIMITS.cellsInMemory} cells; save the sheet as CSV`,
    )
  }
}

async function rectangleSize(xml: AsyncIterable<Buffer>): Promise<number> {
  let rows = 0
  let columns = 0
  let unfinishedTag = ''
  for await (const bytes of xml) {
    const text = unfinishedTag + bytes.toString('latin1')
    for (const [, letters = '', row, closing] of text.matchAll(POSITION)) {
      if (Number(row) > MAX_ROWS) return Number.POSITIVE_INFINITY
      if (letters === '' || closing) continue
      rows = Math.max(rows, Number(row))
      columns = Math.max(columns, columnNumber(letters))
    }
    unfinishedTag = text.slice(-500)
  }
  return rows * columns
}

/** `A` is 1, and `AA` is 27. */
function columnNumber(letters: string): number {
  let number = 0
  for (let at = 0; at < letters.length; at++) number = number * 26 + letters.charCodeAt(at) - 64
  return number
}
