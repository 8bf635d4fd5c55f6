import { Spool } from '../bytes/spool.js'

/** Beyond these sizes the rows, and each list of numbers, go to a temporary file. */
const TEXT_MEMORY_BYTES = 160 * 1024 * 1024
const LIST_MEMORY_BYTES = 32 * 1024 * 1024

const NUMBERS_AT_ONCE = 8192
/** How much text is handed over at a time. */
const BATCH_BYTES = 256 * 1024

/** A list of numbers of any length. */
class NumberList {
  length = 0
  private readonly spool: Spool
  private readonly latest = new Float64Array(NUMBERS_AT_ONCE)

  constructor(memoryBytes: number) {
    this.spool = new Spool(memoryBytes)
  }

  push(value: number): void {
    this.latest[this.length++ % NUMBERS_AT_ONCE] = value
    if (this.length % NUMBERS_AT_ONCE === 0) this.spool.append(new Uint8Array(this.latest.buffer))
  }

  at(position: number): number {
    const start = position * 8
    return start < this.spool.size
      ? this.spool.readDouble(start)
      : (this.latest[position % NUMBERS_AT_ONCE] ?? 0)
  }

  close(): void {
    this.spool.close()
  }
}

/** Rows in order, in batches that are never empty. */
export interface ChosenRows {
  texts(): Iterable<string[]>
  /** Each batch as UTF-8, with `separator` between its rows. That is quicker where the text is only passed on. */
  joined(separator: string): Iterable<Buffer>
}

/** The text of each row of a sort, and the order to give them back in. Its memory is bounded. */
export class RowStore {
  private readonly spool: Spool
  /** Where each row's text starts, and after them where the last one ends. */
  private readonly starts: NumberList
  private readonly order: NumberList

  constructor(textMemoryBytes = TEXT_MEMORY_BYTES, listMemoryBytes = LIST_MEMORY_BYTES) {
    this.spool = new Spool(textMemoryBytes)
    this.starts = new NumberList(listMemoryBytes)
    this.order = new NumberList(listMemoryBytes)
    this.starts.push(0)
  }

  get chosenCount(): number {
    return this.order.length
  }

  /** Rows are numbered from 0, as they are added. */
  add(text: string): void {
    this.spool.append(text)
    this.starts.push(this.spool.size)
  }

  /** Puts the row with this number next in the order. */
  choose(row: number): void {
    this.order.push(row)
  }

  /** The chosen rows, without the first `skipped`. */
  chosen(skipped = 0): ChosenRows {
    return {
      texts: () => this.texts(skipped),
      joined: (separator) => this.joined(skipped, Buffer.from(separator)),
    }
  }

  private *texts(skipped: number): Generator<string[]> {
    for (const spans of this.spans(skipped))
      yield spans.map(([start, end]) => this.spool.readText(start, end))
  }

  private *joined(skipped: number, separator: Buffer): Generator<Buffer> {
    for (const spans of this.spans(skipped)) {
      const bytes = Buffer.allocUnsafe(
        spans.reduce((sum, [start, end]) => sum + end - start + separator.length, 0),
      )
      let at = 0
      for (const [start, end] of spans) {
        this.spool.copy(start, end, bytes, at)
        at += end - start
        for (const byte of separator) bytes[at++] = byte
      }
      yield bytes.subarray(0, at - separator.length)
    }
  }

  /** Where the chosen rows are in the spool, in batches that are never empty. */
  private *spans(skipped: number): Generator<[start: number, end: number][]> {
    const { starts, order } = this
    for (let position = skipped; position < order.length; ) {
      const spans: [number, number][] = []
      for (let bytes = 0; bytes < BATCH_BYTES && position < order.length; position++) {
        const row = order.at(position)
        const start = starts.at(row)
        const end = starts.at(row + 1)
        spans.push([start, end])
        bytes += end - start + 1
      }
      yield spans
    }
  }

  close(): void {
    this.spool.close()
    this.starts.close()
    this.order.close()
  }
}
