/**
 * One term of a text. Tokens form a graph: each leads from `position` to `position + positionLength`.
 * With the synonym `ny, new york`, the text `ny pizza` gives `new` 0→1, `ny` 0→2, `york` 1→2, `pizza` 2→3.
 */
export interface Token {
  /** The text that is indexed or searched for. */
  readonly term: string
  /** Counted from 0, and never below that of the token before. A removed stop word leaves a gap. */
  readonly position: number
  /** How many positions the token spans: 1, except in a graph. The index does not keep it. */
  readonly positionLength: number
  /** Where the token starts in the original text, in UTF-16 units. */
  readonly startOffset: number
  /** The first unit after the token. */
  readonly endOffset: number
  /** Lucene's name for the kind of token, such as `<ALPHANUM>`, `word`, `shingle` or `SYNONYM`. */
  readonly type: string
}

export interface AnalyzedText {
  readonly tokens: Token[]
  /** The positions that the text takes, with those of stop words removed from its end. */
  readonly positionCount: number
}

export interface Analyzer {
  /**
   * Names the part that Elasticsearch has and sortlite lacks, such as `the [icu_folding] filter`.
   * Such an analyzer may be declared, but its methods throw `unsupported` with this name.
   */
  readonly unsupported?: string
  /** The `position_increment_gap` of a custom analyzer, which a field's own overrides. */
  readonly positionGap?: number
  /** The names of its `updateable` filters. With any, it may analyze queries but not documents. */
  readonly searchOnlyFilters?: readonly string[]
  /** Queries must take every `positionLength` as 1: shingles of several sizes have too many paths. */
  readonly disablesGraph?: boolean
  analyze(text: string): Token[]
  /** The same tokens, and where the text ends. */
  stream(text: string): AnalyzedText
  /** Applies only the parts that work letter by letter: for keywords, prefixes and wildcards. */
  normalize(text: string): string
}
