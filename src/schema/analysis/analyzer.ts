export interface Token {
  /** Well-formed text. */
  readonly term: string
  /** Counted from 0. A removed stop word leaves a gap. */
  readonly position: number
}

export interface Analyzer {
  analyze(text: string): Token[]
  /** Applies only the filters that work letter by letter: for keywords, prefixes and wildcards. */
  normalize(text: string): string
}
