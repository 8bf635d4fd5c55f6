// Finds the places in one field's text that a query matches.
import { inRange } from '../../../common/values.js'
import { type Clause, type PhraseClause, partsOf } from '../../../dsl/resolved/clause.js'
import { phraseMatcher, phraseTerms } from '../../../dsl/resolved/phrase.js'
import type { Field } from '../../../schema/fields/field.js'
import type { Occurrence, TermOccurrences } from './field-text.js'

export interface TextMatch {
  readonly start: number
  readonly end: number
  /** Matches with one label count as one term when a passage is scored. */
  readonly label: string
  /** How common that term is taken to be in the field. */
  readonly frequency: number
}

export type IsMatched = (clause: Clause, doc: number) => boolean

interface MatchRules {
  /** Whether a clause on this field counts. */
  readonly takes: (field: Field) => boolean
  /** Whether a phrase is one match from its first word to its last. Otherwise each word is one. */
  readonly joinsPhrases: boolean
  /**
   * Present if only the parts of the query that the document matches are marked: it tells which those are.
   * Every term then counts as equally rare. Lucene calls this mode "weight matches".
   */
  readonly isMatched?: IsMatched
}

export type MatchFinder = (terms: TermOccurrences, doc: number) => TextMatch[]

/** Nothing if no part of the query can match in the field. */
export function matchFinder(query: Clause, rules: MatchRules): MatchFinder | undefined {
  const find = new FinderBuilder(rules).build(query)
  if (!find || rules.isMatched) return find
  return (terms, doc) => withFrequencies(find(terms, doc))
}

class FinderBuilder {
  readonly #rules: MatchRules
  #labelCount = 0

  constructor(rules: MatchRules) {
    this.#rules = rules
  }

  build(clause: Clause): MatchFinder | undefined {
    const { takes, isMatched } = this.#rules
    if ('field' in clause && !takes(clause.field)) return undefined
    switch (clause.kind) {
      case 'term':
        return this.#terms([String(clause.term)])
      case 'values':
        return this.#terms(clause.values.map(String))
      case 'synonym':
        return clause.fields.some(({ field }) => takes(field)) ? this.#terms(clause.terms) : undefined
      case 'ranges':
        return this.#termsThat(
          (term) => clause.ranges.some((range) => inRange(term, range)) && (clause.accepts?.(term) ?? true),
        )
      case 'phrase':
        return this.#phrase(clause)
      case 'bool': {
        const required = [...clause.must, ...clause.filter]
        const find = this.#all([...required, ...clause.should])
        const isDisjunction = required.length + clause.mustNot.length === 0 && clause.minimumShould <= 1
        if (!find || !isMatched || isDisjunction) return find
        return (terms, doc) => {
          const matches = find(terms, doc)
          return matches.length > 0 && isMatched(clause, doc) ? matches : []
        }
      }
      case 'dis-max':
        return this.#all(clause.clauses)
      case 'constant':
      case 'boost':
      case 'nested':
      case 'function-score':
        return this.build(clause.clause)
      case 'script':
        return clause.standsFor && this.build(clause.standsFor)
      case 'all':
      case 'none':
      case 'exists':
      case 'listed':
      case 'slice':
      case 'docs-before':
        return undefined
    }
  }

  #all(clauses: readonly Clause[]): MatchFinder | undefined {
    const finders = clauses.flatMap((clause) => this.build(clause) ?? [])
    return finders.length > 0 ? (terms, doc) => finders.flatMap((find) => find(terms, doc)) : undefined
  }

  #terms(wanted: readonly string[]): MatchFinder {
    const [only] = wanted
    if (only !== undefined && wanted.length === 1) return (terms) => matchesOf(terms.get(only) ?? [], only)
    const set = new Set(wanted)
    return this.#termsThat((term) => set.has(term))
  }

  #termsThat(accepts: (term: string) => boolean): MatchFinder {
    const label = this.#newLabel()
    return (terms) =>
      [...terms].flatMap(([term, occurrences]) => (accepts(term) ? matchesOf(occurrences, label) : []))
  }

  #phrase(clause: PhraseClause): MatchFinder {
    const match = phraseMatcher(clause)
    const words = phraseTerms(clause)
    const label = this.#newLabel()
    return (terms) => {
      const found = match((term) => terms.get(term)?.map(({ position }) => position) ?? [])
      if (found.length === 0) return []
      const byPosition = new Map<number, TextMatch[]>()
      for (const word of words)
        for (const occurrence of terms.get(word) ?? [])
          byPosition.set(occurrence.position, [
            ...(byPosition.get(occurrence.position) ?? []),
            matchOf(occurrence, word),
          ])
      if (this.#rules.joinsPhrases) {
        const at = (position: number): TextMatch | undefined => byPosition.get(position)?.[0]
        return found.map(({ first, last }) => ({
          start: at(first)?.start ?? 0,
          end: at(last)?.end ?? 0,
          label,
          frequency: 1,
        }))
      }
      const matches: TextMatch[] = []
      let next = 0
      for (const { first, last } of found.sort((a, b) => a.first - b.first))
        for (next = Math.max(next, first); next <= last; next++) matches.push(...(byPosition.get(next) ?? []))
      return matches
    }
  }

  /** No term has a lone surrogate, so the label is that of no term. */
  #newLabel(): string {
    return `\ud800${this.#labelCount++}`
  }
}

function matchOf({ startOffset, endOffset }: Occurrence, label: string): TextMatch {
  return { start: startOffset, end: endOffset, label, frequency: 1 }
}

function matchesOf(occurrences: readonly Occurrence[], label: string): TextMatch[] {
  return occurrences.map((occurrence) => matchOf(occurrence, label))
}

/** Each occurrence once, however many clauses found it, with the number of occurrences of its term. */
function withFrequencies(matches: readonly TextMatch[]): TextMatch[] {
  const distinct = [
    ...new Map(matches.map((match) => [`${match.start} ${match.end} ${match.label}`, match])).values(),
  ]
  const counts = new Map<string, number>()
  for (const { label } of distinct) counts.set(label, (counts.get(label) ?? 0) + 1)
  return distinct.map((match) => ({ ...match, frequency: counts.get(match.label) ?? 1 }))
}

/** Whether Lucene can tell which parts of this query a document matches. */
export function hasMatchesByPart(clause: Clause): boolean {
  return clause.kind !== 'nested' && partsOf(clause).every(hasMatchesByPart)
}
