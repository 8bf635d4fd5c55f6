// The clauses that look for values as they are given, without analysis.
import { illegalArgument } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
import { compareValues, onlyValue, type Range, type Value } from '../../../common/values.js'
import { matchesPattern } from '../../../common/wildcards.js'
import type { Field, RangeRequest, ValueMatch } from '../../../schema/fields/field.js'
import { ALL, type Clause, NONE } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { anyOf, checkClauseCount } from './compound.js'
import { featureClause } from './feature.js'

export function termClause(field: Field, value: Json, context: ResolveContext): Clause {
  if (field.type === 'rank_features') return namedFeatureClause(field, value, context)
  const clause = termsClause(field, [value], context)
  const term = clause.kind === 'values' ? clause.values[0] : undefined
  return term !== undefined && field.scoresTerms ? { kind: 'term', field, term } : clause
}

export function termsClause(field: Field, terms: readonly Json[], context: ResolveContext): Clause {
  if (field.name === '_index') {
    const isListed = (name: string): boolean => terms.some((term) => matchesPattern(String(term), name))
    return context.indexNames().some(isListed) ? ALL : NONE
  }
  if (field.type === 'rank_features') {
    checkClauseCount(terms.length)
    return { kind: 'constant', clause: anyOf(terms.map((term) => namedFeatureClause(field, term, context))) }
  }
  field.assertSearchable()
  const values: Value[] = []
  const ranges: Range[] = []
  const tested: Clause[] = []
  for (const term of terms) {
    const range = field.termRange(term, context.now)
    if (!range) continue
    const value = onlyValue(range)
    if (range.accepts) tested.push(matchClause(field, range))
    else if (value === undefined) ranges.push(range)
    else values.push(value)
  }
  checkClauseCount(ranges.length + tested.length)
  if (tested.length > 0) return anyOf(tested)
  const exact: Clause = values.length > 0 ? { kind: 'values', field, values: distinct(values) } : NONE
  if (ranges.length === 0) return exact
  const spans: Clause = { kind: 'ranges', field, ranges }
  return values.length === 0 ? spans : anyOf([exact, spans])
}

/** A term of a `rank_features` field is the name of a feature, and scores the feature's value. */
function namedFeatureClause(field: Field, name: Json, context: ResolveContext): Clause {
  const feature = context.mapping.field(`${field.name}.${readString(name, 'value')}`)
  return feature ? featureClause(feature, Number, context) : NONE
}

function distinct(values: Value[]): Value[] {
  if (values.length === 1) return values
  return values.sort(compareValues).filter((value, at) => !Object.is(value, values[at - 1]))
}

export function rangeClause(field: Field, request: RangeRequest): Clause {
  if (field.name === '_index')
    throw illegalArgument('Field [_index] of type [_index] does not support range queries')
  field.assertSearchable()
  const range = field.range(request)
  return range ? matchClause(field, range) : NONE
}

function matchClause(field: Field, { from, to, accepts }: ValueMatch): Clause {
  return { kind: 'ranges', field, ranges: [{ from, to }], accepts }
}

const ALWAYS_THERE = ['_id', '_index', '_seq_no', '_version']

/** `name` is a field, a pattern, or an object that any field inside stands for. */
export function existsClause(name: string, { mapping }: ResolveContext): Clause {
  const named = mapping.fieldNames(name)
  const names = named.length > 0 ? named : mapping.fieldNames(`${name}.*`)
  if (names.some((one) => ALWAYS_THERE.includes(one))) return ALL
  const clauses: Clause[] = []
  // A field and its alias are one.
  for (const field of new Set(names.map((one) => mapping.field(one))))
    if (field) clauses.push({ kind: 'exists', field })
  return clauses.length === 1 ? { kind: 'constant', clause: clauses[0] as Clause } : anyOf(clauses)
}
