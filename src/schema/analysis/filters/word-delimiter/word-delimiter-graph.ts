import type { JsonObject } from '../../../../common/json.js'
import type { TokenFilter } from '../../component.js'
import { readFlag } from '../../options.js'
import { TokenBuffer } from '../../token-stream.js'
import { WordDelimiter } from './word-pieces.js'

/** Splits terms at punctuation, case changes and digits. A joined or original term spans the positions of its parts. */
export function wordDelimiterGraphFilter(settings: JsonObject): TokenFilter {
  const delimiter = new WordDelimiter(settings)
  const adjustsOffsets = readFlag(settings, 'adjust_offsets', true)
  const ignoresKeywords = readFlag(settings, 'ignore_keywords', false)
  return {
    apply(stream) {
      const output = new TokenBuffer()
      let increment = 0
      let lastStart = 0
      for (const token of stream.tokens) {
        const { term } = token
        increment += token.increment
        const parts = ignoresKeywords && token.keyword ? undefined : delimiter.parts(term)
        if (!parts || (parts.length === 0 && delimiter.preservesOriginal)) {
          output.add({ ...token, increment })
          increment = 0
          continue
        }
        const pieces = delimiter.pieces(term, parts).sort((a, b) => a.start - b.start || b.end - a.end)
        if (delimiter.preservesOriginal) {
          const to = pieces.reduce((last, piece) => Math.max(last, piece.to), 1)
          pieces.unshift({ term, start: 0, end: term.length, from: 0, to, advances: true })
        }
        // A term that a filter has changed no longer lines up with its offsets.
        const linesUp = adjustsOffsets && token.endOffset - token.startOffset === term.length
        let node = 0
        for (const { term, start, end, from, to } of pieces) {
          const endOffset = Math.max(lastStart, linesUp ? token.startOffset + end : token.endOffset)
          lastStart = Math.max(lastStart, token.startOffset + (linesUp ? start : 0))
          output.add({
            ...token,
            term,
            increment: increment + from - node,
            positionLength: to - from,
            startOffset: lastStart,
            endOffset,
          })
          increment = 0
          node = from
        }
      }
      return { ...stream, tokens: output.tokens }
    },
    forSynonyms: 'refused',
  }
}
