import { illegalArgument } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
import type { Range } from '../../../common/values.js'
import type { Analyzer } from '../../analysis/analyzer.js'
import type { RangeRequest } from '../field.js'
import { exactly, type FieldSpec, type FieldType, LeafField, mapBounds, textOf } from '../leaf-field.js'
import {
  flag,
  mappingError,
  onlyAt,
  type Parameters,
  readCount,
  SCRIPTED_PARAMETERS,
  VALUE_PARAMETERS,
} from '../parameters.js'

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

export class KeywordField extends LeafField {
  override readonly textual: boolean = true
  override readonly collapsible: boolean = this.type === 'keyword'
  override readonly scoresTerms: boolean = this.indexed
  override readonly ignoreAbove: number
  private readonly normalizer: Analyzer | undefined

  constructor(spec: FieldSpec) {
    super(spec, { kind: 'keyword', storage: 'text', sortType: 'STRING' }, false)
    const { ignore_above: ignoreAbove, normalizer } = spec.definition
    this.ignoreAbove = Number(ignoreAbove ?? spec.defaults.ignoreAbove)
    if (typeof normalizer !== 'string') return
    this.normalizer = spec.defaults.analysis.normalizer(normalizer)
    if (!this.normalizer) throw mappingError(`normalizer [${normalizer}] not found for field [${spec.name}]`)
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

/** What `keyword` and `icu_collation_keyword` both take. */
export const KEYWORD_PARAMETERS: Parameters = {
  ...VALUE_PARAMETERS,
  null_value: { read: readString, nullable: true },
  ignore_above: { read: readCount, updatable: true },
  index_options: onlyAt('docs'),
  norms: onlyAt(false),
}

export const KEYWORD: FieldType = {
  parameters: {
    ...KEYWORD_PARAMETERS,
    eager_global_ordinals: { ...flag(false), updatable: true },
    normalizer: { read: readString, nullable: true },
    similarity: onlyAt('BM25'),
    split_queries_on_whitespace: onlyAt(false),
    ...SCRIPTED_PARAMETERS,
  },
  create: (spec) => new KeywordField(spec),
}
