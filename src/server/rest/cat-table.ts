import { entriesOf, type Json } from '../../common/json.js'
import { readList, readObject } from '../../common/read.js'

/** The counts and sizes, which line up on the right. */
const NUMERIC = /^(docs|store|pri\.store|dataset)\.|^(pri|rep)$/

/** The rows of a `_cat` action as aligned text, under their column names if `header` is set. */
export function catTable(answer: Json, header: boolean): string {
  const rows = readList(answer).map((row) => entriesOf(readObject(row, 'row')))
  const names = rows[0]?.map(([name]) => name) ?? []
  const lines = rows.map((row) => row.map(([, value]) => String(value ?? '')))
  if (header && names.length > 0) lines.unshift(names)

  const widths = names.map((_, at) =>
    lines.reduce((width, line) => Math.max(width, line[at]?.length ?? 0), 0),
  )
  const pad = (cell: string, at: number): string =>
    NUMERIC.test(names[at] ?? '') ? cell.padStart(widths[at] ?? 0) : cell.padEnd(widths[at] ?? 0)
  return lines.map((line) => `${line.map(pad).join(' ').trimEnd()}\n`).join('')
}
