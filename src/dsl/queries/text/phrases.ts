import { illegalArgument, SortliteError } from '../../../common/errors.js'
import { isObject } from '../../../common/json.js'
import type { Field } from '../../../schema/fields/field.js'
import { type Clause, NONE, type PhraseSlot, type Wording } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import type { Dictionary } from '../../resolved/dictionary.js'
import { checkClauseCount, joined, sealed } from '../clauses/compound.js'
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
  const [target, words] = asShingles(field, phrase) ?? [field, phrase]
  const clause = words.endsInPrefix
    ? (indexedPrefixClause(target, words, context) ??
      prefixPhraseClause(target, words, maxExpansions, context))
    : slotsClause(target, words)
  return field.scoresTerms ? clause : { kind: 'constant', clause }
}

const wordsIn = ({ wordings }: PhraseSlot): string[] => wordings.map((wording) => wording.at(-1) ?? '')
const lastSlot = ({ slots }: Phrase): PhraseSlot => slots.at(-1) as PhraseSlot

/** A phrase of one slot is any of its terms. */
function slotsClause(field: Field, phrase: Phrase): Clause {
  const { slots, slop, isGraph } = phrase
  if (lastSlot(phrase).wordings.length === 0) return NONE
  if (slots.length > 1 || isGraph) return { kind: 'phrase', field, slots, slop, isGraph }
  const terms = wordsIn(lastSlot(phrase)).map((term): Clause => ({ kind: 'term', field, term }))
  return sealed(joined(terms, 'or'))
}

/**
 * An exact phrase as one of shingles, in the field that holds the longest that fit: with shingles of two,
 * `a b c` is `a b` followed by `b c`. The matches are the same, but the scores are those of the shingles.
 */
function asShingles(field: Field, phrase: Phrase): [Field, Phrase] | undefined {
  const { slots, slop, isGraph, endsInPrefix } = phrase
  const size = Math.min(slots.length, (field.shingleFields?.length ?? 0) + 1)
  const target = field.shingleFields?.[size - 2]
  const isExact = slop === 0 && !isGraph && lastSlot(phrase).position === slots.length - 1
  // `index_phrases` does not serve a phrase that ends in a prefix.
  if (!target || !isExact || (endsInPrefix && field.type === 'text')) return undefined
  const shingles = slots.slice(size - 1).map((_, position) => {
    const runs = slots
      .slice(position, position + size)
      .map(wordsIn)
      .reduce((starts, words) => {
        checkClauseCount(starts.length * words.length)
        return starts.flatMap((start) => words.map((word) => `${start} ${word}`))
      })
    return { position, wordings: runs.map((run) => [run]) }
  })
  return [target, { ...phrase, slots: shingles }]
}

function prefixPhraseClause(
  field: Field,
  phrase: Phrase,
  maxExpansions: number,
  context: ResolveContext,
): Clause {
  return slotsClause(field, completed(field, phrase, maxExpansions, context.dictionary))
}

const LONGEST_TYPED_PREFIX = 20

/**
 * Where Elasticsearch indexes prefixes (`index_prefixes`, and the shingles of `search_as_you_type`), a prefix is
 * one term to it. So it has no limit on completions, and its document frequency is that of all of them together.
 */
function indexedPrefixClause(
  field: Field,
  phrase: Phrase,
  { mapping, dictionary }: ResolveContext,
): Clause | undefined {
  const prefixes = wordsIn(lastSlot(phrase))
  const parent = field.type === 'search_as_you_type' && /^(.*)\._\dgram$/s.exec(field.name)?.[1]
  const prefixField = parent ? mapping.field(`${parent}._index_prefix`) : undefined
  const lengths = prefixField
    ? { min_chars: 1, max_chars: LONGEST_TYPED_PREFIX }
    : field.definition.index_prefixes
  if (!isObject(lengths) || phrase.slop > 0 || phrase.isGraph) return undefined
  const isIndexed = ({ length }: string): boolean =>
    length >= Number(lengths.min_chars) && length <= Number(lengths.max_chars)
  if (!prefixes.every(isIndexed)) return undefined
  if (prefixField && phrase.slots.length === 1)
    return { kind: 'synonym', fields: [{ field: prefixField, weight: 1 }], terms: prefixes }

  const { slots } = completed(field, phrase, Number.POSITIVE_INFINITY, dictionary)
  if (slots.at(-1)?.wordings.length === 0) return NONE
  const docFreqs = [
    ...Array.from(new Set(slots.slice(0, -1).flatMap(wordsIn)), (term) => dictionary.docFreq(field, term)),
    ...prefixes.map((prefix) => dictionary.prefixDocFreq(field, prefix)),
  ]
  return { kind: 'phrase', field, slots, slop: 0, docFreqs }
}

/** In a graph, each wording has `maxExpansions` of its own. Otherwise the wordings share them. */
function completed(field: Field, phrase: Phrase, maxExpansions: number, dictionary: Dictionary): Phrase {
  const last = lastSlot(phrase)
  const wordings: Wording[] = []
  const terms = new Set<string>()
  for (const wording of last.wordings) {
    if (phrase.isGraph) terms.clear()
    for (const term of termsWithPrefix(field, wording.at(-1) ?? '', dictionary)) {
      // Lucene looks at the limit only after it has taken a term.
      if (terms.size >= Math.max(1, maxExpansions)) break
      if (terms.has(term) || dictionary.docFreq(field, term) === 0) continue
      terms.add(term)
      wordings.push(wording.with(-1, term))
    }
  }
  return { ...phrase, slots: phrase.slots.with(-1, { ...last, wordings }) }
}
