import { DEFAULT_NANOS_FORMAT } from '../../../common/dates/date-format.js'
import { illegalArgument } from '../../../common/errors.js'
import { encodePoint } from '../../../common/geo/encoding.js'
import { parsePoint } from '../../../common/geo/point.js'
import { isNumber, type Json } from '../../../common/json.js'
import { compareValues, type Int, LONG_MIN, toInt, type Value } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'
import type { ResolveContext } from '../../resolved/context.js'
import type { PerDocument } from '../../resolved/doc-cursor.js'
import { valuesScript } from '../../scripts/aggregation-scripts.js'
import { fieldValues } from '../../scripts/field-values.js'
import type { AggregationScope } from '../aggregation.js'
import {
  BOOLEAN_FORMAT,
  encodedFormat,
  KEYWORD_FORMAT,
  LONG_FORMAT,
  millisFormat,
  numberFormat,
  type ValueFormat,
} from './format.js'
import { NUMERIC_TYPES, type SourceSpec, type ValueType } from './source.js'

/** A source resolved against every index of a search. */
export interface Source {
  readonly type: ValueType
  /** That of the first index which has values. */
  readonly format: ValueFormat
  readonly indices: readonly IndexSource[]
}

/** A source in one index. Without a field, a computation and `missing` it gives no value. */
export interface IndexSource {
  readonly type: ValueType
  readonly format: ValueFormat
  readonly field?: Field
  /** Turns a value of the field into the aggregation's, where they differ, as nanoseconds do from milliseconds. */
  readonly convert?: (value: Value) => Value
  /** Gives each document's values, ascending, in place of the field's column. */
  readonly compute?: PerDocument<readonly Value[]>
  readonly readsScore?: boolean
  readonly missing?: Value
}

/** The first of the `accepted` types is that of a script, and of a field that an index lacks. */
export function resolveSource(
  spec: SourceSpec,
  scope: AggregationScope,
  accepted: readonly ValueType[],
): Source {
  const indices = scope.perIndex((context) => resolveInIndex(spec, context, scope.type, accepted))
  const mapped = indices.filter(({ field, compute }) => field ?? compute)
  const { type = accepted[0] as ValueType, format = KEYWORD_FORMAT } = mapped[0] ?? indices[0] ?? {}
  return { type, format, indices }
}

/** For aggregations whose keys are the values: these must be of one type, or else all be numbers. */
export function resolveKeySource(
  spec: SourceSpec,
  scope: AggregationScope,
  accepted: readonly ValueType[],
): Source {
  const source = resolveSource(spec, scope, accepted)
  const types = source.indices.flatMap(({ field, compute, type }) => ((field ?? compute) ? [type] : []))
  const isNumeric = NUMERIC_TYPES.includes(source.type)
  if (types.some((type) => (isNumeric ? !NUMERIC_TYPES.includes(type) : type !== source.type))) {
    throw illegalArgument(
      `Merging/Reducing the aggregations failed when computing the agg [${scope.name}] because the field you gave in the aggregation query existed as two different types in two different indices`,
    )
  }
  // An index without the field takes `missing` as the others have read it.
  const model = source.indices.find(({ field, compute }) => field ?? compute)
  const indices = source.indices.map((one) =>
    model && !one.field && !one.compute ? { ...one, missing: model.missing } : one,
  )
  if (!types.includes('double')) return { ...source, indices }
  return { type: 'double', format: source.format.isRaw ? numberFormat(undefined) : source.format, indices }
}

function resolveInIndex(
  spec: SourceSpec,
  context: ResolveContext,
  aggregation: string,
  accepted: readonly ValueType[],
): IndexSource {
  const field = spec.field === undefined ? undefined : context.mapping.field(spec.field)
  if (field && (field.name !== '_id' || !context.idFieldData())) field.assertDocValues(context.index.name)
  const declared = field ? typeOf(field) : (spec.valueType ?? (accepted[0] as ValueType))
  if (!declared || !accepted.includes(declared)) {
    const what = field ? `Field [${field.name}] of type [${field.type}]` : `A source of type [${declared}]`
    throw illegalArgument(`${what} is not supported for aggregation [${aggregation}]`)
  }
  if (field && spec.valueType && NUMERIC_TYPES.includes(spec.valueType) && !field.numeric)
    throw illegalArgument(`Expected numeric type on field [${field.name}], but got [${field.type}]`)

  const format = field ? fieldFormat(field, spec, context) : typeFormat(declared, spec, context)
  const missing = spec.missing === undefined ? undefined : readMissing(spec.missing, declared, format)
  // A fraction for `missing`, or a script on the values, makes doubles of whole numbers.
  const isWidened = (field && spec.script) || (typeof missing === 'number' && !Number.isInteger(missing))
  const type = isWidened && NUMERIC_TYPES.includes(declared) ? 'double' : declared
  const source = {
    type,
    format: type === 'double' && format.isRaw ? numberFormat(undefined) : format,
    field,
    missing,
  }
  if (spec.field !== undefined && !field) return source

  const convert = field && converterOf(field)
  const stored = field && converted(fieldValues(field, context), convert)
  if (!spec.script) return field?.computed ? { ...source, compute: stored } : { ...source, convert }
  if (type === 'geo_point' || type === 'range')
    throw illegalArgument(`value source of type [${type}] cannot be read by a script`)
  const yields = type === 'double' ? 'double' : NUMERIC_TYPES.includes(type) ? 'long' : 'String'
  const { bind, readsScore } = valuesScript(spec.script, context, yields, stored)
  return {
    ...source,
    compute: converted(bind, type === 'ip' ? (text) => format.parse(String(text)) : undefined),
    readsScore,
  }
}

function typeOf(field: Field): ValueType | undefined {
  if (field.interval) return 'range'
  switch (field.kind) {
    case 'long':
    case 'unsigned_long':
      return 'long'
    case 'date':
    case 'date_nanos':
      return 'date'
    case 'keyword':
    case 'text':
    case 'encoded':
      return 'keyword'
    case 'double':
    case 'boolean':
    case 'ip':
    case 'geo_point':
      return field.kind
    case 'binary':
      return undefined
  }
}

function converterOf(field: Field): IndexSource['convert'] {
  if (field.dateUnit === 'nanos') return (value) => Number(BigInt(value) / 1_000_000n)
  return field.kind === 'unsigned_long' ? (value) => toInt(BigInt(value) - LONG_MIN) : undefined
}

function converted(
  read: PerDocument<readonly Value[]>,
  convert: IndexSource['convert'],
): PerDocument<readonly Value[]> {
  if (!convert) return read
  return (cursor) => {
    const values = read(cursor)
    return () => values().map(convert).sort(compareValues)
  }
}

function fieldFormat(field: Field, spec: SourceSpec, context: ResolveContext): ValueFormat {
  const type = typeOf(field.interval?.bound ?? field) ?? 'keyword'
  if (type === 'date') {
    const { format = field.dateUnit === 'nanos' ? DEFAULT_NANOS_FORMAT : undefined, locale } =
      field.definition
    const { zone } = spec
    return millisFormat({
      spec: spec.format ?? format?.toString(),
      locale: locale?.toString(),
      zone,
      now: context.now,
    })
  }
  if (spec.zone)
    throw illegalArgument(`Field [${field.name}] of type [${field.type}] does not support custom time zones`)
  if (type === 'long' || type === 'double' || type === 'geo_point') return typeFormat(type, spec, context)
  // This throws for a format that the type does not take.
  field.formatter(spec.format)
  return field.textual || type === 'boolean' ? typeFormat(type, spec, context) : encodedFormat(field)
}

function typeFormat(
  type: ValueType,
  { format, zone }: SourceSpec,
  { mapping, now }: ResolveContext,
): ValueFormat {
  switch (type) {
    case 'date':
      return millisFormat({ spec: format, zone, now })
    case 'long':
      return format === undefined ? LONG_FORMAT : numberFormat(format)
    case 'double':
      return numberFormat(format)
    case 'boolean':
      return BOOLEAN_FORMAT
    case 'ip':
      return encodedFormat(mapping.anonymousField('ip'))
    case 'keyword':
    case 'geo_point':
    case 'range':
      return KEYWORD_FORMAT
  }
}

function readMissing(json: Json, type: ValueType, format: ValueFormat): Value {
  if (type === 'range') throw illegalArgument("Can't apply missing values on a range field")
  if (type === 'geo_point') return encodePoint(parsePoint(String(json)))
  if (!isNumber(json) || !NUMERIC_TYPES.includes(type)) return format.parse(String(json))
  return type === 'double' || typeof json !== 'bigint' ? Number(json) : (toInt(json) satisfies Int)
}
