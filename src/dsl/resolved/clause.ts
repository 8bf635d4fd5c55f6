import type { Box } from '../../common/geo/geohash.js'
import type { Point } from '../../common/geo/point.js'
import type { Range, Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import type { DocBatch, DocCursor, PerDocument } from './doc-cursor.js'
import type { ScoreBound } from './score-bound.js'

/**
 * A query resolved against one mapping. Every query of the DSL comes down to these few, much as it comes
 * down to Lucene's. A clause scores 1 unless its comment says otherwise.
 */
export type Clause =
  | { readonly kind: 'all' }
  | { readonly kind: 'none' }
  | ValuesClause
  | RangesClause
  | { readonly kind: 'exists'; readonly field: Field }
  | TermClause
  | PhraseClause
  | SynonymClause
  | BoolClause
  /** The best clause's score, plus `tieBreaker` times the others'. */
  | { readonly kind: 'dis-max'; readonly clauses: readonly Clause[]; readonly tieBreaker: number }
  | { readonly kind: 'constant'; readonly clause: Clause }
  /** The clause's score times `boost`. Build it with `boosted`, which knows where a boost must go. */
  | { readonly kind: 'boost'; readonly clause: Clause; readonly boost: number }
  | NestedClause
  /** `standsFor` is the clause on a runtime field that the script computes, which highlighting marks. */
  | { readonly kind: 'script'; readonly accepts: PerDocument<boolean>; readonly standsFor?: Clause }
  | FunctionScoreClause
  | ListedClause
  /** One of `max` disjoint parts of the documents. */
  | { readonly kind: 'slice'; readonly id: number; readonly max: number }
  /** The documents whose number is below `doc`, which is how `terminate_after` is said. */
  | { readonly kind: 'docs-before'; readonly doc: number }

/** Some value (on a `text` field, some token) is one of these. */
export interface ValuesClause {
  readonly kind: 'values'
  readonly field: Field
  readonly values: readonly Value[]
}

/** Some value (on a `text` field, some token) lies in one of the ranges, and passes the test if there is one. */
export interface RangesClause {
  readonly kind: 'ranges'
  readonly field: Field
  readonly ranges: readonly Range[]
  readonly accepts?: (value: Value) => boolean
  /** On a geo query: what `accepts` tests, so that an engine can decide most points without calling it. */
  readonly area?: GeoArea
}

export interface GeoArea {
  /** A box that contains the whole shape. */
  readonly box: Box
  readonly shape:
    | { readonly kind: 'box' }
    | { readonly kind: 'circle'; readonly center: Point; readonly metres: number }
    | { readonly kind: 'other' }
}

/** One value, scored by BM25: with frequency and length on a `text` field, without them on any other. */
export interface TermClause {
  readonly kind: 'term'
  readonly field: Field
  readonly term: Value
  /** Replaces the number of documents that have the term. Fuzzy terms and `cross_fields` blend it. */
  readonly docFreq?: number
}

/** Words of a `text` field in a row, scored by BM25. `phrase.ts` finds them, so only it need read the slots. */
export interface PhraseClause {
  readonly kind: 'phrase'
  readonly field: Field
  readonly slots: readonly PhraseSlot[]
  readonly slop: number
  /** Wordings differ in length, so each slot starts where the one before it ends. There is no slop then. */
  readonly isGraph?: boolean
  /** Replaces the document frequencies of its terms, where the completions of a prefix count as one term. */
  readonly docFreqs?: readonly number[]
}

/** One place in a phrase, and what may stand there: a word, its synonyms, or the completions of a prefix. */
export interface PhraseSlot {
  /** Counted from the phrase's first slot. */
  readonly position: number
  readonly wordings: readonly Wording[]
}

/** One word or, in a graph, several in a row. `null` is any word, where a stop word was removed. */
export type Wording = readonly (string | null)[]

/**
 * Some field has one of the terms. BM25 scores them as if they were one term in one field: a word's
 * synonyms, or a word of `combined_fields`. See `pooledFrequency` and `pooledLength`.
 */
export interface SynonymClause {
  readonly kind: 'synonym'
  readonly fields: readonly WeightedField[]
  /** As in Lucene, a term that is listed twice counts twice. */
  readonly terms: readonly string[]
}

export interface WeightedField {
  readonly field: Field
  readonly weight: number
}

/** The clauses that BM25 scores. */
export type TextClause = TermClause | PhraseClause | SynonymClause

/** The sum of `must` and of the matching `should`. With no clauses at all, everything matches and scores 0. */
export interface BoolClause {
  readonly kind: 'bool'
  readonly must: readonly Clause[]
  readonly filter: readonly Clause[]
  readonly should: readonly Clause[]
  readonly mustNot: readonly Clause[]
  /** Exactly how many of `should` must match: no default is applied. */
  readonly minimumShould: number
}

/** Some nested object at `path`, at any depth below, matches. */
export interface NestedClause {
  readonly kind: 'nested'
  readonly path: string
  readonly clause: Clause
  readonly scoreMode: 'avg' | 'max' | 'min' | 'sum' | 'none'
}

/**
 * The clause's matches under a new score. `cursor.score()` is the old one, without any boost from around
 * this clause: such a boost multiplies the new score.
 */
export interface FunctionScoreClause {
  readonly kind: 'function-score'
  readonly clause: Clause
  /** Tested on each document; `score` learns which of them match. */
  readonly filters: readonly Clause[]
  /** Without it the old score stays, which is how a search's `min_score` is said. */
  readonly score?: ScoreCode
  /** Drops the documents whose new score, before any boost around this clause, is lower. */
  readonly minScore?: number
  /** Tells `boosted` to put a boost on the inner clause instead of around this one. The engine ignores it. */
  readonly boostsInner?: boolean
}

export interface ScoreCode {
  (cursor: DocCursor): (matches: readonly boolean[]) => number
  /** As `PerDocument.byColumn`. `matches` has a column of 1 and 0 for each filter. */
  readonly byColumn?: (batch: DocBatch, matches: readonly Float64Array[]) => Float64Array
  readonly bound?: ScoreBound
}

/** A part of a large query that the planner has answered already. */
export interface ListedClause {
  readonly kind: 'listed'
  readonly docs: ReadonlySet<number>
  /** Reads the scores from the index. The function that it returns runs no SQL, so a statement may call it. */
  readonly scores: (boost: number) => (doc: number) => number
}

export const ALL: Clause = { kind: 'all' }
export const NONE: Clause = { kind: 'none' }

export function bool(parts: Partial<Omit<BoolClause, 'kind'>>): BoolClause {
  const { must = [], filter = [], should = [], mustNot = [], minimumShould = 0 } = parts
  return { kind: 'bool', must, filter, should, mustNot, minimumShould }
}

/** The score of a `dis-max` clause, from the best and the sum of its parts' scores. */
export function disMaxScore(best: number, sum: number, tieBreaker: number): number {
  // A boost can lift the score of a pinned document to infinity, from which nothing can be subtracted.
  return best === Number.POSITIVE_INFINITY ? best : Math.fround(best + (sum - best) * Math.fround(tieBreaker))
}

/** The clauses directly within a clause. */
export function partsOf(clause: Clause): readonly Clause[] {
  switch (clause.kind) {
    case 'bool':
      return [...clause.must, ...clause.filter, ...clause.should, ...clause.mustNot]
    case 'dis-max':
      return clause.clauses
    case 'function-score':
      return [clause.clause, ...clause.filters]
    case 'constant':
    case 'boost':
    case 'nested':
      return [clause.clause]
    case 'all':
    case 'none':
    case 'values':
    case 'ranges':
    case 'exists':
    case 'term':
    case 'phrase':
    case 'synonym':
    case 'script':
    case 'listed':
    case 'slice':
    case 'docs-before':
      return []
  }
}

/** Whether testing a document runs a script, which is slow and may fail. */
export function runsCode(clause: Clause): boolean {
  if (clause.kind === 'function-score') return clause.minScore !== undefined || runsCode(clause.clause)
  return clause.kind === 'script' || partsOf(clause).some(runsCode)
}
