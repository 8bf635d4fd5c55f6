// Most filters do one of these things to each token.
import type { TokenFilter } from '../component.js'
import { type StreamToken, TokenBuffer, type TokenStream } from '../token-stream.js'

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

/** Changes each term but those that are marked as keywords. */
export function stemming(stem: (term: string) => string): TokenFilter {
  return {
    apply(stream) {
      for (const token of stream.tokens) if (!token.keyword) token.term = stem(token.term)
      return stream
    },
  }
}

/** Removes the tokens that fail a test. Their positions stay empty, so that no phrase closes over them. */
export function keeping(keeps: (token: StreamToken) => boolean): TokenFilter {
  return {
    apply(stream) {
      const kept: StreamToken[] = []
      let gap = 0
      for (const token of stream.tokens) {
        if (keeps(token)) {
          token.increment += gap
          kept.push(token)
          gap = 0
        } else gap += token.increment
      }
      return { ...stream, tokens: kept, trailingGap: stream.trailingGap + gap }
    },
  }
}

/** Replaces each token by any number of terms at its position. */
export function expanding(
  expand: (token: StreamToken, emit: (term: string) => StreamToken) => void,
): TokenFilter {
  return {
    apply(stream) {
      const output = new TokenBuffer()
      let increment = 0
      for (const token of stream.tokens) {
        increment += token.increment
        expand(token, (term) => {
          const copy = { ...token, term, increment }
          output.add(copy)
          increment = 0
          return copy
        })
      }
      return { ...stream, tokens: output.tokens, trailingGap: stream.trailingGap + increment }
    },
  }
}

/** For a filter that keeps state within a value: it is built anew for each. */
export function perValue(create: (stream: TokenStream) => TokenFilter): TokenFilter {
  return { apply: (stream) => create(stream).apply(stream) }
}

export const UNCHANGED: TokenFilter = { apply: (stream) => stream }
