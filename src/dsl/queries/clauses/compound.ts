// Builds clauses in the shape that Lucene's queries have. That shape decides what `minimum_should_match`
// counts, so nothing is unwrapped until `simplify`.
import { SortliteError } from '../../../common/errors.js'
import { LIMITS } from '../../../common/limits.js'
import { type BoolClause, bool, type Clause, partsOf } from '../../resolved/clause.js'

type Occurrences = Partial<Pick<BoolClause, 'must' | 'filter' | 'should' | 'mustNot'>>

/** Where nothing else is required, one `should` is. */
export function booleanClause({ must, filter, should, mustNot }: Occurrences): BoolClause {
  const required = must?.length || filter?.length
  return bool({ must, filter, should, mustNot, minimumShould: should?.length && !required ? 1 : 0 })
}

export function joined(clauses: readonly Clause[], operator: 'and' | 'or'): BoolClause {
  return booleanClause(operator === 'and' ? { must: clauses } : { should: clauses })
}

/** `undefined` where there is nothing to choose from. */
export function bestOf(clauses: readonly Clause[], tieBreaker: number): Clause | undefined {
  return clauses.length > 1 ? { kind: 'dis-max', clauses, tieBreaker } : clauses[0]
}

/**
 * The clause under a boost. Lucene hands a boost down to the leaves, which comes to multiplying the score,
 * except at a `function_score`: there it reaches only the inner query. So it is moved down to any of those.
 */
export function boosted(clause: Clause, boost: number): Clause {
  if (boost === 1 || clause.kind === 'none') return clause
  const inside = (parts: readonly Clause[]): Clause[] => parts.map((part) => boosted(part, boost))
  if (hasBoostBarrier(clause)) {
    if (clause.kind === 'bool') return { ...clause, must: inside(clause.must), should: inside(clause.should) }
    if (clause.kind === 'dis-max') return { ...clause, clauses: inside(clause.clauses) }
    if ('clause' in clause) return { ...clause, clause: boosted(clause.clause, boost) }
  }
  return { kind: 'boost', clause, boost }
}

/** Whether a boost around the clause would reach a `function_score`, which does not multiply by it. */
function hasBoostBarrier(clause: Clause): boolean {
  if (clause.kind === 'function-score') return clause.boostsInner === true
  if (clause.kind === 'bool') return clause.must.some(hasBoostBarrier) || clause.should.some(hasBoostBarrier)
  return clause.kind !== 'constant' && partsOf(clause).some(hasBoostBarrier)
}

/**
 * Hides the shape of a clause that is one query to Lucene, such as a fuzzy word, from `minimum_should_match`
 * and from a query string's operators. `simplify` removes the wrapper.
 */
export const sealed = (clause: Clause): Clause => ({ kind: 'boost', clause, boost: 1 })

/** Drops the matches that score less than `minScore`. The score that counts includes any boost around it. */
export function withMinScore(clause: Clause, minScore: number | undefined): Clause {
  if (minScore === undefined) return clause
  return { kind: 'function-score', clause, filters: [], minScore, boostsInner: true }
}

/** Matches where any of the clauses does, and scores 1. */
export function anyOf(clauses: readonly Clause[]): Clause {
  return { kind: 'constant', clause: bool({ should: clauses, minimumShould: 1 }) }
}

/** Counts clauses as they are made, so that a query that is too large stops before it fills the memory. */
export class ClauseBudget {
  #spent = 0

  spend<T extends Clause | undefined>(clause: T): T {
    if (clause) this.#spent += countLeaves(clause)
    checkClauseCount(this.#spent)
    return clause
  }
}

export function checkClauseCount(count: number): void {
  if (count > LIMITS.queryClauses)
    throw new SortliteError('too_many_clauses', `maxClauseCount is set to ${LIMITS.queryClauses}`)
}

function countLeaves(clause: Clause): number {
  if (clause.kind === 'phrase') return clause.slots.length
  if (clause.kind === 'synonym') return clause.fields.length * clause.terms.length
  const parts = partsOf(clause)
  if (parts.length === 0 && clause.kind !== 'bool') return 1
  return parts.reduce((count, part) => count + countLeaves(part), 0)
}
