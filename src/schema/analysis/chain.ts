import { unsupported } from '../../common/errors.js'
import type { AnalyzedText, Analyzer } from './analyzer.js'
import type { Chain, FilteredText, TokenFilter } from './component.js'
import { assignPositions, type StreamToken, type TokenStream } from './token-stream.js'

/** Runs a text through character filters, a tokenizer and token filters. */
export class ChainAnalyzer implements Analyzer {
  readonly chain: Chain
  readonly positionGap: number | undefined
  readonly searchOnlyFilters: readonly string[]
  readonly disablesGraph: boolean

  constructor(chain: Chain, positionGap?: number) {
    this.chain = chain
    this.positionGap = positionGap
    this.searchOnlyFilters = chain.filters.filter((filter) => filter.searchOnly).map(({ name }) => name)
    this.disablesGraph = chain.filters.some((filter) => filter.disablesGraph)
  }

  analyze(text: string): StreamToken[] {
    return this.stream(text).tokens
  }

  stream(text: string): AnalyzedText & { tokens: StreamToken[] } {
    const { tokens, trailingGap } = applyFilters(this.chain.filters, this.#tokenize(text))
    return { tokens, positionCount: assignPositions(tokens) + 1 + trailingGap }
  }

  normalize(text: string): string {
    let term = text.toWellFormed()
    for (const filter of this.chain.charFilters) if (filter.normalizes) term = filter.apply(term).text
    for (const filter of this.chain.filters) term = filter.normalize?.(term) ?? term
    return term
  }

  #tokenize(text: string): TokenStream {
    const { charFilters, tokenizer } = this.chain
    if (charFilters.length === 0) return { tokens: tokenizer(text), trailingGap: 0, textLength: text.length }
    const steps: FilteredText[] = []
    for (const filter of charFilters) steps.unshift(filter.apply(steps[0]?.text ?? text))
    const tokens = tokenizer(steps[0]?.text ?? text)
    for (const step of steps) {
      for (const token of tokens) {
        token.startOffset = step.originalOffset(token.startOffset)
        token.endOffset = step.originalOffset(token.endOffset)
      }
    }
    return { tokens, trailingGap: 0, textLength: text.length }
  }
}

export function applyFilters(filters: readonly TokenFilter[], stream: TokenStream): TokenStream {
  let filtered = stream
  for (const filter of filters) filtered = filter.apply(filtered)
  return filtered
}

/** Stands for a valid analyzer with a part that sortlite lacks, and refuses every use by that part's name. */
export function unsupportedAnalyzer(part: string): Analyzer {
  const refuse = (): never => {
    throw unsupported(part)
  }
  return { unsupported: part, analyze: refuse, stream: refuse, normalize: refuse }
}
