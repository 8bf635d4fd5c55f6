import type { JsonObject } from '../../../../common/json.js'
import type { TokenFilter } from '../../component.js'
import { createToken, type StreamToken, TokenBuffer } from '../../token-stream.js'
import { type Piece, WordDelimiter } from './word-pieces.js'

/** The older form of `word_delimiter_graph`: a joined or original term has the position of its first part only. */
export function wordDelimiterFilter(settings: JsonObject): TokenFilter {
  const delimiter = new WordDelimiter(settings)
  return {
    apply(stream) {
      const output = new TokenBuffer()
      let pending = 0
      for (const token of stream.tokens) {
        pending += token.increment
        const parts = delimiter.parts(token.term)
        if (!parts || delimiter.preservesOriginal) {
          output.add({ ...token, increment: pending })
          pending = 0
        } else if (parts.length === 0 && token.increment === 1 && output.tokens.length > 0) {
          // A token of nothing but delimiters leaves no gap.
          pending--
        }
        const pieces = parts ? delimiter.pieces(token.term, parts) : []
        const made = pieces.map((piece, at) => {
          const first = delimiter.preservesOriginal ? 0 : Math.max(1, pending)
          return {
            ...tokenOf(piece, token, parts?.length === 1),
            increment: at === 0 ? first : Number(piece.advances),
          }
        })
        if (made.length > 0) pending = 0
        for (const piece of made.sort((a, b) => a.startOffset - b.startOffset || b.increment - a.increment))
          output.add(piece)
      }
      return { ...stream, tokens: output.tokens }
    },
    forSynonyms: 'refused',
  }
}

function tokenOf({ term, start, end }: Piece, whole: StreamToken, isOnlyPart: boolean): StreamToken {
  const { startOffset, endOffset, type } = whole
  if (endOffset - startOffset === whole.term.length)
    return createToken(term, startOffset + start, startOffset + end, type)
  // A term that a filter has changed no longer lines up with its offsets.
  return createToken(
    term,
    isOnlyPart && startOffset + start <= endOffset ? startOffset + start : startOffset,
    endOffset,
    type,
  )
}
