// `cross_fields`: each word is looked for in all fields, which share its document frequency. Otherwise a first
// name that is rare among last names would score highest where it is a last name.
import type { Field } from '../../../schema/fields/field.js'
import { type Clause, NONE, type TermClause } from '../../resolved/clause.js'
import type { Dictionary } from '../../resolved/dictionary.js'
import { bestOf, boosted, checkClauseCount } from '../clauses/compound.js'
import type { WeightedFields } from './field-list.js'
import type { WordClauses } from './token-clauses.js'

interface Candidate {
  readonly clause: TermClause
  readonly boost: number
}

/** `clausesIn` gives the clauses of one field by itself. */
export function blendedClauses(
  fields: WeightedFields,
  tieBreaker: number,
  clausesIn: (field: Field) => WordClauses,
  dictionary: Dictionary,
): WordClauses {
  const synonyms = (terms: readonly string[]): Clause => {
    checkClauseCount(fields.size * terms.length)
    const scored: Candidate[] = []
    const others: Clause[] = []
    for (const [field, boost] of fields) {
      for (const clause of terms.map(clausesIn(field).term)) {
        // Only a field with a column has a document frequency to share.
        if (clause.kind === 'term' && !field.computed) scored.push({ clause, boost })
        else others.push(boosted(clause, boost))
      }
    }
    const blended = bestOf(blend(scored, dictionary), tieBreaker)
    return bestOf(blended ? [...others, blended] : others, tieBreaker) ?? NONE
  }

  return {
    term: (term) => synonyms([term]),
    synonyms,
    phrase: (phrase) => {
      const phrases = Array.from(fields, ([field, boost]) => boosted(clausesIn(field).phrase(phrase), boost))
      return bestOf(phrases, tieBreaker) ?? NONE
    },
  }
}

/**
 * Gives each term the highest document frequency of all, plus 1 for each step down to a field where it is rarer.
 * So of two equal matches, the one in the field where the word is more usual wins.
 */
function blend(candidates: readonly Candidate[], dictionary: Dictionary): Clause[] {
  const found = candidates
    .map((candidate) => ({
      ...candidate,
      docFreq: dictionary.docFreq(candidate.clause.field, candidate.clause.term),
    }))
    .filter(({ docFreq }) => docFreq > 0)
    .map((candidate) => ({ ...candidate, ...dictionary.statistics(candidate.clause.field) }))
  const steps = [...new Set(found.map(({ docFreq }) => docFreq))].sort((a, b) => b - a)
  const fewestTokens = Math.min(...found.map(({ tokens }) => tokens))
  return found.map(({ clause, boost, docFreq, docs }) => {
    const blended = (steps[0] ?? 0) + steps.indexOf(docFreq)
    return boosted({ ...clause, docFreq: Math.min(blended, docs, fewestTokens) }, boost)
  })
}
