import { SortliteError, unsupported } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { FieldSpec, FieldType, LeafField } from './leaf-field.js'
import { mappingError, readDefinition } from './parameters.js'
import { BINARY } from './types/binary-field.js'
import { BOOLEAN } from './types/boolean-field.js'
import { COLLATION_KEYWORD } from './types/collation-field.js'
import { DATE, DATE_NANOS } from './types/date-field.js'
import { fractionType, SCALED_FLOAT } from './types/fraction-field.js'
import { GEO_POINT } from './types/geo-point-field.js'
import { integerType, UNSIGNED_LONG } from './types/integer-field.js'
import { IP } from './types/ip-field.js'
import { KEYWORD } from './types/keyword-field.js'
import { TEXT } from './types/text-field.js'

const FIELD_TYPES: ReadonlyMap<string, FieldType> = new Map(
  Object.entries({
    keyword: KEYWORD,
    text: TEXT,
    long: integerType('long'),
    integer: integerType('integer'),
    short: integerType('short'),
    byte: integerType('byte'),
    unsigned_long: UNSIGNED_LONG,
    double: fractionType('double'),
    float: fractionType('float'),
    half_float: fractionType('half_float'),
    scaled_float: SCALED_FLOAT,
    boolean: BOOLEAN,
    date: DATE,
    date_nanos: DATE_NANOS,
    ip: IP,
    geo_point: GEO_POINT,
    binary: BINARY,
    icu_collation_keyword: COLLATION_KEYWORD,
  }),
)

/** Elasticsearch's other types. */
const REFUSED_TYPES =
  `aggregate_metric_double annotated_text completion constant_keyword counted_keyword date_range
  dense_vector double_range flattened float_range geo_shape histogram integer_range ip_range join long_range
  match_only_text murmur3 passthrough percolator point rank_feature rank_features rank_vectors search_as_you_type
  semantic_text shape sparse_vector token_count version wildcard`.split(/\s+/)

/** `undefined` for a type that Elasticsearch does not have either. */
export function findFieldType(type: string): FieldType | undefined {
  if (REFUSED_TYPES.includes(type)) throw unsupported(`the field type [${type}]`)
  return FIELD_TYPES.get(type)
}

/** The field that a user's definition describes, without its multi-fields. */
export function createField(
  type: FieldType,
  written: JsonObject,
  site: Omit<FieldSpec, 'definition'>,
): LeafField {
  const definition = readDefinition(site.name, String(written.type), type.parameters, written)
  const field = type.create({ ...site, definition })
  try {
    field.parse(null)
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    throw mappingError(`Error parsing [null_value] on field [${site.name}]: ${error.reason}`, error)
  }
  return field
}
