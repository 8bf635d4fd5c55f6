// What both word delimiter filters make of a term. They differ only in the positions that they give the pieces.
import type { JsonObject } from '../../../../common/json.js'
import { readFlag, readWordList } from '../../options.js'
import { wordSet } from '../word-set.js'
import { ALPHA, DIGIT, type Part, WordSplitter } from './word-parts.js'

/** A part of a term, or several joined, with its bounds in the term and its nodes in the term's graph. */
export interface Piece {
  readonly term: string
  readonly start: number
  readonly end: number
  readonly from: number
  readonly to: number
  /** Whether the filter without a graph gives it a new position. */
  readonly advances: boolean
}

export class WordDelimiter {
  readonly preservesOriginal: boolean
  readonly #splitter: WordSplitter
  readonly #isProtected: (term: string) => boolean
  /** The kinds of part that are given alone, and those whose runs are given joined. */
  readonly #generated: number
  readonly #joined: number
  readonly #joinsAll: boolean

  constructor(settings: JsonObject) {
    const kinds = (words: string, numbers: string, fallback: boolean): number =>
      (readFlag(settings, words, fallback) ? ALPHA : 0) | (readFlag(settings, numbers, fallback) ? DIGIT : 0)
    this.preservesOriginal = readFlag(settings, 'preserve_original', false)
    this.#splitter = new WordSplitter(settings)
    this.#isProtected = wordSet(
      readWordList(settings, 'protected_words') ?? [],
      readFlag(settings, 'protected_words_case', false),
    )
    this.#generated = kinds('generate_word_parts', 'generate_number_parts', true)
    this.#joined = kinds('catenate_words', 'catenate_numbers', false)
    this.#joinsAll = readFlag(settings, 'catenate_all', false)
  }

  /** Nothing for a term that stays as it is. */
  parts(term: string): Part[] | undefined {
    if (term === '' || this.#isProtected(term)) return undefined
    const parts = this.#splitter.split(term)
    return parts[0]?.start === 0 && parts[0].end === term.length ? undefined : parts
  }

  /** In the order in which they are complete: a joined run comes after its last part. */
  pieces(term: string, parts: readonly Part[]): Piece[] {
    const pieces: Piece[] = []
    let node = 0
    let followsRun = false
    const add = (some: readonly Part[], from: number, isJoined: boolean): void => {
      const text = some.map(({ start, end }) => term.slice(start, end)).join('')
      if (node === from) node++
      const bounds = { start: some[0]?.start ?? 0, end: some.at(-1)?.end ?? 0 }
      pieces.push({ term: text, ...bounds, from, to: node, advances: !isJoined || followsRun })
      followsRun = false
    }
    if (parts.length === 1) add(parts, 0, false)
    if (parts.length <= 1) return pieces

    // A run is the neighbouring parts of one kind that are being joined.
    let run: { parts: Part[]; kind: number; from: number } | undefined
    let lastRunLength = 0
    const endRun = (): void => {
      if (run && (run.parts.length > 1 || !(run.kind & this.#generated))) add(run.parts, run.from, true)
      lastRunLength = run?.parts.length ?? lastRunLength
      run = undefined
    }
    for (const part of parts) {
      if (run && !(run.kind & part.kind)) {
        endRun()
        followsRun = true
      }
      if (part.kind & this.#joined) {
        run ??= { parts: [], kind: part.kind, from: node }
        run.parts.push(part)
      }
      if (part.kind & this.#generated) add([part], node, false)
    }
    endRun()
    if (this.#joinsAll && parts.length > lastRunLength) add(parts, 0, true)
    return pieces
  }
}
