// The `sources` of `composite`. Each gives a row some values, and a key has one value of every source.
import { illegalArgument, parsingError } from '../../../common/errors.js'
import { castToLong } from '../../../common/java-numbers.js'
import { entriesOf, isNumber, type Json, type JsonObject } from '../../../common/json.js'
import { readBoolean, readObject } from '../../../common/read.js'
import { compareValues, type Value } from '../../../common/values.js'
import type { ParseContext } from '../../resolved/context.js'
import type { AggregationScope, Batch } from '../aggregation.js'
import { type Options, optionsOf, readWord } from '../options.js'
import type { Entries } from '../values/codes.js'
import { DOUBLE_FORMAT, KEYWORD_FORMAT, LONG_FORMAT, type ValueFormat } from '../values/format.js'
import type { SourceReader } from '../values/reader.js'
import { resolveKeySource, resolveSource, type Source } from '../values/resolve-source.js'
import { DATE_TYPES, NUMERIC_TYPES, parseSource, type SourceSpec, TERM_TYPES } from '../values/source.js'
import { INTERVAL_OPTIONS, parseIntervals, startOf } from './date-intervals.js'
import { parseGridBounds } from './geo-grid.js'
import { parseTiles } from './geotile-grid.js'
import { readInterval } from './histogram.js'

/** A source's values in the indices of a search. */
export interface KeyValues {
  readonly source: Source
  readonly format: ValueFormat
  /** Equal values of one row follow each other. */
  read(reader: SourceReader, batch: Batch): Entries<ArrayLike<Value>>
}

export interface CompositeSource {
  readonly name: string
  /** Whether a row without a value has the key `null`, or else no key. */
  readonly hasNullKey: boolean
  compare(a: Value | null, b: Value | null): number
  resolve(scope: AggregationScope): KeyValues
}

interface SourceKind {
  readonly options: readonly string[]
  parse(option: Options, spec: SourceSpec, name: string): CompositeSource['resolve']
}

const KINDS: ReadonlyMap<string, SourceKind> = new Map([
  ['terms', { options: [], parse: parseTermsSource }],
  ['histogram', { options: ['interval'], parse: parseHistogramSource }],
  ['date_histogram', { options: [...INTERVAL_OPTIONS, 'format'], parse: parseDateSource }],
  ['geotile_grid', { options: ['precision', 'bounds'], parse: parseTileSource }],
])

const OPTIONS = ['field', 'script', 'value_type', 'order', 'missing_bucket', 'missing_order']

/** Reads `{NAME: {KIND: OPTIONS}}`. */
export function parseCompositeSource(json: Json, context: ParseContext): CompositeSource {
  const [name, definition] = onlyMember(readObject(json, 'sources'))
  const [type, body] = onlyMember(definition)
  const kind = KINDS.get(type)
  if (!kind) throw parsingError(`invalid source type: ${type}`)
  const option = optionsOf(type, body, [...OPTIONS, ...kind.options])
  const direction = option('order', readWord('asc', 'desc')) === 'desc' ? -1 : 1
  const hasNullKey = option('missing_bucket', readBoolean) ?? false
  const missingOrder = option('missing_order', readWord('first', 'last', 'default')) ?? 'default'
  if (!hasNullKey && missingOrder !== 'default')
    throw illegalArgument('missingOrder can only be set if missingBucket is true')
  // By default `null` is the lowest key.
  const nullSide = { first: -1, last: 1, default: -direction }[missingOrder]
  return {
    name,
    hasNullKey,
    compare: (a, b) =>
      a === null || b === null
        ? nullSide * (Number(a === null) - Number(b === null))
        : direction * compareValues(a, b),
    resolve: kind.parse(option, parseSource(option, context), name),
  }
}

function onlyMember(object: JsonObject): [string, JsonObject] {
  const [first, second] = entriesOf(object)
  if (!first || second)
    throw parsingError('each of [sources] must be an object with one name, which holds one kind of source')
  return [first[0], readObject(first[1], first[0])]
}

/** Reads a source's part of `after`. */
export function readAfterValue(json: Json, { source, format }: KeyValues): Value {
  if (typeof json !== 'string' && typeof json !== 'boolean' && !isNumber(json))
    throw illegalArgument('expected a single value')
  const isText = source.type === 'keyword' || source.type === 'ip'
  const isMapped = source.indices.some(({ field, compute }) => field ?? compute)
  if (isText && isMapped && typeof json !== 'string')
    throw illegalArgument(`invalid value, expected string, got [${json}]`)
  return source.type === 'boolean' && isNumber(json) ? Number(json) : format.parse(String(json))
}

function parseTermsSource(_: Options, spec: SourceSpec): CompositeSource['resolve'] {
  return (scope) => {
    const source = resolveKeySource(spec, scope, TERM_TYPES)
    const format = source.type === 'date' ? LONG_FORMAT : source.format
    return { source, format, read: (reader, batch) => reader.values(batch) }
  }
}

function rounding(round: (value: number) => Value): KeyValues['read'] {
  return (reader, batch) => {
    const entries = reader.numbers(batch)
    return { ...entries, values: Array.from(entries.values, (value) => round(value)) }
  }
}

function parseHistogramSource(option: Options, spec: SourceSpec, name: string): CompositeSource['resolve'] {
  const interval = readInterval(option, name)
  const read = rounding((value) => Math.floor(value / interval) * interval + 0)
  return (scope) => ({ source: resolveSource(spec, scope, NUMERIC_TYPES), format: DOUBLE_FORMAT, read })
}

function parseDateSource(option: Options, spec: SourceSpec): CompositeSource['resolve'] {
  const intervals = parseIntervals(option, spec.zone)
  const read = rounding((value) => castToLong(startOf(intervals.rounding, value)))
  return (scope) => {
    const source = resolveSource(spec, scope, DATE_TYPES)
    return { source, format: spec.format === undefined ? LONG_FORMAT : source.format, read }
  }
}

/** A tile's key is its column and its row as digits of one length, which order as Elasticsearch's codes do. */
function parseTileSource(option: Options, spec: SourceSpec): CompositeSource['resolve'] {
  const grid = parseTiles(option)
  const overlaps = parseGridBounds(option, grid)
  const keyOf = (...cell: (number | string)[]): string =>
    cell.map((part) => String(part).padStart(9, '0')).join('/')
  const text = (key: Value): string => grid.name(...(String(key).split('/').map(Number) as [number, number]))
  const parse = (name: string): Value => {
    const [, column, row] = /^\d+\/(\d{1,9})\/(\d{1,9})$/.exec(name) ?? []
    if (column && row) return keyOf(column, row)
    throw illegalArgument(
      `Invalid geotile_grid hash string of ${name}. Must be three integers in a form "zoom/x/y".`,
    )
  }
  const read: KeyValues['read'] = (reader, batch) => {
    const { places, values, repeats } = reader.points(batch)
    const tiles = Array.from(places).flatMap((place, at) => {
      const cell = [grid.column(values.lons[at] as number), grid.row(values.lats[at] as number)] as const
      return overlaps(...cell) ? [{ place, key: keyOf(...cell) }] : []
    })
    if (repeats) tiles.sort((a, b) => a.place - b.place || compareValues(a.key, b.key))
    return {
      places: Int32Array.from(tiles, ({ place }) => place),
      values: tiles.map(({ key }) => key),
      repeats,
    }
  }
  return (scope) => ({
    source: resolveSource(spec, scope, ['geo_point']),
    format: { ...KEYWORD_FORMAT, json: text, text, parse },
    read,
  })
}
