// Where sentences and words end, by the rules of Java's `BreakIterator`, which differ from those of `Intl.Segmenter`.
import { firstWhere } from '../../../common/binary-search.js'
import { lazy } from '../../../schema/analysis/lazy.js'

/** The ascending boundaries of a text, from 0 to its length. */
class Boundaries {
  readonly #offsets: readonly number[]

  constructor(offsets: readonly number[]) {
    this.#offsets = offsets
  }

  /** The last boundary below `offset`, or 0. */
  before(offset: number): number {
    return this.#offsets[this.#countUpTo(offset - 1) - 1] ?? 0
  }

  /** The first boundary above `offset`, or the text's end. */
  after(offset: number): number {
    return this.#offsets[this.#countUpTo(offset)] ?? this.#offsets.at(-1) ?? 0
  }

  #countUpTo(offset: number): number {
    return firstWhere(this.#offsets.length, (at) => (this.#offsets[at] as number) > offset)
  }
}

const sentenceRules = lazy(() => {
  const ignored = String.raw`\p{Mn}\p{Me}\p{Cf}`
  const space = String.raw`\t\r\f\n\u2028\p{Zs}`
  const closing = String.raw`\p{Pe}\p{Pf}"'`
  const period = String.raw`.\uff0e`
  const terminator = String.raw`!?\u3002\uff01\uff1f`
  const spaces = `[${space}${ignored}]*`
  const symbol = String.raw`[^\p{L}\p{N}\p{Pe}\p{Pf}${space}${terminator}${period},\u2029]`
  return {
    ending: new RegExp(
      [
        String.raw`\u2029`,
        String.raw`[\u0964\u0965]${spaces}`,
        `[${terminator}][${terminator}${period}${closing}${ignored}]*${spaces}\\u2029?`,
        `([${period}][${period}${closing}${ignored}]*)(${spaces})`,
      ].join('|'),
      'gu',
    ),
    letter: /\p{L}/uy,
    capital: /(?!\p{Ll})\p{L}/uy,
    /** Opening quotes, brackets or symbols, and then any letter. */
    opening: new RegExp(`${symbol}+\\p{L}`, 'uy'),
    lastSymbols: new RegExp(`${symbol}+$`, 'uy'),
    loneSymbol: new RegExp(`${symbol}(?!${symbol})`, 'uy'),
  }
})

/** `!` and `?` always end a sentence. A period does before a capital, an opening quote or two spaces: `e.g. this` is one. */
export function sentenceBoundaries(text: string): Boundaries {
  const { ending, letter, capital, opening, lastSymbols, loneSymbol } = sentenceRules()
  const follows = (pattern: RegExp, at: number): boolean => {
    pattern.lastIndex = at
    return pattern.test(text)
  }
  const offsets = [0]
  for (const { 0: whole, 1: periods, 2: spaces, index } of text.matchAll(ending)) {
    const end = index + whole.length
    const isWide = (spaces?.length ?? 0) > 1
    const next = isWide || /["']$/.test(whole) ? letter : spaces && capital
    if (!periods || follows(opening, end) || (next && follows(next, end))) offsets.push(end)
    // Java makes a sentence of the period alone before a list item such as `(2)`, or before a closing `:-(`.
    else if (follows(lastSymbols, end) || (isWide && follows(loneSymbol, end))) offsets.push(index, index + 1)
  }
  return new Boundaries([...offsets, text.length])
}

const wordRule = lazy(() => {
  const kanji = String.raw`\u3005\u4e00-\u9fa5\uf900-\ufa2d`
  const katakana = String.raw`\u30a1-\u30fa\u30fd\u30fe`
  const hiragana = String.raw`\u3041-\u3094\u309d\u309e`
  const kanaMarks = String.raw`\u3099-\u309c\u30fb\u30fc`
  const marks = String.raw`[\p{Mn}\p{Me}\p{Cf}]*`
  const letters = String.raw`(?:(?![${kanji}${katakana}${hiragana}${kanaMarks}])[\p{L}\p{Mc}]${marks})+`
  const digits = String.raw`(?:\p{N}${marks})+`
  const word = String.raw`${letters}(?:[\p{Pd}\p{Pc}\u2027"'.]${letters})*[\u0964\u0965]?`
  const number = String.raw`${digits}(?:["',\u066b.]${digits})*`
  const mixed = String.raw`(?:${number}${word})*(?:${number}[%&\u00a2\u066a\u2030\u2031]?)?`
  return new RegExp(
    [
      `${word}${mixed}`,
      String.raw`(?:(?!\u00a2)[\p{Sc}#.])?(?=\p{N})${mixed}`,
      String.raw`(?=[\p{Zs}\t\r])(?:[\p{Zs}\t]${marks})*\r?[\n\f\u2028\u2029]?`,
      `[${kanaMarks}]*[${katakana}][${katakana}${kanaMarks}]*`,
      `[${hiragana}${kanaMarks}]+`,
      `[${kanji}]+`,
      String.raw`[^\p{Cc}]${marks}|[^]`,
    ].join('|'),
    'gu',
  )
})

/** A text is read in pieces of this length, because one endless word would overflow the stack of the pattern. */
const PIECE_LENGTH = 200_000

/** A word, a number, a run of spaces and each other character are segments: `Wi-Fi`, ` `, `3.50`, `,`. */
export function wordBoundaries(text: string): Boundaries {
  const offsets = [0]
  for (let start = 0; start < text.length; start += PIECE_LENGTH)
    for (const { 0: segment, index } of text.slice(start, start + PIECE_LENGTH).matchAll(wordRule()))
      offsets.push(start + index + segment.length)
  return new Boundaries(offsets)
}
