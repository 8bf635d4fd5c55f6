import { illegalArgument, isUnsupported, SortliteError } from '../../../common/errors.js'
import type { Analyzer } from '../../../schema/analysis/analyzer.js'
import type { Field } from '../../../schema/fields/field.js'
import { type Clause, NONE } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { anyOf, bestOf, boosted, ClauseBudget, checkClauseCount, joined } from '../clauses/compound.js'
import { termClause } from '../clauses/exact.js'
import { withMinimumShould } from '../clauses/minimum-should-match.js'
import { DEFAULT_FUZZY_OPTIONS, type Fuzziness, type FuzzyOptions, fuzzyClause } from '../terms/fuzzy.js'
import { prefixClause } from '../terms/patterns.js'
import type { Rewrite } from '../terms/rewrite.js'
import { blendedClauses } from './cross-fields.js'
import type { WeightedFields } from './field-list.js'
import { phraseClause } from './phrases.js'
import { MATCH_TYPES, type MatchType, type Operator } from './text-options.js'
import { type MatchShape, tokensClause, type WordClauses } from './token-clauses.js'
import { type QueryToken, stacksOf } from './token-graph.js'

export interface TextSearchOptions {
  /** Instead of each field's own. */
  readonly analyzer?: Analyzer
  /** Between the tokens of one text. Default: `or`. */
  readonly operator?: Operator
  /** A text that does not fit a field, such as a word for a number, matches nothing there. */
  readonly lenient?: boolean
  /** Makes every word fuzzy. */
  readonly fuzziness?: Fuzziness
  /** Its `maxExpansions` also limits the completions of a phrase's last word. */
  readonly fuzzy?: FuzzyOptions
  /** Whether a synonym of several words must be found as a phrase. Default: true. */
  readonly synonymPhrases?: boolean
  /** Whether a phrase leaves room for its stop words. Default: true. */
  readonly keepsGaps?: boolean
}

/** How to search several fields for one text. */
export interface FieldsSearch {
  readonly type: MatchType
  /** Default: that of the type. */
  readonly tieBreaker?: number
  readonly slop?: number
  readonly minimumShould?: string
  /** What a field stands for where the text has no tokens. Default: it is left out. */
  readonly zeroTerms?: Clause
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

  /** What `multi_match` makes of a text. */
  inFields(fields: WeightedFields, text: string, search: FieldsSearch): Clause | undefined {
    const { type, tieBreaker = MATCH_TYPES[type].tieBreaker, slop = 0, minimumShould, zeroTerms } = search
    const finish = (clause: Clause | undefined): Clause | undefined =>
      clause ? withMinimumShould(clause, minimumShould) : zeroTerms
    if (type !== 'cross_fields' || fields.size < 2)
      return this.across(fields, tieBreaker, (field) => finish(this.inField(field, text, type, slop)))

    const groups = this.#byAnalyzer(fields).flatMap((group) => {
      if (group.size === 1) return this.inFields(group, text, search) ?? []
      const clauses = blendedClauses(
        group,
        tieBreaker,
        (field) => this.#clausesIn(field),
        this.#context.dictionary,
      )
      return this.#budget.spend(finish(this.joinWords([...group.keys()], text, clauses))) ?? []
    })
    return bestOf(groups, tieBreaker)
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

  inField(field: Field, text: string, type: MatchType, slop: number): Clause | undefined {
    const { isPhrase, endsInPrefix } = MATCH_TYPES[type]
    const { tokens, endsInToken } = this.#analyze(field, text, isPhrase)
    // After a blank the last word is complete. A number is never a prefix.
    const isPrefix = endsInPrefix && (isPhrase || (endsInToken && field.textual))
    const shape = { ...this.#wordsShape([field]), isPhrase, endsInPrefix: isPrefix, slop }
    return tokensClause(tokens, shape, this.#clausesIn(field))
  }

  /** The words of a text in fields that share an analyzer, where `clauses` looks for a word in all of them. */
  joinWords(fields: readonly Field[], text: string, clauses: WordClauses): Clause | undefined {
    const { tokens } = this.#analyze(fields[0] as Field, text, false)
    return tokensClause(tokens, this.#wordsShape(fields), clauses)
  }

  /** If `analyzed`, the text is split into tokens and only the last one is a prefix. */
  prefix(field: Field, text: string, analyzed: boolean, rewrite?: Rewrite): Clause | undefined {
    const prefix = (start: string): Clause => prefixClause(field, start, { rewrite }, this.#context)
    if (!field.tokenized || !analyzed) return prefix(this.normalize(field, text))
    const { tokens } = this.#analyze(field, text, false)
    checkClauseCount(tokens.length)
    const { term, synonyms } = this.#clausesIn(field)
    const words = stacksOf(tokens).map(({ terms }, at, { length }) => {
      if (at === length - 1)
        return terms.length > 1 ? joined(terms.map(prefix), 'or') : prefix(terms[0] ?? '')
      return terms.length > 1 ? synonyms(terms) : term(terms[0] ?? '')
    })
    return words.length > 1 ? joined(words, this.#options.operator ?? 'or') : words[0]
  }

  /** One word of a query string, which is not split into tokens. */
  fuzzy(field: Field, text: string, fuzziness: Fuzziness): Clause {
    const options = this.#options.fuzzy ?? DEFAULT_FUZZY_OPTIONS
    return fuzzyClause(field, this.normalize(field, text), fuzziness, options, this.#context)
  }

  /** Text for a prefix, wildcard or range on a `text` field: lower-cased or folded, but not split. */
  normalize(field: Field, text: string): string {
    return field.tokenized ? (this.#analyzer(field, false)?.normalize(text) ?? text) : text
  }

  leniently<T extends Clause | undefined>(search: () => T): T | Clause {
    try {
      return search()
    } catch (error) {
      const isMisfit =
        error instanceof SortliteError && !isUnsupported(error) && error.type !== 'too_many_clauses'
      if (isMisfit && this.#options.lenient) return NONE
      throw error
    }
  }

  #clausesIn(field: Field): WordClauses {
    const { fuzziness, fuzzy = DEFAULT_FUZZY_OPTIONS } = this.#options
    const context = this.#context
    const exact = (term: string): Clause => this.leniently(() => termClause(field, term, context))
    // One budget for all of a text's words stops a long fuzzy text before every word has been expanded.
    const budget = new ClauseBudget()
    return {
      term: (term) =>
        fuzziness
          ? budget.spend(this.leniently(() => fuzzyClause(field, term, fuzziness, fuzzy, context)))
          : exact(term),
      synonyms: (terms) =>
        field.scoresTerms && field.textual && field.origin.kind === 'column'
          ? { kind: 'synonym', fields: [{ field, weight: 1 }], terms }
          : anyOf(terms.map(exact)),
      prefix: (start) => this.leniently(() => prefixClause(field, start, {}, context)),
      phrase: (phrase) => this.leniently(() => phraseClause(field, phrase, fuzzy.maxExpansions, context)),
    }
  }

  #wordsShape(fields: readonly Field[]): MatchShape {
    const { operator = 'or', synonymPhrases = true } = this.#options
    const havePositions = fields.every((field) => field.tokenized && field.scoring.positions)
    return {
      isPhrase: false,
      endsInPrefix: false,
      operator,
      slop: 0,
      synonymPhrases: synonymPhrases && havePositions,
    }
  }

  #analyze(
    field: Field,
    text: string,
    isPhrase: boolean,
  ): { tokens: readonly QueryToken[]; endsInToken: boolean } {
    const analyzer = this.#analyzer(field, isPhrase)
    if (!analyzer) return { tokens: [{ term: text, position: 0, positionLength: 1 }], endsInToken: true }
    const analyzed = analyzer.analyze(text)
    let tokens: readonly QueryToken[] = analyzed
    if (analyzer.disablesGraph) tokens = tokens.map((token) => ({ ...token, positionLength: 1 }))
    if (this.#options.keepsGaps === false && tokens.every(({ positionLength }) => positionLength === 1))
      tokens = stacksOf(tokens).flatMap(({ terms }, position) =>
        terms.map((term) => ({ term, position, positionLength: 1 })),
      )
    return { tokens, endsInToken: analyzed.at(-1)?.endOffset === text.length }
  }

  #analyzer(field: Field, isPhrase: boolean): Analyzer | undefined {
    if (!field.matchable && !field.textual)
      throw illegalArgument(`Field [${field.name}] of type [${field.type}] does not support match queries`)
    return this.#options.analyzer ?? (isPhrase ? field.quoteAnalyzer : undefined) ?? field.searchAnalyzer
  }

  /** Fields without an analyzer, such as keywords and numbers, are one group for each normalizer. */
  #byAnalyzer(fields: WeightedFields): WeightedFields[] {
    const groups = new Map<unknown, Map<Field, number>>()
    for (const [field, boost] of fields) {
      const key = field.matchable ? (this.#analyzer(field, false) ?? field.definition.normalizer) : field
      groups.set(key, (groups.get(key) ?? new Map<Field, number>()).set(field, boost))
    }
    return [...groups.values()]
  }
}
