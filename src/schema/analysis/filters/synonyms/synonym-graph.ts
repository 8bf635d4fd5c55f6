import type { JsonObject } from '../../../../common/json.js'
import type { FilterContext, TokenFilter } from '../../component.js'
import { readFlag } from '../../options.js'
import { assignIncrements, createToken, type StreamToken, TokenBuffer } from '../../token-stream.js'
import { UNCHANGED } from '../filter-shapes.js'
import { type SynonymMatch, SynonymRules } from './synonym-rules.js'

/** Gives each synonym a path of its own, so that a phrase query can follow one without straying into another. */
export function synonymGraphFilter(settings: JsonObject, { preceding }: FilterContext): TokenFilter {
  const rules = new SynonymRules(settings, preceding)
  return {
    apply(stream) {
      const output = new TokenBuffer()
      let lastPosition = -1
      let nextPosition = 0
      for (let at = 0, token = stream.tokens[0]; token; token = stream.tokens[at]) {
        const match = rules.match(stream.tokens, at)
        if (!match) token.position = lastPosition + token.increment
        for (const placed of match ? graphOf(match, nextPosition) : [token]) {
          output.add(placed)
          lastPosition = placed.position
          nextPosition = placed.position + placed.positionLength
        }
        at += match?.matched.length ?? 1
      }
      assignIncrements(output.tokens)
      return { ...stream, tokens: output.tokens }
    },
    forSynonyms: UNCHANGED,
    searchOnly: readFlag(settings, 'updateable', false),
  }
}

/** All paths share their first node and their last. The nodes between are numbered path by path. */
function graphOf({ matched, synonyms, keepsOriginal }: SynonymMatch, start: number): StreamToken[] {
  const startOffset = matched[0]?.startOffset ?? 0
  const endOffset = matched.at(-1)?.endOffset ?? 0
  const paths = synonyms.map((phrase) =>
    phrase.map((term) => createToken(term, startOffset, endOffset, 'SYNONYM')),
  )
  if (keepsOriginal) paths.push(matched)
  const end = paths.reduce((node, path) => node + path.length - 1, start + 1)
  let lastNode = start
  for (const path of paths) {
    for (const [at, token] of path.entries()) {
      token.position = at === 0 ? start : lastNode
      token.positionLength = (at === path.length - 1 ? end : ++lastNode) - token.position
    }
  }
  return paths.flat().sort((a, b) => a.position - b.position)
}
