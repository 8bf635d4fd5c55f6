import { illegalArgument } from '../../../src/common/errors.js'
import type { JsonObject } from '../../../src/common/json.js'
import type { Analyzer } from '../../../src/schema/analysis/analyzer.js'
import { ChainAnalyzer } from '../../../src/schema/analysis/chain.js'
import {
  ChainBuilder,
  type ChainDefinition,
  type Reference,
} from '../../../src/schema/analysis/chain-builder.js'

export const LIMITS = { maxNgramDiff: 1, maxShingleDiff: 3 }

export function chain(definition: ChainDefinition, settings: JsonObject = {}): Analyzer {
  return new ChainAnalyzer(
    new ChainBuilder(settings, LIMITS, (kind, name) => illegalArgument(`no ${kind} [${name}]`)).build(
      definition,
    ),
  )
}

export const filtered = (...filters: Reference[]): Analyzer => chain({ tokenizer: 'whitespace', filters })

export const termsOf = (analyzer: Analyzer, text: string): string[] =>
  analyzer.analyze(text).map(({ term }) => term)

/** `term@position`, and `+length` for a token that spans several. */
export const graphOf = (analyzer: Analyzer, text: string): string =>
  analyzer
    .analyze(text)
    .map(
      ({ term, position, positionLength }) =>
        `${term}@${position}${positionLength > 1 ? `+${positionLength}` : ''}`,
    )
    .join(' ')

/** `term:start-end` */
export const offsetsOf = (analyzer: Analyzer, text: string): string =>
  analyzer
    .analyze(text)
    .map(({ term, startOffset, endOffset }) => `${term}:${startOffset}-${endOffset}`)
    .join(' ')
