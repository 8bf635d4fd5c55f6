// Rows on their way to another thread. As they are, `postMessage` would copy each cell by itself, and the
// garbage collector would move each of them while they wait. Here they are a few arrays and one string.
import type { StatisticsChanges } from '../statistics.js'
import type { NewRows, RowTable } from './new-rows.js'

const NULL = 0
const NUMBER = 1
const BIGINT = 2
const TEXT = 3

interface FlatCells {
  readonly kinds: Uint8Array
  /** Eight bytes for each cell: a double, a 64-bit integer, or the length of a text. */
  readonly words: ArrayBuffer
  /** The texts, one after another. */
  readonly text: string
}

export interface FlatRows {
  readonly cells: Record<RowTable, FlatCells>
  readonly statistics: StatisticsChanges
}

export function flattenRows({ cells, statistics }: NewRows): FlatRows {
  return { cells: mapTables(cells, flatten), statistics }
}

export function restoreRows({ cells, statistics }: FlatRows): NewRows {
  return { cells: mapTables(cells, restore), statistics }
}

function mapTables<From, To>(tables: Record<RowTable, From>, map: (from: From) => To): Record<RowTable, To> {
  const entries = Object.entries(tables).map(([table, from]) => [table, map(from)])
  return Object.fromEntries(entries) as Record<RowTable, To>
}

function flatten(cells: readonly unknown[]): FlatCells {
  const kinds = new Uint8Array(cells.length)
  const numbers = new Float64Array(cells.length)
  const longs = new BigInt64Array(numbers.buffer)
  const texts: string[] = []
  for (let at = 0; at < cells.length; at++) {
    const cell = cells[at]
    if (typeof cell === 'number') {
      kinds[at] = NUMBER
      numbers[at] = cell
    } else if (typeof cell === 'string') {
      kinds[at] = TEXT
      numbers[at] = cell.length
      texts.push(cell)
    } else if (typeof cell === 'bigint') {
      kinds[at] = BIGINT
      longs[at] = cell
    }
  }
  return { kinds, words: numbers.buffer, text: texts.join('') }
}

function restore({ kinds, words, text }: FlatCells): unknown[] {
  const numbers = new Float64Array(words)
  const longs = new BigInt64Array(words)
  const cells = new Array<unknown>(kinds.length)
  for (let at = 0, start = 0; at < kinds.length; at++) {
    const kind = kinds[at]
    if (kind === NUMBER) cells[at] = numbers[at]
    else if (kind === NULL) cells[at] = null
    else if (kind === BIGINT) cells[at] = longs[at]
    else {
      const end = start + (numbers[at] as number)
      cells[at] = text.slice(start, end)
      start = end
    }
  }
  return cells
}
