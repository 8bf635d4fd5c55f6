// The three kinds of part that an analyzer is made of, in the order in which a text meets them.
import type { JsonObject } from '../../common/json.js'
import type { StreamToken, TokenStream } from './token-stream.js'

export interface FilteredText {
  readonly text: string
  /** Where an offset of the filtered text lies in the text before the filter. */
  originalOffset(offset: number): number
}

export interface CharFilter {
  apply(text: string): FilteredText
  /** Whether it also applies to keywords, prefixes and wildcards. */
  readonly normalizes: boolean
}

export type Tokenizer = (text: string) => StreamToken[]

export interface TokenFilter {
  apply(stream: TokenStream): TokenStream
  /** Present if the filter works letter by letter, and so also applies to keywords, prefixes and wildcards. */
  readonly normalize?: (term: string) => string
  /**
   * A synonym filter analyzes its rules with the filters before it, and needs one token for each word.
   * This stands in for a filter that gives more: another filter, or `refused` to fail the analyzer.
   */
  readonly forSynonyms?: TokenFilter | 'refused'
  /** Its graph has too many paths to search for each, so queries take its tokens position by position. */
  readonly disablesGraph?: boolean
  /** The filter is `updateable`, which Elasticsearch allows in search analyzers only. */
  readonly searchOnly?: boolean
}

export type Named<T> = T & { readonly name: string }

export interface Chain {
  readonly charFilters: readonly Named<CharFilter>[]
  readonly tokenizer: Tokenizer
  readonly filters: readonly Named<TokenFilter>[]
}

/** The index settings that bound a definition. */
export interface AnalysisLimits {
  readonly maxNgramDiff: number
  readonly maxShingleDiff: number
}

export interface ComponentContext {
  /** The name that the definition has in the settings. */
  readonly name: string
  readonly limits: AnalysisLimits
}

export interface FilterContext extends ComponentContext {
  /** What comes before the filter in the analyzer that is being built. */
  readonly preceding: Chain
  /** Builds filters by their names, to run at this filter's place. */
  filters(names: readonly string[]): Named<TokenFilter>[]
}

/**
 * Builds a part from its definition. It throws `unsupported` for a valid definition that sortlite cannot
 * follow exactly. Like Elasticsearch, it passes over settings that it does not know.
 */
export type Factory<T, Context = ComponentContext> = (settings: JsonObject, context: Context) => T

/** All the types of one kind of part. */
export interface Family<T, Context = ComponentContext> {
  /** As the settings call it. */
  readonly kind: 'char_filter' | 'tokenizer' | 'filter' | 'analyzer'
  readonly types: Readonly<Record<string, Factory<T, Context>>>
  /** The other types of Elasticsearch, of its official plugins, and of the widely used ones. */
  readonly unsupported: readonly string[]
  /** The names that Elasticsearch 8 no longer takes, each with the one that replaced it. */
  readonly renamed?: ReadonlyMap<string, string>
}
