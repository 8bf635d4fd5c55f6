import { illegalArgument, isUnsupported, SortliteError } from '../../../common/errors.js'
import type { Analyzer } from '../../../schema/analysis/analyzer.js'
import type { Field } from '../../../schema/fields/field.js'
import { type Clause, NONE } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { bestOf, boosted, ClauseBudget, checkClauseCount, joined } from '../clauses/compound.js'
import { termClause } from '../clauses/exact.js'
import { prefixClause } from '../clauses/patterns.js'
import type { WeightedFields } from './field-list.js'
import type { Operator } from './text-options.js'

interface TextSearchOptions {
  /** Instead of each field's own. */
  readonly analyzer?: Analyzer
  /** Between the tokens of one text. Default: `or`. */
  readonly operator?: Operator
  /** A text that does not fit a field, such as a word for a number, matches nothing there. */
  readonly lenient?: boolean
}

/** Turns pieces of text into clauses. A piece without tokens, such as a stop word, gives `undefined`. */
export class TextSearch {
  readonly #options: TextSearchOptions
  readonly #context: ResolveContext
  readonly #budget = new ClauseBudget()

  constructor(options: TextSearchOptions, context: ResolveContext) {
    this.#options = options
    this.#context = context
  }

  /** The best of one clause for each field. */
  across(
    fields: WeightedFields,
    tieBreaker: number,
    search: (field: Field) => Clause | undefined,
  ): Clause | undefined {
    if (fields.size === 0) return this.#budget.spend(NONE)
    const clauses: Clause[] = []
    for (const [field, boost] of fields) {
      const clause = this.leniently(() => search(field))
      this.#budget.spend(clause ?? NONE)
      if (clause) clauses.push(boosted(clause, boost))
    }
    return bestOf(clauses, tieBreaker)
  }

  words(field: Field, text: string): Clause | undefined {
    const terms = this.#analyzer(field)?.analyze(text) ?? [{ term: text }]
    checkClauseCount(terms.length)
    return this.#join(terms.map(({ term }) => this.#term(field, term)))
  }

  phrase(field: Field, text: string, slop: number): Clause | undefined {
    const tokens = this.#analyzer(field)?.analyze(text) ?? [{ term: text, position: 0 }]
    const [first] = tokens
    if (!first || tokens.length === 1) return first && this.#term(field, first.term)
    if (!field.tokenized)
      throw illegalArgument(
        `Can only use phrase queries on text fields - not on [${field.name}] which is of type [${field.type}]`,
      )
    field.assertSearchable()
    const slots = tokens.map(({ term, position }) => ({
      position: position - first.position,
      wordings: [[term]],
    }))
    return { kind: 'phrase', field, slots, slop }
  }

  /** If `analyzed`, the text is split into tokens and only the last one is a prefix. */
  prefix(field: Field, text: string, analyzed: boolean): Clause | undefined {
    const analyzer = field.tokenized ? this.#analyzer(field) : undefined
    if (!analyzer || !analyzed) return prefixClause(field, this.normalize(field, text), {}, this.#context)
    const tokens = analyzer.analyze(text)
    checkClauseCount(tokens.length)
    return this.#join(
      tokens.map(({ term }, at) =>
        at === tokens.length - 1 ? prefixClause(field, term, {}, this.#context) : this.#term(field, term),
      ),
    )
  }

  /** Text for a prefix, wildcard or range on a `text` field: lower-cased or folded, but not split. */
  normalize(field: Field, text: string): string {
    return field.tokenized ? (this.#analyzer(field)?.normalize(text) ?? text) : text
  }

  leniently<T extends Clause | undefined>(search: () => T): T | Clause {
    try {
      return search()
    } catch (error) {
      const misfit =
        error instanceof SortliteError && !isUnsupported(error) && error.type !== 'too_many_clauses'
      if (misfit && this.#options.lenient) return NONE
      throw error
    }
  }

  #analyzer(field: Field): Analyzer | undefined {
    if (!field.matchable && !field.textual)
      throw illegalArgument(`Field [${field.name}] of type [${field.type}] does not support match queries`)
    return this.#options.analyzer ?? field.searchAnalyzer
  }

  #term(field: Field, term: string): Clause {
    return this.leniently(() => termClause(field, term, this.#context))
  }

  #join(clauses: readonly Clause[]): Clause | undefined {
    return clauses.length > 1 ? joined(clauses, this.#options.operator ?? 'or') : clauses[0]
  }
}
