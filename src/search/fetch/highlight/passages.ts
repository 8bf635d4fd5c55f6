// Cuts the text around matches into passages and scores them, as Elasticsearch's unified highlighter does.
import { lazy } from '../../../schema/analysis/lazy.js'
import type { HighlightOptions } from '../../parse/highlight.js'
import { sentenceBoundaries, wordBoundaries } from './boundaries.js'
import type { TextValue } from './field-text.js'
import type { TextMatch } from './query-matches.js'

/** A stretch of one value. Its offsets, like those of its matches, count from the start of the field's first value. */
export interface Passage {
  readonly value: TextValue
  readonly start: number
  readonly end: number
  readonly matches: TextMatch[]
}

/** Gives the bounds of the passage around an offset of one text. The offsets must ascend. */
type Cutter = (offset: number) => readonly [start: number, end: number]

/** The first match that is in no passage yet starts one. `matches` are in the order of their offsets. */
export function cutPassages(
  values: readonly TextValue[],
  matches: readonly TextMatch[],
  cutterOf: (text: string) => Cutter,
): Passage[] {
  const passages: Passage[] = []
  let next = 0
  for (const value of values) {
    const cut = lazy(() => cutterOf(value.text))
    for (
      let match = matches[next];
      match && match.start < value.start + value.text.length;
      match = matches[++next]
    ) {
      if (match.start >= (passages.at(-1)?.end ?? 0)) {
        const [start, end] = cut()(match.start - value.start)
        passages.push({ value, start: value.start + start, end: value.start + end, matches: [] })
      }
      passages.at(-1)?.matches.push(match)
    }
  }
  return passages
}

export function cutterFor(
  { fragmentCount, fragmentSize, boundary }: HighlightOptions,
  isTokenized: boolean,
): (text: string) => Cutter {
  if (fragmentCount === 0 || !isTokenized) return (text) => () => [0, text.length]
  if (boundary !== 'word' && fragmentSize > 0) return (text) => boundedSentences(text, fragmentSize)
  return (text) => {
    const boundaries = boundary === 'word' ? wordBoundaries(text) : sentenceBoundaries(text)
    return (offset) => [boundaries.before(offset + 1), boundaries.after(offset)]
  }
}

/**
 * A passage is the match's sentence, and as many of the next as fit into `size`. A longer sentence is cut between
 * words: the passage takes what it can before the match, and then the rest of its size after it.
 */
function boundedSentences(text: string, size: number): Cutter {
  if (text.length <= size && !/[.!?\u0964-\uffff]/.test(text)) return () => [0, text.length]
  const sentences = sentenceBoundaries(text)
  const words = lazy(() => wordBoundaries(text))
  let sentencesEnd = 0
  let start = 0
  let end = 0
  return (matchStart) => {
    const offset = matchStart + 1
    if (offset < sentencesEnd) {
      start = end
    } else {
      start = sentences.before(offset)
      const target = Math.max(offset, start + size)
      sentencesEnd = target >= text.length ? text.length : sentences.before(target + 1)
      if (sentencesEnd === start) sentencesEnd = sentences.after(target)
    }
    end = sentencesEnd
    if (end - start > size) {
      if (offset - size > start) start = Math.max(start, words().before(offset - size))
      const target = Math.max(offset, start + size)
      if (target < sentencesEnd) end = Math.min(sentencesEnd, words().after(target))
    }
    return [start, end]
  }
}

/** For `no_match_size`: the start of the first value, up to the end of the word that reaches the size. */
export function openingPassage(values: readonly TextValue[], size: number): Passage[] {
  const value = values.find(({ text }) => text !== '')
  if (!value || size <= 0) return []
  const length =
    size < value.text.length
      ? wordBoundaries(value.text.slice(0, size + LONGEST_WORD)).after(size)
      : value.text.length
  return [{ value, start: value.start, end: value.start + length, matches: [] }]
}

const LONGEST_WORD = 32_768

const K1 = 1.2
const B = 0.75
/** The length of a typical sentence. */
const PIVOT = 87

/** BM25, as if the field's passages were the documents of an index, with a bonus for an early start. */
export function scorePassage({ start, end, matches }: Passage, fieldLength: number): number {
  const terms = new Map<string, { inPassage: number; inField: number }>()
  for (const { label, frequency } of matches)
    terms.set(label, { inPassage: (terms.get(label)?.inPassage ?? 0) + 1, inField: frequency })
  const passageCount = 1 + fieldLength / PIVOT
  const lengthNorm = K1 * (1 - B + (B * (end - start)) / PIVOT)
  let score = 0
  for (const { inPassage, inField } of terms.values())
    score +=
      (inPassage / (inPassage + lengthNorm)) * (K1 + 1) * Math.log(1 + (passageCount + 0.5) / (inField + 0.5))
  return Math.fround(score * (1 + 1 / Math.log(PIVOT + start)))
}
