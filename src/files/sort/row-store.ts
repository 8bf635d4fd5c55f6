import { Spool } from '../bytes/spool.js'

/** Beyond these sizes the rows, and each list of numbers, go to a temporary file. */
const TEXT_MEMORY_BYTES = 160 * 1024 * 1024
const LIST_MEMORY_BYTES = 32 * 1024 * 1024

const NUMBERS_AT_ONCE = 8192
/** How much text is handed over at a time. */
const BATCH_LENGTH = 256 * 1024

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

/** The text of each row of a sort, and the order to give them back in. Its memory is bounded. */
export class RowStore {
  private readonly texts: Spool
  /** Where each row's text starts, and after them where the last one ends. */
  private readonly starts: NumberList
  private readonly order: NumberList

  constructor(textMemoryBytes = TEXT_MEMORY_BYTES, listMemoryBytes = LIST_MEMORY_BYTES) {
    this.texts = new Spool(textMemoryBytes)
    this.starts = new NumberList(listMemoryBytes)
    this.order = new NumberList(listMemoryBytes)
    this.starts.push(0)
  }

  get chosenCount(): number {
    return this.order.length
  }

  /** Rows are numbered from 0, as they are added. */
  add(text: string): void {
    this.texts.append(text)
    this.starts.push(this.texts.size)
  }

  /** Puts the row with this number next in the order. */
  choose(row: number): void {
    this.order.push(row)
  }

  /** The chosen rows in order, from the position `from` on, in batches that are never empty. */
  *chosen(from = 0): Generator<string[]> {
    const { texts, starts, order } = this
    let batch: string[] = []
    let length = 0
    for (let position = from; position < order.length; position++) {
      const row = order.at(position)
      const text = texts.readText(starts.at(row), starts.at(row + 1))
      batch.push(text)
      length += text.length + 1
      if (length < BATCH_LENGTH) continue
      yield batch
      batch = []
      length = 0
    }
    if (batch.length > 0) yield batch
  }

  close(): void {
    this.texts.close()
    this.starts.close()
    this.order.close()
  }
}
