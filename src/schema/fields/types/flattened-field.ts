import { illegalArgument, parsingError } from '../../../common/errors.js'
import { entriesOf, isObject, type Json, RawJson } from '../../../common/json.js'
import { parseJson } from '../../../common/json-parser.js'
import { readList, tokenName } from '../../../common/read.js'
import type { Range, Value } from '../../../common/values.js'
import type { RangeRequest } from '../field.js'
import type { FieldSink, FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import type { LeafField } from '../leaf-field.js'
import { BASE_PARAMETERS, flag, OPTIONAL_TEXT, readCount, UPDATABLE_FLAG } from '../parameters.js'
import { SIMILARITY, TERM_INDEX_OPTIONS } from '../scoring.js'
import { entriesField, KEY_SEPARATOR, keySpec } from './key-entries.js'
import { assertTermFits, IGNORE_ABOVE, KeywordField } from './keyword-field.js'

const DEFAULT_DEPTH_LIMIT = 20

/** A whole object as keywords. Under its own name it has the values of all keys; `NAME.KEY` has those of one. */
class FlattenedField extends KeywordField {
  override readonly takesObjects = true
  override readonly hiddenFields: readonly LeafField[]
  private readonly spec: FieldSpec
  private readonly entries: KeywordField

  constructor(spec: FieldSpec) {
    super(spec)
    this.spec = spec
    this.entries = entriesField(spec)
    this.hiddenFields = [this.entries]
  }

  override index(value: Json, sink: FieldSink): void {
    if (value === null || (!this.indexed && !this.hasDocValues)) return
    if (!isObject(value)) {
      throw parsingError(
        `Failed to parse object: expecting token of type [START_OBJECT] but found [${tokenName(value)}]`,
      )
    }
    for (const [key, inner] of entriesOf(value)) this.indexKey(key, inner, 1, sink)
  }

  override keyField(key: string, hasColumn: boolean): LeafField {
    return new KeyField(keySpec(this.spec, this.entries, key, hasColumn))
  }

  override fetcher(format?: string): (source: Json) => Json[] {
    return this.writtenFetcher(format, (object) => this.indexedPart(object) ?? {})
  }

  /** `fields` shows the object without the values that are over `ignore_above`. */
  private indexedPart(value: Json): Json | undefined {
    if (Array.isArray(value))
      return value.flatMap((item) => [this.indexedPart(item)].filter((part) => part !== undefined))
    if (isObject(value))
      return Object.fromEntries(entriesOf(value).map(([key, inner]) => [key, this.indexedPart(inner)]))
    return typeof value === 'string' && value.length > this.ignoreAbove ? undefined : value
  }

  private indexKey(key: string, value: Json, depth: number, sink: FieldSink): void {
    if (value instanceof RawJson) this.indexKey(key, parseJson(value.text), depth, sink)
    else if (Array.isArray(value)) for (const item of value) this.indexKey(key, item, depth, sink)
    else if (!isObject(value)) this.indexTerm(key, this.parse(value), sink)
    else {
      const limit = Number(this.definition.depth_limit ?? DEFAULT_DEPTH_LIMIT)
      if (depth >= limit) {
        throw illegalArgument(
          `The provided [flattened] field [${this.name}] exceeds the maximum depth limit of [${limit}].`,
        )
      }
      for (const [name, inner] of entriesOf(value)) this.indexKey(`${key}.${name}`, inner, depth + 1, sink)
    }
  }

  private indexTerm(key: string, term: Value | undefined, sink: FieldSink): void {
    if (term === undefined) return
    if (key.includes(KEY_SEPARATOR)) {
      throw illegalArgument(
        `Keys in [flattened] fields cannot contain the reserved character \\0. Offending key: [${key}].`,
      )
    }
    const entry = key.toWellFormed() + KEY_SEPARATOR + term
    assertTermFits(this.name, entry)
    sink.add(this, term)
    sink.add(this.entries, entry)
    sink.addToKey(this, key, term)
  }
}

class KeyField extends KeywordField {
  override range(request: RangeRequest): Range | undefined {
    if (request.from && request.to) return super.range(request)
    throw illegalArgument(
      '[range] queries on keyed [flattened] fields must include both an upper and a lower bound.',
    )
  }

  assertPattern(query: string): void {
    if (query === 'prefix' || query === 'term') return
    throw illegalArgument(`[${query}] queries are not currently supported on keyed [flattened] fields.`)
  }
}

export const FLATTENED: FieldType = {
  parameters: {
    index: flag(true),
    doc_values: flag(true),
    null_value: OPTIONAL_TEXT,
    depth_limit: { read: readCount, default: DEFAULT_DEPTH_LIMIT, updatable: true },
    eager_global_ordinals: UPDATABLE_FLAG,
    ignore_above: IGNORE_ABOVE,
    index_options: TERM_INDEX_OPTIONS,
    similarity: SIMILARITY,
    split_queries_on_whitespace: UPDATABLE_FLAG,
    time_series_dimensions: { read: readList, default: [] },
    ...BASE_PARAMETERS,
  },
  create: (spec) => new FlattenedField(spec),
}
