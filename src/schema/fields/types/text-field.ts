import { illegalArgument } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
import type { Range } from '../../../common/values.js'
import type { Analyzer, Token } from '../../analysis/analyzer.js'
import type { RangeRequest } from '../field.js'
import { exactly, type FieldSpec, type FieldType, LeafField, mapBounds, textOf } from '../leaf-field.js'
import { COMMON_PARAMETERS, flag, onlyAt, REFUSED, readCount } from '../parameters.js'
import { TEXT_SCORING } from '../scoring.js'
import { assertTermFits } from './keyword-field.js'

const DEFAULT_GAP = 100

export class TextField extends LeafField {
  override readonly tokenized = true
  override readonly textual = true
  override readonly scoresTerms = this.indexed
  override readonly scoring = TEXT_SCORING
  readonly searchAnalyzer: Analyzer
  readonly quoteAnalyzer: Analyzer
  /** The positions left empty between two values, so that no phrase spans them. */
  readonly positionGap: number
  private readonly analyzer: Analyzer

  constructor(spec: FieldSpec) {
    super(spec, { kind: 'text', storage: 'text', sortType: 'STRING' }, false)
    const {
      analyzer,
      search_analyzer: searchAnalyzer,
      position_increment_gap: gap,
      fielddata,
    } = spec.definition
    const { analysis } = spec.defaults
    const find = (name: Json): Analyzer => {
      const found = analysis.analyzer(String(name))
      if (!found) throw illegalArgument(`analyzer [${name}] has not been configured in mappings`)
      return found
    }
    this.analyzer = find(analyzer ?? 'default')
    const indexDefault = analyzer === undefined ? analysis.analyzer('default_search') : undefined
    this.searchAnalyzer =
      searchAnalyzer === undefined ? (indexDefault ?? this.analyzer) : find(searchAnalyzer)
    this.quoteAnalyzer = this.searchAnalyzer
    this.positionGap = Number(gap ?? DEFAULT_GAP)
    if (fielddata && !this.indexed) {
      throw illegalArgument(`Cannot enable fielddata on a [text] field that is not indexed: [${this.name}]`)
    }
  }

  override get hasDocValues(): boolean {
    return this.definition.fielddata === true
  }

  analyze(text: string): Token[] {
    const tokens = this.analyzer.analyze(text)
    for (const token of tokens) assertTermFits(this.name, token.term)
    return tokens
  }

  override assertDocValues(indexName: string): void {
    if (this.hasDocValues) return
    throw illegalArgument(
      `Fielddata is disabled on [${this.name}] in [${indexName}]. Text fields are not optimised for operations that require per-document field data like aggregations and sorting, so these operations are disabled by default. Please use a keyword field instead. Alternatively, set fielddata=true on [${this.name}] in order to load field data by uninverting the inverted index. Note that this can use significant memory.`,
    )
  }

  override assertSearchable(): void {
    if (!this.indexed) throw illegalArgument(`Cannot search on field [${this.name}] since it is not indexed.`)
  }

  termRange(value: Json): Range {
    return exactly(textOf(value))
  }

  range(request: RangeRequest): Range {
    return mapBounds(request, textOf)
  }

  protected read(value: Json): string {
    return textOf(value)
  }
}

export const TEXT: FieldType = {
  parameters: {
    index: flag(true),
    ...COMMON_PARAMETERS,
    analyzer: { read: readString, default: 'default' },
    search_analyzer: { read: readString, updatable: true },
    position_increment_gap: { read: readCount, default: DEFAULT_GAP },
    eager_global_ordinals: { ...flag(false), updatable: true },
    fielddata: { ...flag(false), updatable: true },
    index_options: onlyAt('positions'),
    index_phrases: onlyAt(false),
    norms: onlyAt(true),
    similarity: onlyAt('BM25'),
    term_vector: onlyAt('no'),
    fielddata_frequency_filter: REFUSED,
    index_prefixes: REFUSED,
    search_quote_analyzer: REFUSED,
  },
  create: (spec) => new TextField(spec),
}
