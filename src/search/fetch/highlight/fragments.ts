import { illegalArgument } from '../../../common/errors.js'
import { javaTrim } from '../../../schema/analysis/characters.js'
import type { HighlightOptions } from '../../parse/highlight.js'
import { joinedLength, type TextValue } from './field-text.js'
import { cutPassages, cutterFor, openingPassage, type Passage, scorePassage } from './passages.js'
import type { TextMatch } from './query-matches.js'

/** The tags of one field of one hit together, which a request can make far longer than the text. */
const MAX_TAG_CHARACTERS = 20_000_000

const ESCAPES: Readonly<Record<string, string>> = {
  '"': '&quot;',
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  "'": '&#x27;',
  '/': '&#x2F;',
}

const escapeHtml = (text: string): string =>
  text.replace(/["&<>'/]/g, (character) => ESCAPES[character] ?? character)

/** The best passages of one field, with their matches in tags. */
export function fragmentsOf(
  values: readonly TextValue[],
  matches: readonly TextMatch[],
  options: HighlightOptions,
  isTokenized: boolean,
): string[] {
  const found = cutPassages(values, matches, cutterFor(options, isTokenized))
  const passages =
    found.length > 0 ? bestOf(found, values, options) : openingPassage(values, options.noMatchSize)
  const marks = passages.reduce((sum, passage) => sum + passage.matches.length, 0)
  if (marks * (options.preTag.length + options.postTag.length) > MAX_TAG_CHARACTERS)
    throw illegalArgument(
      `the highlight tags of one field take more than the limit of [${MAX_TAG_CHARACTERS}] characters`,
    )
  return passages.map((passage) => format(passage, options)).filter((fragment) => /\S/.test(fragment))
}

function bestOf(
  passages: Passage[],
  values: readonly TextValue[],
  { fragmentCount, byScore }: HighlightOptions,
): Passage[] {
  const count = fragmentCount === 0 ? passages.length : fragmentCount
  if (passages.length <= count && !byScore) return passages
  const fieldLength = joinedLength(values)
  const best = passages
    .map((passage) => ({ passage, score: scorePassage(passage, fieldLength) }))
    .sort((a, b) => b.score - a.score || b.passage.start - a.passage.start)
    .slice(0, count)
  return best
    .sort((a, b) => (byScore ? b.score - a.score : 0) || a.passage.start - b.passage.start)
    .map(({ passage }) => passage)
}

function format({ value, start, end, matches }: Passage, options: HighlightOptions): string {
  const between = (from: number, to: number): string => {
    const text = value.text.slice(from - value.start, to - value.start)
    return options.escapesHtml ? escapeHtml(text) : text
  }
  let fragment = ''
  let done = start
  for (const mark of joinOverlaps(matches)) {
    // A phrase may reach past the end of its passage.
    const markEnd = Math.min(mark.end, end)
    fragment += between(done, mark.start) + options.preTag + between(mark.start, markEnd) + options.postTag
    done = markEnd
  }
  fragment += between(done, end)
  return options.fragmentCount === 0 ? fragment : javaTrim(fragment.replace(/\u2029$/, ''))
}

function joinOverlaps(matches: readonly TextMatch[]): { start: number; end: number }[] {
  const marks: { start: number; end: number }[] = []
  for (const { start, end } of matches) {
    const last = marks.at(-1)
    if (last && start < last.end) last.end = Math.max(last.end, end)
    else marks.push({ start, end })
  }
  return marks
}
