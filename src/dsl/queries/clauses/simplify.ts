import { isDeepStrictEqual } from 'node:util'
import type { Value } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'
import { ALL, type BoolClause, bool, type Clause, NONE, partsOf } from '../../resolved/clause.js'
import { bestOf, boosted } from './compound.js'

/** The plainest clause with the same matches and scores, which is what the planner can do most with. */
export function simplify(clause: Clause): Clause {
  return reduce(clause, true)
}

const asScored = (clause: Clause): Clause => reduce(clause, true)
const asFilter = (clause: Clause): Clause => reduce(clause, false)
const canMatch = (clause: Clause): boolean => clause.kind !== 'none'

const SCORES_ONE: readonly Clause['kind'][] = [
  'all',
  'none',
  'values',
  'ranges',
  'exists',
  'script',
  'constant',
]

/** Unless `scored`, only the matches must stay the same. */
function reduce(clause: Clause, scored: boolean): Clause {
  switch (clause.kind) {
    case 'bool':
      return reduceBool(clause, scored)
    case 'dis-max':
      if (!scored) return reduceBool(bool({ should: clause.clauses, minimumShould: 1 }), false)
      return bestOf(clause.clauses.map(asScored).filter(canMatch), clause.tieBreaker) ?? NONE
    case 'boost':
      return scored ? boosted(asScored(clause.clause), clause.boost) : asFilter(clause.clause)
    case 'constant': {
      const inner = asFilter(clause.clause)
      return !scored || SCORES_ONE.includes(inner.kind) ? inner : { kind: 'constant', clause: inner }
    }
    case 'nested': {
      const inner = reduce(clause.clause, scored && clause.scoreMode !== 'none')
      return canMatch(inner) ? { ...clause, clause: inner } : NONE
    }
    case 'function-score': {
      if (!scored && clause.minScore === undefined) return asFilter(clause.clause)
      const inner = asScored(clause.clause)
      return canMatch(inner) ? { ...clause, clause: inner, filters: clause.filters.map(asFilter) } : NONE
    }
    case 'term':
      return scored ? clause : { kind: 'values', field: clause.field, values: [clause.term] }
    case 'synonym': {
      if (scored) return clause
      const should = clause.fields.map(
        ({ field }): Clause => ({ kind: 'values', field, values: [...new Set(clause.terms)] }),
      )
      return reduceBool(bool({ should, minimumShould: 1 }), false)
    }
    case 'all':
    case 'none':
    case 'values':
    case 'ranges':
    case 'exists':
    case 'phrase':
    case 'script':
    case 'listed':
    case 'slice':
    case 'docs-before':
      return clause
  }
}

function reduceBool(clause: BoolClause, scored: boolean): Clause {
  const { minimumShould } = clause
  const must = scored ? mergeTerms(clause.must.map(asScored)) : []
  const filter = (scored ? clause.filter : [...clause.must, ...clause.filter])
    .map(asFilter)
    .filter((one) => one.kind !== 'all')
  const excluded = clause.mustNot.map(asFilter).filter(canMatch)
  const should = reduceShould(clause, scored)

  const required = [...must, ...filter]
  const impossible = !required.every(canMatch) || excluded.some((one) => excludesAll(one, filter))
  if (impossible || minimumShould > should.length) return NONE

  const mustNot = mergeValues(excluded)
  if (required.length + should.length <= 1 && mustNot.length === 0) {
    const only = required[0] ?? should[0]
    if (!only && !scored) return ALL
    if (only && (must.length === 1 || minimumShould === 1 || !scored)) return only
  }
  return bool({
    must: widenRanges(must),
    filter: widenRanges(filter),
    should: widenRanges(should),
    mustNot: widenRanges(mustNot),
    minimumShould,
  })
}

function excludesAll(excluded: Clause, filter: readonly Clause[]): boolean {
  if (!('field' in excluded)) return excluded.kind === 'all'
  return filter.some((one) => 'field' in one && one.field === excluded.field && isSame(one, excluded))
}

function isSame(a: Clause, b: Clause): boolean {
  if (a.kind === 'values' && b.kind === 'values')
    return (
      a.values.length === b.values.length && a.values.every((value, at) => Object.is(value, b.values[at]))
    )
  return a.kind === b.kind && isDeepStrictEqual(a, b)
}

const MANY_CLAUSES = 64

/**
 * Among many clauses, gives each geo or pattern clause one range that covers all of its ascending ranges,
 * because their bounds would exceed SQLite's limit on variables. The matches stay the same: such a
 * clause's `accepts` decides them, and its ranges only narrow the search.
 */
function widenRanges(clauses: Clause[]): Clause[] {
  if (clauses.length <= MANY_CLAUSES) return clauses
  return clauses.map((clause) => {
    if (clause.kind !== 'ranges' || !clause.accepts) return clause
    return { ...clause, ranges: [{ from: clause.ranges[0]?.from, to: clause.ranges.at(-1)?.to }] }
  })
}

function reduceShould({ should, minimumShould }: BoolClause, scored: boolean): Clause[] {
  if (should.length === 0 || (!scored && minimumShould === 0)) return []
  const options = should.map((one) => reduce(one, scored)).filter(canMatch)
  if (minimumShould > 1) return options
  // Lucene flattens these too, which shows in the rounding of the sum.
  const flat = options.flatMap((one) => (isDisjunction(one) ? one.should : one))
  return scored ? mergeTerms(flat) : mergeValues(flat)
}

function isDisjunction(clause: Clause): clause is BoolClause {
  return (
    clause.kind === 'bool' && clause.minimumShould === 1 && partsOf(clause).length === clause.should.length
  )
}

/**
 * Clauses whose scores add up, with the repeats of each term or phrase as one under the sum of their boosts. Lucene
 * does this even where two fuzzy words gave the term different document frequencies, and keeps only one of them.
 */
function mergeTerms(clauses: Clause[]): Clause[] {
  if (clauses.length === 0) return clauses
  const merged: { clause: Clause; boost: number }[] = []
  const byTerm = new Map<string, { boost: number }>()
  for (const part of clauses) {
    const { clause, boost } = part.kind === 'boost' ? part : { clause: part, boost: 1 }
    const key = identityOf(clause)
    const first = key === undefined ? undefined : byTerm.get(key)
    if (first) {
      first.boost += boost
      continue
    }
    const entry = { clause, boost }
    merged.push(entry)
    if (key !== undefined) byTerm.set(key, entry)
  }
  return merged.map(({ clause, boost }) => boosted(clause, Math.fround(boost)))
}

/** A text that is equal for the clauses that Lucene takes for one. */
function identityOf(clause: Clause): string | undefined {
  if (clause.kind === 'term') return `${clause.field.name}\0${clause.term}`
  if (clause.kind === 'phrase')
    return JSON.stringify([clause.field.name, clause.slots, clause.slop, clause.isGraph])
  if (clause.kind !== 'synonym') return undefined
  return JSON.stringify([
    clause.fields.map(({ field, weight }) => [field.name, weight]),
    clause.terms.toSorted(),
  ])
}

/** Alternatives, with all the exact values of each field in one clause. */
function mergeValues(alternatives: Clause[]): Clause[] {
  if (alternatives.length < 2) return alternatives
  const others: Clause[] = []
  const byField = new Map<Field, Set<Value>>()
  for (const clause of alternatives) {
    // A set cannot tell -0 from 0.
    if (clause.kind !== 'values' || clause.values.some((value) => Object.is(value, -0))) {
      others.push(clause)
      continue
    }
    const values = byField.get(clause.field) ?? new Set()
    for (const value of clause.values) values.add(value)
    byField.set(clause.field, values)
  }
  return [
    ...Array.from(byField, ([field, values]): Clause => ({ kind: 'values', field, values: [...values] })),
    ...others,
  ]
}
