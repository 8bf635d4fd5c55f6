// `--facet FIELD`: chooses an aggregation by the field's type, and reads its buckets back as rows.
import { isObject, type Json, type JsonObject } from '../common/json.js'
import { nearestName } from '../common/nearest.js'
import { readList, readNumber, readObject } from '../common/read.js'
import { CliError } from './failure.js'
import { fieldByHeading, isContainer, type ListedField } from './field-list.js'
import type { Searcher } from './searcher.js'

export interface Facet {
  /** The field as the flag names it. */
  readonly name: string
  /** What it adds to the search's `aggs`. */
  readonly aggs: JsonObject
  /** Reads the response's `aggregations`. */
  rows(aggregations: Json | undefined): FacetRow[]
}

export interface FacetRow {
  readonly label: string
  readonly count: number
  /** Whether it stands for what has no row of its own, and so gets no bar. */
  readonly isRest?: boolean
}

/** How a field's values become buckets, and how each is labelled. */
interface Bucketing {
  readonly kind: JsonObject
  label(bucket: JsonObject, answer: JsonObject): string
}

const MOST_BUCKETS = 12

const WHOLE_TYPES = ['long', 'integer', 'short', 'byte', 'unsigned_long', 'token_count']
const FRACTION_TYPES = ['double', 'float', 'half_float', 'scaled_float']

/** Adds the facets' aggregations to those that the body has. */
export async function addFacets(
  params: JsonObject,
  names: readonly string[],
  searcher: Searcher,
): Promise<Facet[]> {
  const facets: Facet[] = []
  const key = params.aggregations === undefined ? 'aggs' : 'aggregations'
  for (const name of new Set(names)) {
    const facet = await planFacet(name, params, searcher)
    const given = readObject(params[key] ?? {}, key)
    const taken = Object.keys(facet.aggs).find((other) => Object.hasOwn(given, other))
    if (taken)
      throw new CliError(`--facet ${name} needs the name [${taken}], which an aggregation of the body has`)
    params[key] = { ...given, ...facet.aggs }
    facets.push(facet)
  }
  return facets
}

/** `params` is the search, whose matches decide the interval of a histogram. */
async function planFacet(name: string, params: JsonObject, searcher: Searcher): Promise<Facet> {
  const mapped = await searcher.fields()
  const fields = [...unlistedFields(name, params, mapped), ...mapped]
  const field = fieldToCount(await fieldByHeading(name, () => searcher.fields()), fields)
  const path = field.nestedPath
  const key = name.replace(/[[\]>]/g, '_')
  const request = (kind: JsonObject): JsonObject => ({
    [key]: path ? { nested: { path }, aggs: { objects: kind } } : kind,
  })
  const answerIn = (aggregations: Json | undefined): JsonObject =>
    inside(aggregations, key, ...(path ? ['objects'] : []))

  let bucketing = field.type === 'date' || field.type === 'date_nanos' ? byDates(field) : byTerms(field)
  if (WHOLE_TYPES.includes(field.type) || FRACTION_TYPES.includes(field.type)) {
    const { query, runtime_mappings, min_score, timeout } = params
    const aggs = request({ stats: { field: field.name } })
    const response = await searcher.search({ query, runtime_mappings, min_score, timeout, size: 0, aggs })
    bucketing = byNumbers(field, answerIn(response.aggregations))
  }
  const { kind, label } = bucketing
  // In a nested field, a value counts once for each document that has it.
  const aggs = path
    ? request({ ...kind, aggs: { documents: { reverse_nested: {} } } })
    : { ...request(kind), [`${key} missing`]: { missing: { field: field.name } } }
  return { name, aggs, rows: (found) => rowsOf(answerIn(found), inside(found, `${key} missing`), label) }
}

/** The field of this name that can be counted although no mapping lists it, if there is one. */
function unlistedFields(name: string, params: JsonObject, mapped: readonly ListedField[]): ListedField[] {
  const isKey = mapped.some((field) => field.type === 'flattened' && name.startsWith(`${field.name}.`))
  const type = isKey || name === '_index' ? 'keyword' : inside(params, 'runtime_mappings', name).type
  return typeof type === 'string'
    ? [{ name, type, options: {}, nestedPath: undefined, parent: undefined }]
    : []
}

/** A `text` field is counted by its keyword sub-field. */
function fieldToCount(name: string, fields: readonly ListedField[]): ListedField {
  const field = fields.find((other) => other.name === name)
  if (!field) {
    const nearest = nearestName(
      name,
      fields.map((other) => other.name),
    )
    throw new CliError(`--facet: there is no field [${name}]`, nearest && `did you mean ${nearest}?`)
  }
  if (isContainer(field))
    throw new CliError(`--facet: [${name}] is an object`, 'name one of the fields in it')
  const target =
    field.type === 'alias' ? fields.find((other) => other.name === field.options.path) : undefined
  const keyword =
    field.type === 'text'
      ? fields.find((other) => other.type === 'keyword' && other.parent === name)
      : undefined
  return target ?? keyword ?? field
}

function byTerms({ name }: Pick<ListedField, 'name'>): Bucketing {
  return {
    kind: { terms: { field: name } },
    label: (bucket) => String(bucket.key_as_string ?? bucket.key) || '""',
  }
}

/** How much of an ISO date a bucket of each unit needs. */
const DATE_LENGTHS: Readonly<Record<string, number>> = { y: 4, M: 7, d: 10, h: 16, m: 16, s: 19 }

function byDates({ name }: ListedField): Bucketing {
  return {
    kind: { auto_date_histogram: { field: name, buckets: MOST_BUCKETS, format: 'uuuu-MM-dd HH:mm:ss' } },
    label(bucket, { interval }) {
      const [, multiple, unit = 's'] = /(\d+)(.)/.exec(String(interval)) ?? []
      const text = String(bucket.key_as_string)
      const start = text.slice(0, text.length - 19 + (DATE_LENGTHS[unit] ?? 19))
      return multiple === '1' ? start : `from ${start}`
    },
  }
}

/**
 * Equal ranges of 1, 2 or 5 times a power of ten. They are listed one by one, because `histogram` divides in
 * binary, and so counts 0.7 below an edge of 0.7.
 */
function byNumbers({ name, type }: ListedField, stats: JsonObject): Bucketing {
  const [min, max] = [readNumber(stats.min ?? 0, 'min'), readNumber(stats.max ?? 0, 'max')]
  const isWhole = WHOLE_TYPES.includes(type)
  const step = (max / 2 - min / 2) / ((MOST_BUCKETS - 1) / 2)
  // A float's last digits are noise, and an edge has no more than 15.
  const least = Math.max(step, Math.abs(max) * (isWhole ? 1e-14 : 1e-6), isWhole ? 1 : 1e-300)
  if (step === 0) return byTerms({ name })
  const power = 10 ** Math.floor(Math.log10(least))
  const interval = ([1, 2, 5].find((size) => size * power >= least) ?? 10) * power
  const edge = (at: number): number => Number((at * interval).toPrecision(15))
  const ranges: JsonObject[] = []
  for (let at = Math.floor(min / interval) - 1; edge(at) <= max + interval / 100; at++) {
    const [from, to] = [edge(at), edge(at + 1)]
    const key = !isWhole ? `${from} to <${to}` : interval === 1 ? String(from) : `${from} to ${to - 1}`
    ranges.push({ key, from: Number.isFinite(from) ? from : null, to: Number.isFinite(to) ? to : null })
  }
  return { kind: { range: { field: name, ranges } }, label: (bucket) => String(bucket.key) }
}

function rowsOf(values: JsonObject, missing: JsonObject, label: Bucketing['label']): FacetRow[] {
  const countOf = (bucket: JsonObject): number =>
    Number((isObject(bucket.documents) ? bucket.documents : bucket).doc_count)
  const rest = [
    { label: '(other)', count: Number(values.sum_other_doc_count ?? 0), isRest: true },
    { label: '(missing)', count: Number(missing.doc_count ?? 0), isRest: true },
  ]
  const buckets = readList(values.buckets ?? []).map((bucket) => readObject(bucket, 'bucket'))
  const rows = buckets.map((bucket) => ({ label: label(bucket, values), count: countOf(bucket) }))
  // The ranges reach a little beyond the values, in case rounding moves one across an edge.
  const filled = rows.slice(
    rows.findIndex(({ count }) => count > 0),
    rows.findLastIndex(({ count }) => count > 0) + 1,
  )
  return [...filled, ...rest.filter(({ count }) => count > 0)]
}

/** The object at a path, or an empty one where a search that timed out has none. */
function inside(json: Json | undefined, ...path: string[]): JsonObject {
  const [name, ...rest] = path
  if (!isObject(json)) return {}
  return name === undefined ? json : inside(json[name], ...rest)
}
