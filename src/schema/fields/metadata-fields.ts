import { illegalArgument } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { FieldDefaults, FieldSpec } from './field-spec.js'
import type { LeafField } from './leaf-field.js'
import { BUILT_IN_SIMILARITIES } from './scoring.js'
import { IntegerField, LONG } from './types/integer-field.js'
import { KeywordField } from './types/keyword-field.js'
import { SCALAR, UnindexedField } from './unindexed/unindexed-field.js'

/** The names that neither a mapping nor a document may use at its top level. */
export const RESERVED_NAMES: ReadonlySet<string> = new Set([
  '_data_stream_timestamp',
  '_doc_count',
  '_feature',
  '_field_names',
  '_id',
  '_ignored',
  '_ignored_source',
  '_index',
  '_index_mode',
  '_nested_path',
  '_routing',
  '_seq_no',
  '_source',
  '_tier',
  '_version',
])

/** No setting applies to metadata. */
const DEFAULTS: FieldDefaults = {
  analysis: { analyzer: () => undefined, normalizer: () => undefined },
  similarities: BUILT_IN_SIMILARITIES,
  coerce: true,
  ignoreMalformed: false,
  ignoreAbove: Number.POSITIVE_INFINITY,
}

function spec(name: string, parameters: JsonObject = {}): FieldSpec {
  return { name, nestedPath: '', definition: { type: name, ...parameters }, defaults: DEFAULTS }
}

class IdField extends KeywordField {
  override readonly textual = false
  override readonly scoresTerms = false

  /** A caller that has the setting switched on does not ask. */
  override assertDocValues(): never {
    throw illegalArgument(
      'Fielddata access on the _id field is disallowed, you can re-enable it by updating the dynamic cluster setting: indices.id_field_data.enabled',
    )
  }

  override range(): never {
    throw illegalArgument('Field [_id] of type [_id] does not support range queries')
  }
}

class VersionField extends IntegerField {
  override assertSearchable(): never {
    throw illegalArgument('The _version field is not searchable')
  }
}

export const ROUTING_FIELD = new KeywordField(spec('_routing', { doc_values: false }))
export const IGNORED_FIELD = new KeywordField(spec('_ignored'))

/**
 * The fields that a document has a value for and that are not indexed. It answers `exists` on them, and tells
 * a release that can index them which documents to read again.
 */
export const FIELD_NAMES_FIELD = new KeywordField(spec('_field_names'))

/** How many documents a pre-aggregated one stands for. */
export const DOC_COUNT_FIELD = new IntegerField(spec('_doc_count'), LONG)

export const SIZE_FIELD = new UnindexedField(spec('_size'), 'the metadata field [_size]', SCALAR, false)

export const METADATA_FIELDS: ReadonlyMap<string, LeafField> = new Map(
  [
    new IdField(spec('_id')),
    new KeywordField({ ...spec('_index'), origin: { kind: 'index-name' } }),
    ROUTING_FIELD,
    IGNORED_FIELD,
    new IntegerField(spec('_seq_no'), LONG),
    new VersionField(spec('_version'), LONG),
  ].map((field) => [field.name, field]),
)
