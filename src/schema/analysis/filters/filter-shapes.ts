// Most filters do one of four things to each token, and are written with one of these.
import type { TokenFilter } from '../component.js'
import { type StreamToken, TokenBuffer } from '../token-stream.js'

/** Changes each term. */
export function rewriting(rewrite: (term: string) => string): TokenFilter {
  return {
    apply(stream) {
      for (const token of stream.tokens) token.term = rewrite(token.term)
      return stream
    },
  }
}

/** Changes each term letter by letter, so that it can serve in a normalizer too. */
export function normalizing(normalize: (term: string) => string): TokenFilter {
  return { ...rewriting(normalize), normalize }
}

/** Removes the tokens that fail a test. Their positions stay empty, so that no phrase closes over them. */
export function keeping(keeps: (token: StreamToken) => boolean): TokenFilter {
  return {
    apply({ tokens, trailingGap }) {
      const kept: StreamToken[] = []
      let gap = 0
      for (const token of tokens) {
        if (keeps(token)) {
          token.increment += gap
          kept.push(token)
          gap = 0
        } else gap += token.increment
      }
      return { tokens: kept, trailingGap: trailingGap + gap }
    },
  }
}

/** Replaces each token by any number of terms at its position. */
export function expanding(
  expand: (token: StreamToken, emit: (term: string) => StreamToken) => void,
): TokenFilter {
  return {
    apply({ tokens, trailingGap }) {
      const output = new TokenBuffer()
      let increment = 0
      for (const token of tokens) {
        increment += token.increment
        expand(token, (term) => {
          const copy = { ...token, term, increment }
          output.add(copy)
          increment = 0
          return copy
        })
      }
      return { tokens: output.tokens, trailingGap: trailingGap + increment }
    },
  }
}

export const UNCHANGED: TokenFilter = { apply: (stream) => stream }
