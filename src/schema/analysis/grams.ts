// What the n-gram tokenizers and the n-gram filters share.
import { illegalArgument } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { codePointOffsets } from './characters.js'
import { readLength } from './options.js'

export interface GramSizes {
  /** In code points. */
  readonly min: number
  readonly max: number
}

const LONGEST_GRAM = 2 ** 31 - 1

export function readGramSizes(settings: JsonObject, maxDifference = LONGEST_GRAM): GramSizes {
  const min = readLength(settings, 'min_gram', 1, LONGEST_GRAM)
  const max = readLength(settings, 'max_gram', 2, LONGEST_GRAM)
  if (min > max) throw illegalArgument('minGram must not be greater than maxGram')
  if (max - min > maxDifference)
    throw illegalArgument(
      `The difference between max_gram and min_gram in NGram Tokenizer must be less than or equal to: [${maxDifference}] but was [${max - min}]. This limit can be set by changing the [index.max_ngram_diff] index level setting.`,
    )
  return { min, max }
}

/** Visits the bounds of each n-gram of a word, by start and then by length: `a`, `ab`, `b`, `bc`, `c`. */
export function forEachGram(
  word: string,
  { min, max }: GramSizes,
  edgeOnly: boolean,
  visit: (start: number, end: number) => void,
): void {
  const offsets = codePointOffsets(word)
  const length = offsets.length - 1
  for (let first = 0; first < (edgeOnly ? 1 : length); first++)
    for (let last = first + min; last <= Math.min(first + max, length); last++)
      visit(offsets[first] ?? 0, offsets[last] ?? 0)
}

export const RENAMED_GRAMS: ReadonlyMap<string, string> = new Map([
  ['nGram', 'ngram'],
  ['edgeNGram', 'edge_ngram'],
])
