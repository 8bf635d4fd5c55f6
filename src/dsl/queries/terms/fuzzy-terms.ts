// Finds the terms within a few edits of a word, skipping every stretch of the dictionary that cannot hold one.
import { checkDeadline } from '../../../common/deadline.js'
import type { TermSeeker } from '../../resolved/dictionary.js'

export interface FuzzyWord {
  readonly text: string
  /** At most 2. */
  readonly maxEdits: number
  /** How many of its first characters no edit may touch. */
  readonly prefixLength: number
  /** Whether swapping two neighbours is one edit. */
  readonly transpositions: boolean
}

const MAX_CODE_POINT = 0x10ffff
const SEEKS_PER_CHECK = 2048

/**
 * The table of edit distances between a word and a term that grows by one character at a time. Row `depth`
 * is for the term's first `depth` characters. It holds only the cells within `maxEdits` of the diagonal,
 * since the others are too large anyway: cell `band` is for the word's first `depth - maxEdits + band`.
 */
class EditTable {
  readonly prefix: string
  /** The term's code points after the prefix, as far as the rows go. */
  private readonly term: number[] = []
  private readonly word: readonly number[]
  private readonly maxEdits: number
  private readonly transpositions: boolean
  private readonly width: number
  private readonly cells: Uint8Array
  /** Each row's lowest cell. */
  private readonly lowest: Uint8Array
  /** Where each row's next character starts in the term's text. */
  private readonly offsets: Int32Array
  /** The last row in use. Its lowest cell is within `maxEdits`. */
  private depth = 0

  constructor({ text, maxEdits, prefixLength, transpositions }: FuzzyWord) {
    const characters = [...text]
    this.prefix = characters.slice(0, prefixLength).join('')
    this.word = characters.slice(prefixLength).map((character) => character.codePointAt(0) as number)
    this.maxEdits = maxEdits
    this.transpositions = transpositions
    this.width = 2 * maxEdits + 1
    const rows = this.word.length + maxEdits + 2
    this.cells = new Uint8Array(rows * this.width).fill(maxEdits + 1)
    this.lowest = new Uint8Array(rows)
    this.offsets = new Int32Array(rows).fill(this.prefix.length)
    for (let length = 0; length <= Math.min(maxEdits, this.word.length); length++)
      this.cells[maxEdits + length] = length
  }

  /**
   * Follows a term that starts with the prefix. Returns -1 if every character keeps within `maxEdits` of some
   * start of the word, else the first code point that does not.
   */
  follow(text: string): number {
    const { term, offsets } = this
    let depth = 0
    while (depth < this.depth && text.codePointAt(offsets[depth] as number) === term[depth]) depth++
    for (this.depth = depth; ; this.depth++) {
      const offset = offsets[this.depth] as number
      const character = text.codePointAt(offset)
      if (character === undefined) return -1
      if (!this.fillRow(character)) return character
      offsets[this.depth + 1] = offset + (character > 0xffff ? 2 : 1)
    }
  }

  /** The edits from the word to the term that was followed to its end, if they are within `maxEdits`. */
  edits(): number | undefined {
    const band = this.word.length - this.depth + this.maxEdits
    const edits = band >= 0 && band < this.width ? this.cells[this.depth * this.width + band] : undefined
    return edits !== undefined && edits <= this.maxEdits ? edits : undefined
  }

  /** The lowest text that could match, of those above `text` as far as it was followed and then `character`. */
  successor(text: string, character: number): string | undefined {
    for (let above = character; this.depth >= 0; above = this.term[--this.depth] as number) {
      const next = this.nextCharacter(above)
      if (next <= MAX_CODE_POINT) return text.slice(0, this.offsets[this.depth]) + String.fromCodePoint(next)
    }
    return undefined
  }

  /** With an edit to spare, any character may come next. Otherwise only one of the word's own. */
  private nextCharacter(above: number): number {
    const { depth, maxEdits, width } = this
    if ((this.lowest[depth] as number) < maxEdits) return above === 0xd7ff ? 0xe000 : above + 1
    let next = MAX_CODE_POINT + 1
    for (let band = 0; band < width; band++) {
      if ((this.cells[depth * width + band] as number) > maxEdits) continue
      const character = this.word[depth - maxEdits + band] ?? -1
      if (character > above && character < next) next = character
    }
    return next
  }

  /** Fills the row after `depth`, and returns whether any of its cells is within `maxEdits`. */
  private fillRow(character: number): boolean {
    const { cells, word, term, depth, maxEdits, width } = this
    const [above, row, tooMany] = [depth * width, (depth + 1) * width, maxEdits + 1]
    let lowest = tooMany
    for (let band = 0, left = tooMany; band < width; band++) {
      const length = depth + 1 - maxEdits + band
      let edits = tooMany
      if (length >= 0 && length <= word.length) {
        const replaced =
          (cells[above + band] as number) + (length > 0 && word[length - 1] === character ? 0 : 1)
        const added = band + 1 < width ? (cells[above + band + 1] as number) + 1 : tooMany
        edits = Math.min(replaced, added, left + 1, tooMany)
        const isSwap =
          depth > 0 && length > 1 && word[length - 2] === character && word[length - 1] === term[depth - 1]
        if (isSwap && this.transpositions)
          edits = Math.min(edits, (cells[above - width + band] as number) + 1)
      }
      cells[row + band] = left = edits
      if (edits < lowest) lowest = edits
    }
    term[depth] = character
    this.lowest[depth + 1] = lowest
    return lowest < tooMany
  }
}

/** Calls `visit`, in the dictionary's order, with each term that is close enough to the word. */
export function eachFuzzyTerm(
  seek: TermSeeker,
  word: FuzzyWord,
  visit: (term: string, edits: number) => void,
): void {
  const table = new EditTable(word)
  for (let from: string | undefined = table.prefix, seeks = 1; from !== undefined; seeks++) {
    if (seeks % SEEKS_PER_CHECK === 0) checkDeadline()
    const term = seek(from)
    if (!term?.startsWith(table.prefix)) return
    const misfit = table.follow(term)
    const edits = misfit < 0 ? table.edits() : undefined
    if (edits !== undefined) visit(term, edits)
    from = table.successor(term, misfit)
  }
}

/** Tests one value at a time, for fields that have no dictionary. */
export function fuzzyTest(word: FuzzyWord): (value: string) => boolean {
  const table = new EditTable(word)
  return (value) => value.startsWith(table.prefix) && table.follow(value) < 0 && table.edits() !== undefined
}
