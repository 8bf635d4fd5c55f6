import type { TokenFilter } from '../component.js'
import { assignIncrements, assignPositions, type StreamToken, TokenBuffer } from '../token-stream.js'

/**
 * Shingles of one size along every path of a graph, as Lucene's `FixedShingleFilter` makes them.
 * A removed word leaves an empty place in a shingle, and so does the end of the text if it is `padded`.
 */
export function fixedShingleFilter(size: number, padded: boolean): TokenFilter {
  return {
    apply(stream) {
      const { tokens, trailingGap } = stream
      const lastPosition = assignPositions(tokens)
      const end = lastPosition + 1 + (padded ? size - 1 : trailingGap)
      const byPosition = new Map<number, StreamToken[]>()
      for (const token of tokens) {
        const others = byPosition.get(token.position)
        if (others) others.push(token)
        else byPosition.set(token.position, [token])
      }
      const output = new TokenBuffer()
      const extend = (shingle: StreamToken, length: number, next: number): void => {
        if (length === size) {
          output.add({ ...shingle, positionLength: 1, type: 'shingle' })
          return
        }
        const following = byPosition.get(next)
        if (!following && next < end) extend({ ...shingle, term: `${shingle.term} ` }, length + 1, next + 1)
        for (const { term, endOffset, positionLength } of following ?? [])
          extend(
            { ...shingle, term: `${shingle.term} ${term}`, endOffset },
            length + 1,
            next + positionLength,
          )
      }
      for (const token of tokens) extend(token, 1, token.position + token.positionLength)
      assignIncrements(output.tokens)
      return { ...stream, tokens: output.tokens }
    },
  }
}
