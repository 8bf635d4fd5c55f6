// Lucene's rewrite methods: how a query that stands for many terms chooses among them, and scores them.
import { checkDeadline } from '../../../common/deadline.js'
import { illegalArgument, numberFormatError } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { LIMITS } from '../../../common/limits.js'
import { optional, readString } from '../../../common/read.js'
import type { Field } from '../../../schema/fields/field.js'
import { type Clause, NONE } from '../../resolved/clause.js'
import type { Dictionary } from '../../resolved/dictionary.js'
import { boosted, checkClauseCount, joined, sealed } from '../clauses/compound.js'

export interface Rewrite {
  /**
   * `constant`: every match scores 1. Otherwise the terms that a document has add up. Each scores its boost alone
   * (`boost`), or that times BM25, with its own document frequency (`own`) or the highest of all (`blended`).
   */
  readonly scores: 'constant' | 'boost' | 'own' | 'blended'
  /** How many terms are kept, those with the highest boosts first. Without it, all are. */
  readonly size?: number
}

/** A term that a query stands for. Only a fuzzy term has a boost other than 1. */
export interface Expansion {
  readonly term: string
  readonly boost: number
}

const TOP_TERMS = [
  ['top_terms_blended_freqs_', 'blended'],
  ['top_terms_boost_', 'boost'],
  ['top_terms_', 'own'],
] as const

export function readRewrite(value: Json | undefined, name: string): Rewrite | undefined {
  const method = optional(value ?? undefined, name, readString)
  if (method === undefined) return undefined
  // These differ only in how Lucene runs them.
  if (/^constant_score(_blended|_boolean)?$/.test(method)) return { scores: 'constant' }
  if (method === 'scoring_boolean') return { scores: 'own' }
  const [, start, size] = /^(\D*)(\d.*)$/s.exec(method) ?? []
  const scores = TOP_TERMS.find(([prefix]) => prefix === start)?.[1]
  if (!scores || size === undefined) throw illegalArgument(`Failed to parse rewrite_method [${method}]`)
  if (!/^\d{1,9}$/.test(size)) throw numberFormatError(size)
  return { scores, size: Math.min(Number(size), LIMITS.queryClauses) }
}

/** The clause for a query's terms, which come best first. Some of them may be in no document any more. */
export function rewriteTerms(
  field: Field,
  expansions: Iterable<Expansion>,
  { scores, size = Number.POSITIVE_INFINITY }: Rewrite,
  dictionary: Dictionary,
): Clause {
  const kept: Expansion[] = []
  let highest = 0
  for (const expansion of expansions) {
    if (kept.length === size) break
    const docFreq = dictionary.docFreq(field, expansion.term)
    if (docFreq === 0) continue
    highest = Math.max(highest, docFreq)
    kept.push(expansion)
    if (scores !== 'constant') checkClauseCount(kept.length)
  }
  if (kept.length === 0) return NONE
  if (scores === 'constant' || !field.scoresTerms)
    return { kind: 'values', field, values: kept.map(({ term }) => term) }
  const docFreq = scores === 'blended' ? highest : undefined
  const clauses = kept.map(({ term, boost }) =>
    boosted(
      scores === 'boost' ? { kind: 'values', field, values: [term] } : { kind: 'term', field, term, docFreq },
      Math.max(0, boost),
    ),
  )
  return sealed(joined(clauses, 'or'))
}

/** The field's terms that start with the prefix, ascending. */
export function* termsWithPrefix(field: Field, prefix: string, dictionary: Dictionary): Generator<string> {
  const seek = dictionary.terms(field)
  for (let term = seek(prefix), count = 1; term?.startsWith(prefix); term = seek(`${term}\0`)) {
    if (count++ % 2048 === 0) checkDeadline()
    yield term
  }
}

/** Whether Elasticsearch would find the field's values through a dictionary. Otherwise it tests each value. */
export const hasDictionary = (field: Field): boolean =>
  field.origin.kind === 'column' && field.textual && (field.scoresTerms || field.tokenized)
