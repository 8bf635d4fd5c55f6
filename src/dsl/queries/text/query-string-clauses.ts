import type { Field } from '../../../schema/fields/field.js'
import { ALL, type Clause } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { ClauseBudget } from '../clauses/compound.js'
import { existsClause, rangeClause } from '../clauses/exact.js'
import { type Fuzziness, readFuzziness } from '../terms/fuzzy.js'
import { wildcardClause } from '../terms/patterns.js'
import { checkRegexpLength, regexpClause } from '../terms/regexp.js'
import { ALL_REGEXP_FLAGS } from '../terms/regexp-parser.js'
import type { Rewrite } from '../terms/rewrite.js'
import { expandFields, orDefaultFields, type WeightedFields } from './field-list.js'
import { QuerySyntaxError } from './query-string-lexer.js'
import type { ClauseFactory, FieldPrefix, TextBound } from './query-string-parser.js'
import { type SyntaxOptions, withSuffix } from './syntax-options.js'
import { findAnalyzer, MATCH_TYPES } from './text-options.js'
import { TextSearch } from './text-search.js'

export interface QueryStringOptions extends SyntaxOptions {
  readonly defaultField: string | undefined
  readonly tieBreaker: number | undefined
  /** For a tilde without a number. */
  readonly fuzziness: Fuzziness
  /** For prefixes, wildcards and regular expressions. */
  readonly rewrite: Rewrite | undefined
  readonly maxStates: number
  readonly keepsGaps: boolean | undefined
  readonly phraseSlop: number
  readonly quoteAnalyzer: string | undefined
  readonly timeZone: string | undefined
  readonly allowLeadingWildcard: boolean
}

const EXISTS = '_exists_'

/** What Elasticsearch makes of each piece of a `query_string` in one index. */
export class QueryStringClauses implements ClauseFactory {
  readonly #options: QueryStringOptions
  readonly #context: ResolveContext
  /** What a piece without a field name is read as having. With a list of default fields there is none. */
  readonly #defaultName: FieldPrefix
  readonly #defaultFields: WeightedFields
  readonly #plain: TextSearch
  readonly #quoted: TextSearch
  readonly #existsBudget = new ClauseBudget()

  constructor(options: QueryStringOptions, context: ResolveContext) {
    const { defaultField, operator, fuzzy, synonymPhrases, keepsGaps } = options
    const list =
      defaultField === undefined ? orDefaultFields(options.fields, context) : new Map([[defaultField, 1]])
    const lenient =
      options.lenient ?? (list.has('*') || context.settings.get('query_string.lenient') === 'true')
    const analyzer = findAnalyzer('query_string', options.analyzer, context)
    const quoteAnalyzer = findAnalyzer('query_string', options.quoteAnalyzer, context) ?? analyzer
    this.#options = options
    this.#context = context
    this.#defaultName = defaultField ?? (list.size === 1 && list.get('*') === 1 ? '*' : undefined)
    this.#defaultFields = expandFields(list, context.mapping)
    this.#plain = new TextSearch({ analyzer, operator, lenient, fuzzy, synonymPhrases, keepsGaps }, context)
    this.#quoted = new TextSearch({ analyzer: quoteAnalyzer, lenient, keepsGaps }, context)
  }

  words(given: FieldPrefix, text: string): Clause | undefined {
    const fieldName = given ?? this.#defaultName
    if (fieldName === EXISTS) return this.#exists(text)
    const bounds = fieldName === undefined ? undefined : this.#boundsOf(fieldName, text)
    if (bounds) return this.range(fieldName, ...bounds)
    const { type, tieBreaker } = this.#options
    return this.#plain.inFields(this.#fields(fieldName), text, { type, tieBreaker })
  }

  phrase(fieldName: FieldPrefix, text: string, slop: number | undefined): Clause | undefined {
    if (fieldName === EXISTS) return this.#exists(text)
    const { quoteSuffix, tieBreaker, phraseSlop } = this.#options
    const fields = withSuffix(this.#fields(fieldName), quoteSuffix, this.#context.mapping)
    return this.#quoted.inFields(fields, text, { type: 'phrase', tieBreaker, slop: slop ?? phraseSlop })
  }

  prefix(fieldName: FieldPrefix, text: string): Clause | undefined {
    return this.#across(fieldName, (field) =>
      this.#plain.prefix(field, text, this.#options.analyzeWildcard, this.#options.rewrite),
    )
  }

  wildcard(given: FieldPrefix, pattern: string): Clause | undefined {
    const fieldName = given ?? this.#defaultName
    if (pattern === '*') {
      if (fieldName === undefined) return this.#across(fieldName, (field) => ({ kind: 'exists', field }))
      return fieldName === '*' ? ALL : this.#exists(fieldName)
    }
    if (!this.#options.allowLeadingWildcard && /^[*?]/.test(pattern))
      throw new QuerySyntaxError(
        `Cannot parse '${this.#options.text}': '*' or '?' not allowed as first character in WildcardQuery`,
      )
    return this.#across(fieldName, (field) => {
      const normalize = (text: string): string => field.normalize(this.#plain.normalize(field, text))
      return wildcardClause(field, pattern, { normalize, rewrite: this.#options.rewrite }, this.#context)
    })
  }

  fuzzy(fieldName: FieldPrefix, text: string, edits: string): Clause | undefined {
    const maxEdits = (edits === '' ? this.#options.fuzziness : readFuzziness(edits))(text)
    return this.#across(fieldName, (field) => this.#plain.fuzzy(field, text, () => maxEdits))
  }

  regexp(fieldName: FieldPrefix, pattern: string): Clause | undefined {
    const { rewrite, maxStates, analyzer } = this.#options
    checkRegexpLength(pattern, '[query_string]', this.#context)
    return this.#across(fieldName, (field) => {
      // Unlike a wildcard, it is lower-cased for a text field only by an analyzer that the query names.
      const normal = analyzer === undefined ? pattern : this.#plain.normalize(field, pattern)
      return regexpClause(field, normal, { flags: ALL_REGEXP_FLAGS, maxStates, rewrite }, this.#context)
    })
  }

  range(fieldName: FieldPrefix, from: TextBound | undefined, to: TextBound | undefined): Clause | undefined {
    return this.#across(fieldName, (field) => {
      const normal = (bound: TextBound | undefined): TextBound | undefined =>
        bound && { ...bound, value: this.#plain.normalize(field, bound.value) }
      const { timeZone } = this.#options
      return rangeClause(field, { from: normal(from), to: normal(to), timeZone, now: this.#context.now })
    })
  }

  /** A word is a range if it is a comparison such as `>=10`, or a date that is to be read in a time zone. */
  #boundsOf(fieldName: string, text: string): [TextBound | undefined, TextBound | undefined] | undefined {
    const [, sign, equals, value] = /^([<>])(=?)(.+)$/s.exec(text) ?? []
    if (value !== undefined) {
      const bound = value === '*' ? undefined : { value, inclusive: equals === '=' }
      return sign === '>' ? [bound, undefined] : [undefined, bound]
    }
    const dateUnit = this.#context.mapping.field(fieldName)?.dateUnit
    const day = { value: text, inclusive: true }
    return this.#options.timeZone !== undefined && dateUnit ? [day, day] : undefined
  }

  #exists(name: string): Clause {
    return this.#existsBudget.spend(existsClause(name, this.#context))
  }

  #fields(fieldName: FieldPrefix): WeightedFields {
    return fieldName === undefined
      ? this.#defaultFields
      : expandFields(new Map([[fieldName, 1]]), this.#context.mapping)
  }

  #across(fieldName: FieldPrefix, search: (field: Field) => Clause | undefined): Clause | undefined {
    const { type, tieBreaker = MATCH_TYPES[type].tieBreaker } = this.#options
    return this.#plain.across(this.#fields(fieldName), tieBreaker, search)
  }
}
