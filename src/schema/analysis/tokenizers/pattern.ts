import { illegalArgument, unsupported } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { Tokenizer } from '../component.js'
import { readText, readWhole } from '../options.js'
import { createToken, type StreamToken } from '../token-stream.js'
import { readPatternFlags, UserPattern } from '../user-pattern.js'

/** Visits the bounds of some parts of a text, from left to right. */
type Finder = (text: string, visit: (start: number, end: number) => void) => void

/** Splits at the matches of a Java pattern, or with `group` keeps that group of each match. */
export function patternTokenizer(settings: JsonObject): Tokenizer {
  const pattern = new UserPattern(readText(settings, 'pattern') ?? '\\W+', readPatternFlags(settings))
  const group = readWhole(settings, 'group', -1)
  if (group > pattern.groupCount)
    throw illegalArgument(`invalid group specified: pattern only has: ${pattern.groupCount} capturing groups`)
  const matches: Finder = (text, visit) =>
    pattern.forEachMatch(text, pattern.budget(text.length), (start, end, slots) =>
      group > 0 ? visit(slots[2 * group] ?? 0, slots[2 * group + 1] ?? 0) : visit(start, end),
    )
  return tokensOf(group < 0 ? between(matches) : matches)
}

export function simplePatternTokenizer(settings: JsonObject): Tokenizer {
  return tokensOf(longestMatches(settings))
}

export function simplePatternSplitTokenizer(settings: JsonObject): Tokenizer {
  return tokensOf(between(longestMatches(settings)))
}

/** A pattern in Lucene's syntax, of which we take the part that means the same in Java's. */
function longestMatches(settings: JsonObject): Finder {
  const source = readText(settings, 'pattern') ?? ''
  const operators = source.replace(/\\[^a-zA-Z\d]|\\[dsw]/gi, '_').replace(/\[[^[\]\\&]+\]/g, '_')
  const [foreign] = /["@#&~<^$[\\]|[(*+?}]\?|[*+?}]\+/.exec(operators) ?? []
  if (foreign) throw unsupported(`[${foreign}] in the simple pattern [${source}]`)
  const pattern = new UserPattern(source, 's')
  return (text, visit) => pattern.forEachLongestMatch(text, visit)
}

function between(separators: Finder): Finder {
  return (text, visit) => {
    let from = 0
    separators(text, (start, end) => {
      visit(from, start)
      from = end
    })
    visit(from, text.length)
  }
}

function tokensOf(find: Finder): Tokenizer {
  return (written) => {
    const text = written.toWellFormed()
    const tokens: StreamToken[] = []
    find(text, (start, end) => {
      if (end > start) tokens.push(createToken(text.slice(start, end), start, end))
    })
    return tokens
  }
}
