import type { TokenFilter } from '../component.js'
import { assignIncrements, assignPositions, type StreamToken } from '../token-stream.js'

/**
 * Lays the side paths of a graph over each other, so that it can be indexed: an index keeps no position lengths.
 * Each node moves to the length of the longest path that reaches it.
 */
export function flattenGraphFilter(): TokenFilter {
  return {
    apply(stream) {
      assignPositions(stream.tokens)
      const flatNode = flatNodes(stream.tokens)
      const starts = new Map<number, number>()
      const ends = new Map<number, number>()
      for (const token of stream.tokens) {
        const [from, to] = [flatNode(token.position), flatNode(token.position + token.positionLength)]
        starts.set(from, Math.max(starts.get(from) ?? 0, token.startOffset))
        ends.set(to, Math.min(ends.get(to) ?? token.endOffset, token.endOffset))
        token.position = from
        token.positionLength = to - from
      }
      const tokens = stream.tokens.sort((a, b) => a.position - b.position)
      // Tokens that now share a node share its offsets, and offsets may not go backwards.
      let start = 0
      for (const token of tokens) {
        start = Math.max(start, starts.get(token.position) ?? 0)
        token.startOffset = start
        token.endOffset = Math.max(start, ends.get(token.position + token.positionLength) ?? 0)
      }
      assignIncrements(tokens)
      return { ...stream, tokens }
    },
  }
}

function flatNodes(tokens: readonly StreamToken[]): (node: number) => number {
  const flat = new Map([[0, 0]])
  let furthest = 0
  for (const { position, positionLength } of tokens) {
    // No token leads to the node after a removed word. Any such gap shrinks to one position.
    const from = flat.get(position) ?? furthest + 1
    const to = Math.max(flat.get(position + positionLength) ?? 0, from + 1)
    flat.set(position, from).set(position + positionLength, to)
    furthest = Math.max(furthest, to)
  }
  return (node) => flat.get(node) ?? 0
}
