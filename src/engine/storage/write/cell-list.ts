// The cells of new rows, in two arrays and one string. In a plain array, `postMessage` would copy each cell by
// itself, and the garbage collector would move each of them while they wait.
import type { Value } from '../../../common/values.js'

const NULL = 0
const NUMBER = 1
const BIGINT = 2
const TEXT = 3

/** Plain data, which can be sent to another thread. */
export interface Cells {
  readonly kinds: Uint8Array
  /** Eight bytes for each cell: a double, a 64-bit integer, or where a text starts and ends. */
  readonly words: ArrayBuffer
  /** The texts, one after another. */
  readonly text: string
}

export class CellList {
  length = 0
  textLength = 0
  private kinds = new Uint8Array(0)
  // Three views of the same words.
  private numbers = new Float64Array(0)
  private longs = new BigInt64Array(0)
  private bounds = new Int32Array(0)
  private texts: string[] = []

  /** Adds a row of nulls, and returns the place of its first cell. */
  addRow(width: number): number {
    const start = this.length
    this.length += width
    if (this.length > this.kinds.length) this.grow()
    return start
  }

  setNumber(at: number, number: number): void {
    this.kinds[at] = NUMBER
    this.numbers[at] = number
  }

  set(at: number, value: Value): void {
    if (typeof value === 'number') this.setNumber(at, value)
    else if (typeof value === 'bigint') {
      // The array would keep the lowest 64 bits without a word.
      if (BigInt.asIntN(64, value) !== value) throw new RangeError(`${value} does not fit in 64 bits`)
      this.kinds[at] = BIGINT
      this.longs[at] = value
    } else {
      this.kinds[at] = TEXT
      this.bounds[2 * at] = this.textLength
      this.textLength += value.length
      this.bounds[2 * at + 1] = this.textLength
      this.texts.push(value)
    }
  }

  /** Gives the cells, and empties the list. */
  take(): Cells {
    const { kinds, numbers, texts, length } = this
    const cells = {
      kinds: kinds.slice(0, length),
      words: numbers.slice(0, length).buffer,
      text: texts.join(''),
    }
    kinds.fill(NULL, 0, length)
    this.length = 0
    this.texts = []
    this.textLength = 0
    return cells
  }

  private grow(): void {
    const kinds = new Uint8Array(2 * this.length)
    const longs = new BigInt64Array(kinds.length)
    kinds.set(this.kinds)
    longs.set(this.longs)
    this.kinds = kinds
    this.longs = longs
    this.numbers = new Float64Array(longs.buffer)
    this.bounds = new Int32Array(longs.buffer)
  }
}

export function readCells({ kinds, words, text }: Cells): unknown[] {
  const numbers = new Float64Array(words)
  const longs = new BigInt64Array(words)
  const bounds = new Int32Array(words)
  const values = new Array<unknown>(kinds.length).fill(null)
  for (let at = 0; at < kinds.length; at++) {
    const kind = kinds[at]
    if (kind === NUMBER) values[at] = numbers[at]
    else if (kind === BIGINT) values[at] = longs[at]
    else if (kind === TEXT) values[at] = text.slice(bounds[2 * at], bounds[2 * at + 1])
  }
  return values
}
