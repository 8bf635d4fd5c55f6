// Lucene's light stemmers, most of which follow Jacques Savoy's papers, are lists of rules of this form.
import { lazy } from '../lazy.js'
import { words } from '../options.js'

export type Stemmer = (word: string) => string

/**
 * Applies to a word of at least `minLength` that ends in one of `suffixes`, which are separated by spaces.
 * The suffix is replaced by `replacement`, or removed. `[5, 'ies', 'y']` makes `spy` of `spies` and leaves `pies`.
 */
export type SuffixRule = readonly [minLength: number, suffixes: string, replacement?: string]

/** Applies the first rule that fits, and gives nothing if none does. */
export function firstRule(...rules: SuffixRule[]): (word: string) => string | undefined {
  const single = lazy(() =>
    rules.flatMap(([minLength, suffixes, replacement = '']) =>
      words(suffixes).map((suffix) => ({ minLength, suffix, replacement })),
    ),
  )
  return (word) => {
    const rule = single().find(({ minLength, suffix }) => word.length >= minLength && word.endsWith(suffix))
    return rule && word.slice(0, -rule.suffix.length) + rule.replacement
  }
}

/** Applies the first rule that fits, if any. */
export function step(...rules: SuffixRule[]): Stemmer {
  const apply = firstRule(...rules)
  return (word) => apply(word) ?? word
}

export function inTurn(...steps: Stemmer[]): Stemmer {
  return (word) => steps.reduce((stem, next) => next(stem), word)
}

/** Leaves a word shorter than `minLength` as it is. */
export function fromLength(minLength: number, ...steps: Stemmer[]): Stemmer {
  const stem = inTurn(...steps)
  return (word) => (word.length < minLength ? word : stem(word))
}

export function replacing(pattern: RegExp, replacement: string): Stemmer {
  return (word) => word.replace(pattern, replacement)
}
