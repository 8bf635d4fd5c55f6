// The analyzers of the hidden fields behind `search_as_you_type`, `index_phrases` and `index_prefixes`.
import type { Analyzer } from './analyzer.js'
import { ChainAnalyzer } from './chain.js'
import type { Named, TokenFilter } from './component.js'
import { fixedShingleFilter } from './filters/fixed-shingle.js'
import { gramFilter } from './filters/ngram.js'

/**
 * Gives each run of `size` tokens as one term: with 2, `a b c` gives `a b` and `b c`.
 * With `padded`, the last tokens start shingles too, whose missing words are empty: also `c `.
 */
export function withShingles(analyzer: Analyzer, size: number, padded = false): Analyzer {
  return withFilter(analyzer, { ...fixedShingleFilter(size, padded), name: 'shingle' })
}

/** Gives the prefixes of each token. With `preserveOriginal`, also a token too short or too long to be one. */
export function withEdgeNgrams(
  analyzer: Analyzer,
  min: number,
  max: number,
  preserveOriginal = false,
): Analyzer {
  return withFilter(analyzer, { ...gramFilter({ min, max }, 'front', preserveOriginal), name: 'edge_ngram' })
}

function withFilter(analyzer: Analyzer, filter: Named<TokenFilter>): Analyzer {
  if (!(analyzer instanceof ChainAnalyzer)) return analyzer
  const { chain, positionGap } = analyzer
  return new ChainAnalyzer({ ...chain, filters: [...chain.filters, filter] }, positionGap)
}
