import { checkDeadline } from '../../common/deadline.js'
import { illegalArgument } from '../../common/errors.js'

/** A token on its way through the filters, which may change it in place. */
export interface StreamToken {
  term: string
  /** Positions since the token before: 1 for the next word, 0 for a synonym of it, 2 after a removed word. */
  increment: number
  /** Set from the increments after the last filter. */
  position: number
  positionLength: number
  startOffset: number
  endOffset: number
  type: string
  /** Stemmers leave a keyword as it is. */
  keyword: boolean
}

export interface TokenStream {
  readonly tokens: StreamToken[]
  /** The positions of words that were removed after the last token. */
  readonly trailingGap: number
  /** The length of the original text. */
  readonly textLength: number
}

export function createToken(
  term: string,
  startOffset: number,
  endOffset: number,
  type = 'word',
): StreamToken {
  return { term, increment: 1, position: 0, positionLength: 1, startOffset, endOffset, type, keyword: false }
}

/** Sets each token's position from the increments, and returns the last position. */
export function assignPositions(tokens: readonly StreamToken[]): number {
  let position = -1
  for (const token of tokens) {
    position = Math.max(0, position + token.increment)
    token.position = position
  }
  return position
}

/** The reverse, for a filter that has worked with positions. The tokens must be in their order. */
export function assignIncrements(tokens: readonly StreamToken[]): void {
  let position = -1
  for (const token of tokens) {
    token.increment = token.position - position
    position = token.position
  }
}

const MAX_TOKENS = 2_000_000
const MAX_CHARACTERS = 100_000_000

export function checkTokenCount(count: number): void {
  if (count > MAX_TOKENS)
    throw illegalArgument(`the analyzer makes more than the limit of [${MAX_TOKENS}] tokens of one value`)
}

export function checkTextLength(length: number): void {
  if (length > MAX_CHARACTERS)
    throw illegalArgument(
      `the analyzer makes more than the limit of [${MAX_CHARACTERS}] characters of one value`,
    )
}

/** Collects the output of a part that can multiply its input, such as n-grams, within the limits. */
export class TokenBuffer {
  readonly tokens: StreamToken[] = []
  #characters = 0

  add(token: StreamToken): void {
    this.#characters += token.term.length
    checkTextLength(this.#characters)
    checkTokenCount(this.tokens.push(token))
    if (this.tokens.length % 4096 === 0) checkDeadline()
  }
}
