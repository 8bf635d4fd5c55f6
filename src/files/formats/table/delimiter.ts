import { hasValues, isComment } from './row-kinds.js'
import type { TableRow } from './table-row.js'
import { type Dialect, rowsOfHead } from './table-rows.js'

/** The first rows of a table as one dialect splits them. */
export interface Split {
  readonly dialect: Dialect
  readonly rows: readonly TableRow[]
  /** The commonest number of cells, and the share of the rows that have it. */
  readonly width: number
  readonly share: number
}

/** Of two that fit alike, the earlier wins: commas are the likeliest to be part of the values. */
const DELIMITERS = ['\t', ';', '|', ',']
const SAMPLE_ROWS = 100

/** R's `write.table` puts one space between cells, and quotes around every name. */
const SPACED_HEADER = /^"[^"\n]*"( "[^"\n]*")+\n/

/** The split of a table's head, from `firstLine` on, that gives the most rows of one width. */
export function bestSplit(head: string, firstLine: number, given: Partial<Dialect>): Split {
  const delimiter = given.delimiter ?? (SPACED_HEADER.test(head) ? ' ' : undefined)
  const splits = (delimiter ? [delimiter] : DELIMITERS).flatMap((candidate) => {
    // A stray quote in TSV must not hide the rows that show the delimiter.
    const ways = given.quotes !== undefined ? [given.quotes] : candidate === '\t' ? [true, false] : [true]
    return ways.map((quotes) => splitHead(head, firstLine, { delimiter: candidate, quotes }))
  })
  const best = splits.reduce((a, b) => (b.share > a.share ? b : a))
  const aligned = best.width === 1 && !delimiter ? alignedSplit(head, firstLine) : undefined
  if (aligned) return aligned
  const [first, second] = best.rows
  const hasLoneName = first?.width === 1 && !isComment(first) && second?.line === first.line + 1
  // Under a lone name, `12,5` is one value, and a delimiter in a few rows is part of their text.
  const isOneColumn = hasLoneName && (hasValues(second) || best.share < 0.5)
  return (isOneColumn && splits.find(({ width }) => width === 1)) || best
}

/** Columns that are lined up with spaces show by runs of them, by rows of one width, and by their numbers. */
function alignedSplit(head: string, firstLine: number): Split | undefined {
  const split = splitHead(head, firstLine, { delimiter: ' ', quotes: false, isAligned: true })
  const [, ...data] = split.rows
  const isTable = data.length > 1 && data.every((row) => row.width === split.width && hasValues(row))
  return isTable && split.width > 1 && data.some(({ text }) => /\S {2,}\S/.test(text)) ? split : undefined
}

export function splitHead(head: string, firstLine: number, dialect: Dialect): Split {
  const rows = rowsOfHead(head, dialect)
    .filter(({ line }) => line >= firstLine)
    .slice(0, SAMPLE_ROWS)
  const counts = new Map<number, number>()
  for (const { width } of rows) counts.set(width, (counts.get(width) ?? 0) + 1)
  const split = [...counts].filter(([cells]) => cells > 1)
  const [width, count] = split.sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0]
  return { dialect, rows, width, share: count / Math.max(rows.length, 1) }
}
