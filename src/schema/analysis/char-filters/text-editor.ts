import { firstWhere } from '../../../common/binary-search.js'
import type { FilteredText } from '../component.js'
import { checkTextLength } from '../token-stream.js'

/** Replaces parts of a text from left to right, and remembers how to get back to the original offsets. */
export class TextEditor {
  readonly #source: string
  #output = ''
  /** How much of the source has been copied or replaced. */
  #done = 0
  /** From each of these offsets of the output on, the original offset is larger by the shift of that index. */
  readonly #offsets: number[] = []
  readonly #shifts: number[] = []

  constructor(source: string) {
    this.#source = source
  }

  /**
   * The end of a shorter replacement stands for the end of what it replaced. The characters by which a
   * replacement is longer all stand for the last one that was replaced.
   */
  replace(start: number, end: number, replacement: string): void {
    this.#output += this.#source.slice(this.#done, start) + replacement
    this.#done = end
    const { length } = this.#output
    checkTextLength(length)
    const growth = replacement.length - (end - start)
    if (growth < 0) this.#shift(length, end - length)
    for (let offset = length - growth; offset < length; offset++) this.#shift(offset, end - 1 - offset)
  }

  finish(): FilteredText {
    return {
      text: this.#output + this.#source.slice(this.#done),
      originalOffset: (offset) => Math.max(0, offset + this.#shiftAt(offset)),
    }
  }

  #shift(offset: number, shift: number): void {
    this.#offsets.push(offset)
    this.#shifts.push(shift)
  }

  #shiftAt(offset: number): number {
    const passed = firstWhere(this.#offsets.length, (at) => (this.#offsets[at] as number) > offset)
    return this.#shifts[passed - 1] ?? 0
  }
}
