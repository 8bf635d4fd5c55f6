import { isUnsupported, SortliteError, unsupported } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { FieldSpec } from './field-spec.js'
import type { FieldType } from './field-type.js'
import type { LeafField } from './leaf-field.js'
import { mappingError, readDefinition } from './parameters.js'
import { BINARY } from './types/binary-field.js'
import { BOOLEAN } from './types/boolean-field.js'
import { COLLATION_KEYWORD } from './types/collation-field.js'
import { CONSTANT_KEYWORD } from './types/constant-keyword-field.js'
import { DATE, DATE_NANOS } from './types/date-field.js'
import { FLATTENED } from './types/flattened-field.js'
import { fractionType, SCALED_FLOAT } from './types/fraction-field.js'
import { GEO_POINT } from './types/geo-point-field.js'
import { integerType, UNSIGNED_LONG } from './types/integer-field.js'
import { IP } from './types/ip-field.js'
import { JOIN } from './types/join-field.js'
import { COUNTED_KEYWORD, KEYWORD, WILDCARD } from './types/keyword-field.js'
import { rangeType } from './types/range-field.js'
import { RANK_FEATURE, RANK_FEATURES } from './types/rank-feature-field.js'
import { SEARCH_AS_YOU_TYPE } from './types/search-as-you-type-field.js'
import { MATCH_ONLY_TEXT, TEXT } from './types/text-field.js'
import { TOKEN_COUNT } from './types/token-count-field.js'
import { VERSION } from './types/version-field.js'
import { OTHER_UNINDEXED_TYPES } from './unindexed/other-types.js'
import { SHAPE_TYPES } from './unindexed/shape-types.js'
import { UnindexedField } from './unindexed/unindexed-field.js'
import { VECTOR_TYPES } from './unindexed/vector-types.js'

const FIELD_TYPES: ReadonlyMap<string, FieldType> = new Map(
  Object.entries({
    keyword: KEYWORD,
    constant_keyword: CONSTANT_KEYWORD,
    counted_keyword: COUNTED_KEYWORD,
    icu_collation_keyword: COLLATION_KEYWORD,
    wildcard: WILDCARD,
    version: VERSION,
    flattened: FLATTENED,
    join: JOIN,
    text: TEXT,
    match_only_text: MATCH_ONLY_TEXT,
    search_as_you_type: SEARCH_AS_YOU_TYPE,
    token_count: TOKEN_COUNT,
    long: integerType('long'),
    integer: integerType('integer'),
    short: integerType('short'),
    byte: integerType('byte'),
    unsigned_long: UNSIGNED_LONG,
    double: fractionType('double'),
    float: fractionType('float'),
    half_float: fractionType('half_float'),
    scaled_float: SCALED_FLOAT,
    rank_feature: RANK_FEATURE,
    rank_features: RANK_FEATURES,
    boolean: BOOLEAN,
    date: DATE,
    date_nanos: DATE_NANOS,
    ip: IP,
    geo_point: GEO_POINT,
    binary: BINARY,
    integer_range: rangeType('integer'),
    long_range: rangeType('long'),
    float_range: rangeType('float'),
    double_range: rangeType('double'),
    date_range: rangeType('date'),
    ip_range: rangeType('ip'),
    ...SHAPE_TYPES,
    ...VECTOR_TYPES,
    ...OTHER_UNINDEXED_TYPES,
  }),
)

/** `undefined` for a type that Elasticsearch does not have either. */
export function findFieldType(type: string): FieldType | undefined {
  return FIELD_TYPES.get(type)
}

/** The field that a user's definition describes, without its multi-fields. */
export function createField(
  type: FieldType,
  written: JsonObject,
  site: Omit<FieldSpec, 'definition'>,
): LeafField {
  const definition = readDefinition(site.name, String(written.type), type.parameters, written)
  if (definition.script !== undefined) return UnindexedField.scripted({ ...site, definition })
  return orUnindexed({ ...site, definition }, (spec) => checkNullValue(type.create(spec)))
}

/** A definition that needs something that sortlite lacks still gives a field, which refuses to be used. */
function orUnindexed(spec: FieldSpec, create: (spec: FieldSpec) => LeafField): LeafField {
  try {
    return create(spec)
  } catch (error) {
    const refusal =
      error instanceof SortliteError
        ? [error, error.cause].find((each) => each && isUnsupported(each))
        : undefined
    if (!refusal) throw error
    return UnindexedField.lacking(spec, refusal.reason.slice(unsupported('').reason.length))
  }
}

function checkNullValue(field: LeafField): LeafField {
  try {
    field.parse(null)
    return field
  } catch (error) {
    if (!(error instanceof SortliteError) || isUnsupported(error)) throw error
    throw mappingError(`Error parsing [null_value] on field [${field.name}]: ${error.reason}`, error)
  }
}
