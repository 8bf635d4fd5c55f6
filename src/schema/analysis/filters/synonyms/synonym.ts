import type { JsonObject } from '../../../../common/json.js'
import type { FilterContext, TokenFilter } from '../../component.js'
import { readFlag } from '../../options.js'
import { checkTokenCount, createToken, type StreamToken, TokenBuffer } from '../../token-stream.js'
import { UNCHANGED } from '../filter-shapes.js'
import { SynonymRules } from './synonym-rules.js'

/** A word of a synonym. One that stands alone for several tokens ends where the last of them does. */
interface Word {
  readonly term: string
  readonly positionLength: number
  readonly endOffset?: number
}

/** Lays the words of each synonym over the matched tokens and those after them, one word on each. */
export function synonymFilter(settings: JsonObject, { preceding }: FilterContext): TokenFilter {
  const rules = new SynonymRules(settings, preceding)
  return {
    apply(stream) {
      const { tokens } = stream
      const { wordsAt, replaced } = findSynonyms(rules, tokens)
      const output = new TokenBuffer()
      for (let at = 0; at < Math.max(tokens.length, wordsAt.length); at++) {
        const original = tokens[at]
        const isKept = original && !replaced.has(original)
        if (isKept) output.add(original)
        const { startOffset = 0, endOffset = 0 } = original ?? tokens.at(-1) ?? {}
        for (const [nth, word] of (wordsAt[at] ?? []).entries()) {
          const token = createToken(word.term, startOffset, word.endOffset ?? endOffset, 'SYNONYM')
          output.add({ ...token, increment: isKept || nth > 0 ? 0 : 1, positionLength: word.positionLength })
        }
      }
      return { ...stream, tokens: output.tokens }
    },
    forSynonyms: UNCHANGED,
    searchOnly: readFlag(settings, 'updateable', false),
  }
}

function findSynonyms(
  rules: SynonymRules,
  tokens: readonly StreamToken[],
): { wordsAt: Word[][]; replaced: Set<StreamToken> } {
  const wordsAt: Word[][] = []
  const replaced = new Set<StreamToken>()
  let count = 0
  for (let start = 0; start < tokens.length; ) {
    const { matched = [], synonyms = [], keepsOriginal = true } = rules.match(tokens, start) ?? {}
    if (!keepsOriginal) for (const token of matched) replaced.add(token)
    const whole = { positionLength: keepsOriginal ? matched.length : 1, endOffset: matched.at(-1)?.endOffset }
    for (const phrase of synonyms) {
      count += phrase.length
      checkTokenCount(count)
      for (const [at, term] of phrase.entries()) {
        wordsAt[start + at] ??= []
        wordsAt[start + at]?.push(phrase.length === 1 ? { term, ...whole } : { term, positionLength: 1 })
      }
    }
    start += Math.max(1, matched.length)
  }
  return { wordsAt, replaced }
}
