import { illegalArgument, unsupported } from '../../../common/errors.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { readInteger, readString } from '../../../common/read.js'
import type { Range } from '../../../common/values.js'
import type { Analyzer } from '../../analysis/analyzer.js'
import { withShingles } from '../../analysis/derived.js'
import type { RangeRequest } from '../field.js'
import type { FieldSink, FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { exactly, LeafField, mapBounds, subFieldSpec, textOf } from '../leaf-field.js'
import {
  BASE_PARAMETERS,
  COMMON_PARAMETERS,
  flag,
  objectOf,
  oneOf,
  type Parameters,
  readCount,
  UPDATABLE_FLAG,
} from '../parameters.js'
import { normsParameter, SIMILARITY, TEXT_INDEX_OPTIONS } from '../scoring.js'
import { assertTermFits, forIndexing } from './keyword-field.js'

const DEFAULT_GAP = 100

/** A field's analyzers: for documents, for queries, and for phrases in queries. */
export interface Analyzers {
  readonly index: Analyzer
  readonly search: Analyzer
  readonly quote: Analyzer
}

export function findAnalyzer({ defaults }: FieldSpec, name: Json): Analyzer {
  const found = defaults.analysis.analyzer(String(name))
  if (!found) throw illegalArgument(`analyzer [${name}] has not been configured in mappings`)
  return found
}

/** Each falls back to the one before it. The index's defaults count only where the field names no analyzer. */
export function analyzersOf(spec: FieldSpec): Analyzers {
  const { analyzer, search_analyzer: forSearch, search_quote_analyzer: forQuotes } = spec.definition
  const { analysis } = spec.defaults
  const named = (name: Json | undefined): Analyzer | undefined =>
    name === undefined ? undefined : findAnalyzer(spec, name)
  const index = findAnalyzer(spec, analyzer ?? 'default')
  const search = named(forSearch) ?? (analyzer ? undefined : analysis.analyzer('default_search')) ?? index
  const quote =
    named(forQuotes) ??
    ((analyzer ?? forSearch) ? undefined : analysis.analyzer('default_search_quoted')) ??
    search
  return { index: forIndexing(index, String(analyzer ?? 'default')), search, quote }
}

/** The field whose terms are each run of `size` words of its parent. */
export function shingleField(
  parent: FieldSpec,
  suffix: string,
  { index, search }: Analyzers,
  size: number,
): TextField {
  const { type, index: indexed, index_options, norms, similarity, position_increment_gap } = parent.definition
  const definition = { type, index: indexed, index_options, norms, similarity, position_increment_gap }
  const forQueries = withShingles(search, size)
  return new TextField(subFieldSpec(parent, suffix, definition), {
    index: withShingles(index, size),
    search: forQueries,
    quote: forQueries,
  })
}

export class TextField extends LeafField {
  override readonly tokenized = true
  override readonly textual = true
  override readonly scoresTerms: boolean = this.indexed
  override readonly hiddenFields: readonly TextField[]
  readonly shingleFields: readonly TextField[] | undefined
  readonly indexAnalyzer: Analyzer
  readonly searchAnalyzer: Analyzer
  readonly quoteAnalyzer: Analyzer
  /** The positions left empty between two values, so that no phrase spans them. */
  readonly positionGap: number

  constructor(spec: FieldSpec, analyzers = analyzersOf(spec)) {
    super(spec, { kind: 'text', storage: 'text', sortType: 'STRING' }, false)
    const { position_increment_gap: gap, index_phrases: indexesPhrases } = spec.definition
    this.indexAnalyzer = analyzers.index
    this.searchAnalyzer = analyzers.search
    this.quoteAnalyzer = analyzers.quote
    this.positionGap = Number(gap ?? analyzers.index.positionGap ?? DEFAULT_GAP)
    this.shingleFields = indexesPhrases ? [shingleField(spec, '._index_phrase', analyzers, 2)] : undefined
    this.hiddenFields = this.shingleFields ?? []
    this.checkParameters()
  }

  override get hasDocValues(): boolean {
    return this.definition.fielddata === true
  }

  override index(value: Json, sink: FieldSink): void {
    if (value === null) return
    const text = textOf(value)
    if (!this.indexed) return
    const tokens = this.indexAnalyzer.analyze(text)
    for (const token of tokens) assertTermFits(this.name, token.term)
    sink.addTokens(this, tokens, this.positionGap)
    if (this.shingleFields) for (const field of this.shingleFields) field.index(text, sink)
  }

  override assertDocValues(indexName: string): void {
    if (this.type !== 'text')
      throw illegalArgument(`${this.type} fields do not support sorting and aggregations: [${this.name}]`)
    if (!this.hasDocValues) {
      throw illegalArgument(
        `Fielddata is disabled on [${this.name}] in [${indexName}]. Text fields are not optimised for operations that require per-document field data like aggregations and sorting, so these operations are disabled by default. Please use a keyword field instead. Alternatively, set fielddata=true on [${this.name}] in order to load field data by uninverting the inverted index. Note that this can use significant memory.`,
      )
    }
    if (this.definition.fielddata_frequency_filter)
      throw unsupported(
        `the mapping parameter [fielddata_frequency_filter], used by the field [${this.name}]`,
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

  private checkParameters(): void {
    const { name, definition, indexed, scoring } = this
    if (definition.fielddata && !indexed)
      throw illegalArgument(`Cannot enable fielddata on a [text] field that is not indexed: [${name}]`)
    const shortcut = ['index_prefixes', 'index_phrases'].find((parameter) => definition[parameter])
    if (shortcut && !indexed) throw illegalArgument(`Cannot set ${shortcut} on unindexed field [${name}]`)
    const positional = ['index_phrases', 'position_increment_gap'].find((parameter) => definition[parameter])
    if (positional && !scoring.positions)
      throw illegalArgument(`Cannot set ${positional} on field [${name}] without positions enabled`)
  }
}

/** Its queries match as on `text`, and all have a constant score. */
class MatchOnlyTextField extends TextField {
  override readonly scoresTerms = false
}

/** A prefix query finds the same documents with and without it, so no prefixes are stored. */
function readIndexPrefixes(value: Json, name: string): Json {
  const { min_chars: min = 2, max_chars: max = 5 } = objectOf('min_chars', 'max_chars').read(
    value,
    name,
  ) as JsonObject
  const [least, most] = [readInteger(min, 'min_chars'), readInteger(max, 'max_chars')]
  if (least > most) throw illegalArgument(`min_chars [${least}] must be less than max_chars [${most}]`)
  if (least < 1) throw illegalArgument(`min_chars [${least}] must be greater than zero`)
  if (most >= 20) throw illegalArgument(`max_chars [${most}] must be less than 20`)
  return { min_chars: least, max_chars: most }
}

/** What `text` and `search_as_you_type` both take. */
export const ANALYZED_PARAMETERS: Parameters = {
  index: flag(true),
  ...COMMON_PARAMETERS,
  analyzer: { read: readString, default: 'default' },
  search_analyzer: { read: readString, updatable: true },
  search_quote_analyzer: { read: readString, updatable: true },
  index_options: TEXT_INDEX_OPTIONS,
  norms: normsParameter(true),
  similarity: SIMILARITY,
  // Term vectors only speed up highlighting.
  term_vector: oneOf(
    'no',
    'yes',
    'with_positions',
    'with_offsets',
    'with_positions_offsets',
    'with_positions_payloads',
    'with_positions_offsets_payloads',
  ),
}

export const TEXT: FieldType = {
  parameters: {
    ...ANALYZED_PARAMETERS,
    position_increment_gap: { read: readCount, default: DEFAULT_GAP, shown: 'if-written' },
    eager_global_ordinals: UPDATABLE_FLAG,
    fielddata: UPDATABLE_FLAG,
    fielddata_frequency_filter: { ...objectOf('min', 'max', 'min_segment_size'), updatable: true },
    index_phrases: flag(false),
    index_prefixes: { read: readIndexPrefixes, nullable: true },
  },
  create: (spec) => new TextField(spec),
}

export const MATCH_ONLY_TEXT: FieldType = {
  parameters: BASE_PARAMETERS,
  create: (spec) => new MatchOnlyTextField(spec),
}
