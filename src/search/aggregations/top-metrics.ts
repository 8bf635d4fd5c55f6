// Some fields of each bucket's first documents, read from the columns and not from the source.
import { illegalArgument, unsupported } from '../../common/errors.js'
import { doubleJson, roundToLong } from '../../common/java-numbers.js'
import { Decimal, type Json } from '../../common/json.js'
import { readInteger, readList, readObject } from '../../common/read.js'
import type { Value } from '../../common/values.js'
import type { AggregationParser } from '../../dsl/aggregations/aggregation.js'
import { multiValueMetric } from '../../dsl/aggregations/metrics/metric.js'
import { optionsOf, readSize, required } from '../../dsl/aggregations/options.js'
import { forIndex } from '../../dsl/aggregations/passes.js'
import { objectOf } from '../../dsl/aggregations/results.js'
import { type IndexSource, resolveSource } from '../../dsl/aggregations/values/resolve-source.js'
import { NUMERIC_TYPES, parseSource, TERM_TYPES } from '../../dsl/aggregations/values/source.js'
import type { KeyValue } from '../../dsl/resolved/sort-key.js'
import { fieldValues } from '../../dsl/scripts/field-values.js'
import { parseSort } from '../../dsl/sort/sort.js'
import type { ResolvedKey } from '../../dsl/sort/sort-spec.js'
import { readDocs } from '../../engine/plan/read-docs.js'
import { findTopDocuments, readDocuments, resolveKeys, type TopDocument } from './top-documents.js'

export const parseTopMetrics: AggregationParser = (body, context) => {
  const option = optionsOf('top_metrics', body, ['metrics', 'sort', 'size'])
  const readMetric = (json: Json) =>
    parseSource(optionsOf('metrics', readObject(json, 'metrics'), ['field', 'missing']), context)
  const metrics = required(
    option('metrics', (json) => readList(json).map(readMetric)),
    'metrics',
  )
  const sort = required(
    option('sort', (json) => parseSort(json, context)),
    'sort',
  )
  // Elasticsearch takes one key. More of them break its ties here.
  if (sort.length === 0 || (sort.length > 1 && context.strict))
    throw illegalArgument('[sort] must contain exactly one sort')
  const size = option('size', readSize(context.name)) ?? 1
  const names = metrics.map(({ field }) => field as string)
  return {
    buckets: 'none',
    resolve(scope) {
      scope.perIndex(({ settings }) =>
        checkSize(size, readInteger(settings.get('top_metrics_max_size') ?? 10, 'size')),
      )
      const keys = resolveKeys(sort, scope)
      const sources = metrics.map((metric) => resolveSource(metric, scope, TERM_TYPES))
      const isSortable = (name: string): boolean => {
        const type = sources[names.indexOf(name)]?.type
        if (type && !NUMERIC_TYPES.includes(type))
          throw unsupported(`an order by the text [${name}] of [top_metrics]`)
        return size === 1 && type !== undefined
      }
      return multiValueMetric(isSortable, function* (owners) {
        const lists = yield* findTopDocuments({ keys, size, trackScores: false }, owners, scope)
        const values = yield* readDocuments(lists.flat(), (index, documents) => {
          const docs = documents.map(({ doc }) => doc)
          const columns = sources.map(({ indices }) => {
            const source = forIndex(indices, index)
            const read = source.field && fieldValues(source.field, index.context)
            const found = read
              ? readDocs(index.columns.reader, read, docs, scope.nestedPath)
              : docs.map(() => [])
            return found.map((list) => oneValue(list, source))
          })
          return docs.map((_, at) => columns.map((column) => column[at]))
        })
        const show = (document: TopDocument): Json => ({
          sort: (keys[document.position] ?? []).map((key, at) => showKey(key, document.keys[at] ?? null)),
          metrics: objectOf(
            names.map((name, at) => [
              name,
              showValue(values.get(document)?.[at], sources[at]?.indices[document.position]),
            ]),
          ),
        })
        return (owner) => {
          const [first, ...later] = lists[owner] ?? []
          return {
            shape: 'metric',
            type: 'top_metrics',
            named: (name) =>
              names.includes(name)
                ? Number((first && values.get(first)?.[names.indexOf(name)]) ?? Number.NaN)
                : undefined,
            get json() {
              return { top: first ? [first, ...later].map(show) : [] }
            },
          }
        }
      })
    },
  }
}

function checkSize(size: number, limit: number): void {
  if (size <= limit) return
  throw illegalArgument(
    `[top_metrics.size] must not be more than [${limit}] but was [${size}]. This limit can be set by changing the [index.top_metrics_max_size] index level setting.`,
  )
}

/** Of several numbers it is the mean, and of several texts the first. */
function oneValue(
  stored: readonly Value[],
  { type, convert = (value) => value, missing }: IndexSource,
): Value | undefined {
  const values = stored.map((value) => convert(value))
  if (values.length < 2 || typeof values[0] === 'string') return values[0] ?? missing
  const mean = values.reduce((sum: number, value) => sum + Number(value), 0) / values.length
  return type === 'double' ? mean : roundToLong(mean)
}

function showValue(value: Value | undefined, source: IndexSource | undefined): Json {
  if (value === undefined || !source) return null
  return source.format.isRaw ? source.format.json(value) : source.format.text(value)
}

/** Unlike a hit's `sort`, this shows a date in the field's format, and a float with a double's digits. */
function showKey(key: ResolvedKey, value: KeyValue): Json {
  const shown = key.emit(value)
  if (shown instanceof Decimal) return doubleJson(Number(value))
  const isDate = key.reads?.field.dateUnit && !key.reads.ranks && key.storage === 'integer' && shown === value
  return isDate && value !== null ? (key.reads?.show(value) ?? null) : shown
}
