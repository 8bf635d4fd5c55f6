// Elasticsearch estimates percentiles once a bucket has a few thousand values. This keeps and sorts them all.
import { illegalArgument } from '../../../common/errors.js'
import { doubleJson, doubleText } from '../../../common/java-numbers.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { readBoolean, readInteger, readList, readNumber, readObject } from '../../../common/read.js'
import type { AggregationParser, Passes } from '../aggregation.js'
import type { Budget } from '../budget.js'
import { optionsOf, readWord } from '../options.js'
import type { MetricResult } from '../results.js'
import { asString, type ValueFormat } from '../values/format.js'
import { resolveSource, type Source } from '../values/resolve-source.js'
import { NUMERIC_TYPES, parseSource, SOURCE_OPTIONS } from '../values/source.js'
import { multiValueMetric, reading } from './metric.js'

const DEFAULT_PERCENTS = [1, 5, 25, 50, 75, 95, 99]

/** About what one percentile takes in a response. */
const VALUE_BYTES = 150

export const parsePercentiles: AggregationParser = (body, context) => {
  const option = optionsOf('percentiles', body, [...SOURCE_OPTIONS, 'percents', 'keyed', 'tdigest', 'hdr'])
  const spec = parseSource(option, context)
  const percents = option('percents', (json) => readPercents(json, context.name)) ?? DEFAULT_PERCENTS
  const keyed = option('keyed', readBoolean) ?? true
  const isDigest = option('tdigest', readDigestOptions) ?? false
  const isHdr = option('hdr', readHdrOptions) ?? false
  if (isDigest && isHdr) throw illegalArgument('Only one percentiles method should be declared.')
  const percentile = isHdr ? nearestRank : interpolated
  return {
    buckets: 'none',
    resolve(scope) {
      const source = resolveSource(spec, scope, NUMERIC_TYPES)
      return multiValueMetric(
        (name) => percents.includes(Number(name)),
        function* (owners) {
          scope.budget.reserve(owners * percents.length * VALUE_BYTES)
          const valuesOf = yield* sortedValues(source, owners, scope.budget)
          return (owner): MetricResult => {
            const values = valuesOf(owner)
            const at = (percent: number): number =>
              values.length > 0 ? percentile(values, percent) : Number.NaN
            return {
              shape: 'metric',
              type: isHdr ? 'hdr_percentiles' : 'tdigest_percentiles',
              named: (name) => (Number(name) >= 0 && Number(name) <= 100 ? at(Number(name)) : undefined),
              get json() {
                return { values: (keyed ? keyedJson : listJson)(percents, at, source.format) }
              },
            }
          }
        },
      )
    },
  }
}

function readPercents(json: Json, name: string): number[] {
  const percents = readList(json).map((item) => readNumber(item, 'percents'))
  if (percents.length === 0) throw illegalArgument(`[percents] must not be empty: [${name}]`)
  percents.sort((a, b) => a - b)
  percents.forEach((percent, at) => {
    const text = doubleText(percent)
    if (!(percent >= 0 && percent <= 100))
      throw illegalArgument(`percent must be in [0,100], got [${text}]: [${name}]`)
    if (percent === percents[at - 1])
      throw illegalArgument(`percent [${text}] has been specified twice: [${name}]`)
  })
  return percents
}

function readDigestOptions(json: Json, name: string): true {
  const option = optionsOf(name, readObject(json, name), ['compression', 'execution_hint'])
  if ((option('compression', readNumber) ?? 0) < 0)
    throw illegalArgument('[compression] must be greater than or equal to 0')
  option('execution_hint', readWord('default', 'high_accuracy'))
  return true
}

function readHdrOptions(json: Json, name: string): true {
  const digits = 'number_of_significant_value_digits'
  const count = optionsOf(name, readObject(json, name), [digits])(digits, readInteger) ?? 3
  if (count < 0 || count > 5)
    throw illegalArgument('[numberOfSignificantValueDigits] must be between 0 and 5')
  return true
}

/** Counts each owner's values in one pass, and puts them in their places of one array in the next. */
function* sortedValues(
  source: Source,
  owners: number,
  budget: Budget,
): Passes<(owner: number) => Float64Array> {
  const starts = budget.numbers(owners + 1)
  yield reading(source, (reader, batch) => {
    for (const place of reader.places(batch)) (starts[(batch.owners[place] as number) + 1] as number)++
  })
  for (let owner = 0; owner < owners; owner++) (starts[owner + 1] as number) += starts[owner] as number
  const all = budget.numbers(starts[owners] as number)
  const ends = starts.slice()
  yield reading(source, (reader, batch) => {
    const { places, values } = reader.numbers(batch)
    for (let at = 0; at < values.length; at++)
      all[(ends[batch.owners[places[at] as number] as number] as number)++] = values[at] as number
  })
  return (owner) => all.subarray(starts[owner], ends[owner]).sort()
}

/** Between the two nearest values, as a t-digest gives it while it holds every value. */
function interpolated(values: Float64Array, percent: number): number {
  const rank = (percent / 100) * (values.length - 1)
  const below = values[Math.floor(rank)] as number
  return Number.isInteger(rank) ? below : below + (rank % 1) * ((values[Math.ceil(rank)] as number) - below)
}

/** The least value that this share of the values does not exceed, which an HDR histogram approximates. */
function nearestRank(values: Float64Array, percent: number): number {
  return values[Math.max(0, Math.ceil((percent * values.length) / 100) - 1)] as number
}

function valueJson(value: number, format: ValueFormat): [Json, string | undefined] {
  return Number.isNaN(value) ? [null, undefined] : [doubleJson(value), asString(format, value)]
}

function keyedJson(percents: readonly number[], at: (percent: number) => number, format: ValueFormat): Json {
  const json: JsonObject = {}
  for (const percent of percents) {
    const key = doubleText(percent)
    ;[json[key], json[`${key}_as_string`]] = valueJson(at(percent), format)
  }
  return json
}

function listJson(percents: readonly number[], at: (percent: number) => number, format: ValueFormat): Json {
  return percents.map((percent) => {
    const [value, text] = valueJson(at(percent), format)
    return { key: doubleJson(percent), value, value_as_string: text }
  })
}
