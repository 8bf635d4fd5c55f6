import { illegalArgument, parsingError } from '../../../common/errors.js'
import { isObject, type Json, type JsonObject } from '../../../common/json.js'
import {
  readList,
  readNumber,
  readObject,
  readString,
  refuseUnknown,
  tokenName,
} from '../../../common/read.js'
import type { FieldType } from '../field-type.js'
import { textOf } from '../leaf-field.js'
import { flag, INHERITED_FLAG, objectOf, oneOf, type Parameter, readCount } from '../parameters.js'
import { findAnalyzer, TEXT } from '../types/text-field.js'
import { SCALAR, type UnindexedField, unindexedType } from './unindexed-field.js'

/** A text, or `{input, weight, contexts}`. */
function checkSuggestion(value: Json, { name }: UnindexedField): void {
  if (!isObject(value)) {
    if (typeof value === 'string') return
    throw parsingError(`failed to parse [${name}]: expected text or object, but got ${tokenName(value)}`)
  }
  refuseUnknown(value, ['input', 'weight', 'contexts'], (key) =>
    illegalArgument(`unknown field name [${key}], must be one of [input, weight, contexts]`),
  )
  if (!readList(value.input ?? []).every((input) => typeof input === 'string'))
    throw illegalArgument('input must be a string or an array of strings')
  const weight = readNumber(value.weight ?? 0, 'weight')
  if (!Number.isInteger(weight) || weight < 0 || weight >= 2 ** 31)
    throw illegalArgument(
      `weight must be an integer in the interval [0..2147483647], but was [${value.weight}]`,
    )
}

function suggestedTexts(value: Json): Json[] {
  return isObject(value) ? readList(value.input ?? []) : [value]
}

function readContexts(value: Json, name: string): Json {
  return readList(value).map((context) => {
    const { type } = objectOf('name', 'type', 'path', 'precision').read(context, name) as JsonObject
    oneOf('category', 'geo').read(readString(type, 'type').toLowerCase(), 'type')
    return context
  })
}

const SUGGESTIONS = unindexedType(
  {
    analyzer: { read: readString, default: 'simple', shown: 'always' },
    search_analyzer: { read: readString, updatable: true },
    preserve_separators: { ...flag(true), shown: 'always' },
    preserve_position_increments: { ...flag(true), shown: 'always' },
    max_input_length: { read: readCount, default: 50, shown: 'always', updatable: true },
    max_input_len: { read: readCount, updatable: true },
    contexts: { read: readContexts },
  },
  { check: checkSuggestion, takesObjects: true, forMultiFields: suggestedTexts },
)

/** The analyzers that a definition names must exist, although they will never run. */
function checkingAnalyzers({ parameters, create }: FieldType): FieldType {
  return {
    parameters,
    create(spec) {
      const { analyzer, search_analyzer: searchAnalyzer } = spec.definition
      for (const name of [analyzer, searchAnalyzer]) if (name !== undefined) findAnalyzer(spec, name)
      return create(spec)
    },
  }
}

function checkHistogram(value: Json, { name }: UnindexedField): void {
  const histogram = objectOf('values', 'counts').read(value, name) as JsonObject
  const numbers = (key: string): number[] =>
    readList(histogram[key] ?? null).map((item) => readNumber(item, key))
  const [values, counts] = [numbers('values'), numbers('counts')]
  if (values.length !== counts.length)
    throw illegalArgument(
      `expected same length from [values] and [counts] but got [${values.length} != ${counts.length}]`,
    )
  if (values.some((each, at) => each < (values[at - 1] ?? each)))
    throw illegalArgument('[values] values must be in increasing order')
  if (counts.some((count) => count < 0)) throw illegalArgument('[counts] elements must be >= 0')
}

const METRIC: Parameter = { read: oneOf('min', 'max', 'sum', 'value_count').read }

function checkMetrics(value: Json, { name, definition }: UnindexedField): void {
  const metrics = (definition.metrics ?? []) as string[]
  const given = objectOf(...metrics).read(value, name) as JsonObject
  for (const metric of metrics) readNumber(given[metric], `${name}.${metric}`)
}

const TIME_SERIES_METRIC = { read: oneOf('gauge', 'histogram').read, nullable: true }

export const OTHER_UNINDEXED_TYPES = {
  completion: checkingAnalyzers(SUGGESTIONS),
  annotated_text: checkingAnalyzers(unindexedType(TEXT.parameters, SCALAR)),
  percolator: unindexedType({}, { check: (value, { name }) => readObject(value, name), takesObjects: true }),
  histogram: unindexedType(
    { ignore_malformed: INHERITED_FLAG, time_series_metric: TIME_SERIES_METRIC },
    { check: checkHistogram, takesObjects: true },
  ),
  aggregate_metric_double: unindexedType(
    {
      metrics: { read: (value, name) => readList(value).map((metric) => METRIC.read(metric, name)) },
      default_metric: METRIC,
      ignore_malformed: INHERITED_FLAG,
      time_series_metric: TIME_SERIES_METRIC,
    },
    { check: checkMetrics, takesObjects: true },
  ),
  murmur3: unindexedType({ store: flag(false) }, { check: textOf }),
  semantic_text: unindexedType(
    {
      inference_id: { read: readString },
      search_inference_id: { read: readString, updatable: true },
      model_settings: { read: readObject, updatable: true },
      chunking_settings: { read: readObject, updatable: true, nullable: true },
      index_options: { read: readObject, updatable: true },
    },
    { check: textOf },
  ),
}
