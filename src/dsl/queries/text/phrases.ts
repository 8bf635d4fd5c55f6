import { illegalArgument, SortliteError } from '../../../common/errors.js'
import type { Field } from '../../../schema/fields/field.js'
import { type Clause, NONE, type PhraseSlot, type Wording } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import type { Dictionary } from '../../resolved/dictionary.js'
import { joined, sealed } from '../clauses/compound.js'
import { termsWithPrefix } from '../terms/rewrite.js'
import type { Phrase } from './token-clauses.js'

/** A phrase in one field. A prefix at its end stands for the first `maxExpansions` terms that start with it. */
export function phraseClause(
  field: Field,
  phrase: Phrase,
  maxExpansions: number,
  context: ResolveContext,
): Clause {
  if (!field.tokenized)
    throw illegalArgument(
      `Can only use phrase ${phrase.endsInPrefix ? 'prefix ' : ''}queries on text fields - not on [${field.name}] which is of type [${field.type}]`,
    )
  field.assertSearchable()
  if (!field.scoring.positions && (phrase.slots.length > 1 || phrase.isGraph))
    throw new SortliteError(
      'illegal_state_exception',
      `field:[${field.name}] was indexed without position data; cannot run PhraseQuery`,
    )
  const clause = plainPhrase(field, phrase, maxExpansions, context.dictionary)
  return field.scoresTerms ? clause : { kind: 'constant', clause }
}

function plainPhrase(field: Field, phrase: Phrase, maxExpansions: number, dictionary: Dictionary): Clause {
  const { slop, isGraph } = phrase
  const last = phrase.slots.at(-1) as PhraseSlot
  const wordings = phrase.endsInPrefix
    ? completions(field, last, maxExpansions, isGraph, dictionary)
    : last.wordings
  if (wordings.length === 0) return NONE
  if (phrase.slots.length > 1 || isGraph)
    return { kind: 'phrase', field, slots: phrase.slots.with(-1, { ...last, wordings }), slop, isGraph }
  const terms = wordings.map(([term]): Clause => ({ kind: 'term', field, term: term ?? '' }))
  return sealed(joined(terms, 'or'))
}

/** In a graph, each wording has `maxExpansions` of its own. Otherwise the wordings share them. */
function completions(
  field: Field,
  { wordings }: PhraseSlot,
  maxExpansions: number,
  isGraph: boolean,
  dictionary: Dictionary,
): Wording[] {
  const found: Wording[] = []
  const terms = new Set<string>()
  // Lucene looks at the limit only after it has taken a term.
  const isFull = (): boolean => terms.size >= Math.max(1, maxExpansions)
  for (const wording of wordings) {
    if (isGraph) terms.clear()
    for (const term of termsWithPrefix(field, wording.at(-1) ?? '', dictionary)) {
      if (isFull()) break
      if (terms.has(term) || dictionary.docFreq(field, term) === 0) continue
      terms.add(term)
      found.push(wording.with(-1, term))
    }
  }
  return found
}
