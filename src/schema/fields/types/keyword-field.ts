import { illegalArgument, unsupported } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import type { Range } from '../../../common/values.js'
import type { Analyzer } from '../../analysis/analyzer.js'
import type { RangeRequest } from '../field.js'
import type { FieldSink, FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { exactly, LeafField, mapBounds, TEXT_VALUES, textOf } from '../leaf-field.js'
import {
  BASE_PARAMETERS,
  flag,
  mappingError,
  OPTIONAL_TEXT,
  type Parameter,
  type Parameters,
  readCount,
  SCRIPTED_PARAMETERS,
  UPDATABLE_FLAG,
  VALUE_PARAMETERS,
} from '../parameters.js'
import { normsParameter, SIMILARITY, TERM_INDEX_OPTIONS } from '../scoring.js'

/** Lucene's limit on one term. */
const MAX_TERM_BYTES = 32766

export function assertTermFits(field: string, term: string): void {
  // A UTF-16 unit takes at most three bytes.
  if (term.length * 3 <= MAX_TERM_BYTES || Buffer.byteLength(term) <= MAX_TERM_BYTES) return
  const prefix = Int8Array.from(Buffer.from(term.slice(0, 30)).subarray(0, 30)).join(', ')
  throw illegalArgument(
    `Document contains at least one immense term in field="${field}" (whose UTF8 encoding is longer than the max length ${MAX_TERM_BYTES}), all of which were skipped. Please correct the analyzer to not produce such terms. The prefix of the first immense term is: '[${prefix}]...'`,
  )
}

/** The analyzer or normalizer that documents pass through. One that sortlite lacks leaves the field unindexed. */
export function forIndexing(analyzer: Analyzer, name: string): Analyzer {
  if (analyzer.searchOnlyFilters?.length) {
    throw mappingError(
      `analyzer [${name}] contains filters [${analyzer.searchOnlyFilters.join(', ')}] that are not allowed to run in index time mode.`,
    )
  }
  if (analyzer.unsupported) throw unsupported(analyzer.unsupported)
  return analyzer
}

export class KeywordField extends LeafField {
  override readonly textual: boolean = true
  override readonly collapsible: boolean = this.type === 'keyword'
  override readonly scoresTerms: boolean = this.indexed
  override readonly ignoreAbove: number
  readonly searchAnalyzer: Analyzer | undefined
  private readonly normalizer: Analyzer | undefined

  constructor(spec: FieldSpec) {
    super(spec, TEXT_VALUES, false)
    const { ignore_above: ignoreAbove, normalizer, split_queries_on_whitespace: splits } = spec.definition
    const { analysis } = spec.defaults
    this.ignoreAbove = Number(ignoreAbove ?? spec.defaults.ignoreAbove)
    this.searchAnalyzer = splits ? analysis.analyzer('whitespace') : undefined
    if (typeof normalizer !== 'string') return
    const found = analysis.normalizer(normalizer)
    if (!found) throw mappingError(`normalizer [${normalizer}] not found for field [${spec.name}]`)
    this.normalizer = forIndexing(found, normalizer)
  }

  override index(value: Json, sink: FieldSink): void {
    const term = this.parse(value)
    if (term === undefined) {
      if (value !== null) sink.ignore(this)
    } else if (this.indexed || this.hasDocValues) sink.add(this, term)
  }

  termRange(value: Json): Range | undefined {
    return exactly(this.normalize(textOf(value)))
  }

  range(request: RangeRequest): Range | undefined {
    return mapBounds(request, (value) => this.normalize(textOf(value)))
  }

  override normalize(text: string): string {
    return this.normalizer?.normalize(text.toWellFormed()) ?? text.toWellFormed()
  }

  protected read(value: Json): string | undefined {
    const text = textOf(value)
    if (text.length > this.ignoreAbove) return undefined
    const term = this.normalizer ? this.normalizer.normalize(text) : text
    assertTermFits(this.name, term)
    return term
  }
}

/** A keyword of any length, which Lucene finds without postings and so does not score. */
class WildcardField extends KeywordField {
  override readonly scoresTerms = false

  protected override read(value: Json): string | undefined {
    const text = textOf(value)
    return text.length > this.ignoreAbove ? undefined : text
  }
}

export const IGNORE_ABOVE: Parameter = { read: readCount, updatable: true }

/** What `keyword` and `icu_collation_keyword` both take. */
export const KEYWORD_PARAMETERS: Parameters = {
  ...VALUE_PARAMETERS,
  null_value: OPTIONAL_TEXT,
  ignore_above: IGNORE_ABOVE,
  index_options: TERM_INDEX_OPTIONS,
  norms: normsParameter(false),
}

export const KEYWORD: FieldType = {
  parameters: {
    ...KEYWORD_PARAMETERS,
    eager_global_ordinals: UPDATABLE_FLAG,
    normalizer: OPTIONAL_TEXT,
    similarity: SIMILARITY,
    split_queries_on_whitespace: UPDATABLE_FLAG,
    ...SCRIPTED_PARAMETERS,
  },
  create: (spec) => new KeywordField(spec),
}

/** It differs from `keyword` only for the `counted_terms` aggregation. */
export const COUNTED_KEYWORD: FieldType = {
  parameters: { index: flag(true), ...BASE_PARAMETERS },
  create: (spec) => new KeywordField(spec),
}

export const WILDCARD: FieldType = {
  parameters: { null_value: OPTIONAL_TEXT, ignore_above: IGNORE_ABOVE, ...BASE_PARAMETERS },
  create: (spec) => new WildcardField(spec),
}
