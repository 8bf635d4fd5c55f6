// Applies `h`, `s` and `bytes` to the rows of a `_cat` call, and turns every cell into text.
import { illegalArgument, unsupported } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { optional, readString } from '../../common/read.js'
import { compareValues } from '../../common/values.js'
import { matchesPattern } from '../../common/wildcards.js'
import { names } from '../params.js'

const BYTE_UNITS = ['b', 'kb', 'mb', 'gb', 'tb', 'pb']

/** Each column's name, then its short forms. A column whose name ends in `size` holds bytes. */
export type Columns = readonly (readonly [string, ...string[]])[]

export type CatRow = readonly (string | number | undefined)[]

export function table(columns: Columns, rows: CatRow[], params: JsonObject): JsonObject[] {
  if ((params.format ?? 'json') !== 'json')
    throw unsupported(`the format [${params.format}] in a library call`)
  const unit = optional(params.bytes, 'bytes', readByteUnit)
  for (const key of names(params, 's').reverse()) {
    const name = key.replace(/:(asc|desc)$/, '')
    const at = columns.findIndex((column) => column.includes(name))
    if (at < 0) throw illegalArgument(`Unable to sort by unknown sort key \`${name}\``)
    const sign = key.endsWith(':desc') ? -1 : 1
    rows.sort((a, b) => sign * compareCells(a[at], b[at]))
  }
  const shown = (params.h === undefined ? ['*'] : names(params, 'h')).flatMap((name) =>
    pickColumns(columns, name),
  )
  return rows.map((row) =>
    Object.fromEntries(
      shown.map(({ title, at }) => {
        const cell = row[at]
        if (cell === undefined) return [title, null]
        return [title, columns[at]?.[0].endsWith('size') ? bytesText(Number(cell), unit) : String(cell)]
      }),
    ),
  )
}

function pickColumns(columns: Columns, name: string): { title: string; at: number }[] {
  const picked = columns.flatMap((column, at) => {
    if (column.includes(name)) return [{ title: name, at }]
    return matchesPattern(name, column[0]) ? [{ title: column[0], at }] : []
  })
  if (picked.length === 0)
    throw unsupported(`the column [${name}]; there are [${columns.map(([title]) => title).join(', ')}]`)
  return picked
}

function compareCells(a: CatRow[number], b: CatRow[number]): number {
  return a === undefined || b === undefined
    ? Number(a !== undefined) - Number(b !== undefined)
    : compareValues(a, b)
}

/** The power of 1,024. */
function readByteUnit(value: JsonObject[string], name: string): number {
  const text = readString(value, name)
  const power = BYTE_UNITS.findIndex((unit) => unit === text || unit === `${text}b`)
  if (power < 0) throw illegalArgument(`failed to parse [${name}] with value [${text}]`)
  return power
}

function bytesText(bytes: number, unit: number | undefined): string {
  if (unit !== undefined) return String(Math.floor(bytes / 1024 ** unit))
  const power = Math.floor(Math.log2(Math.max(bytes, 1)) / 10)
  return `${Math.floor((10 * bytes) / 1024 ** power) / 10}${BYTE_UNITS[power]}`
}
