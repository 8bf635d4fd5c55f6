import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { Field } from '../../../schema/fields/field.js'
import { type Clause, NONE, type WeightedField } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { boosted, joined } from '../clauses/compound.js'
import { withMinimumShould } from '../clauses/minimum-should-match.js'
import { checkFields, defineQuery } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { expandFields, readFieldList } from '../text/field-list.js'
import { readMatchOptions, WORD_OPTIONS } from '../text/match-options.js'
import { phraseClause } from '../text/phrases.js'
import { TextSearch } from '../text/text-search.js'
import type { WordClauses } from '../text/token-clauses.js'

const KIND = 'combined_fields'

/** Scores several text fields as if they were one, in which a field's boost multiplies its words. */
export function parseCombinedFields(body: JsonObject): ParsedQuery {
  checkFields(KIND, body, [...WORD_OPTIONS, 'fields'])
  if ((body.query ?? null) === null) throw illegalArgument('Required [query]')
  const { text, minimumShould, zeroTerms, searchOptions } = readMatchOptions(KIND, body)
  const list = readFieldList(body.fields ?? [])
  if ([...list.values()].some((boost) => boost < 1))
    throw illegalArgument(`[${KIND}] requires field boosts to be >= 1.0`)

  return defineQuery(KIND, body, (context) => {
    if (list.size === 0) throw illegalArgument(`In [${KIND}] query, at least one field must be provided`)
    const weighted = Array.from(expandFields(list, context.mapping), ([field, weight]) => ({ field, weight }))
    const fields = weighted.map(({ field }) => field)
    if (fields.length === 0) return NONE
    checkCombinable(fields)
    const search = new TextSearch(searchOptions(context), context)
    const clause = search.joinWords(fields, text, combinedClauses(weighted, context))
    return clause ? withMinimumShould(clause, minimumShould) : zeroTerms
  })
}

function checkCombinable(fields: readonly Field[]): void {
  const [first] = fields
  for (const field of fields) {
    if ((field.definition.similarity ?? null) !== null)
      throw illegalArgument(`[${KIND}] queries cannot be used with per-field similarities`)
    if (field.scoring.similarity.kind !== 'BM25')
      throw illegalArgument(`[${KIND}] queries can only be used with the [BM25] similarity`)
    if (field.type !== 'text' && field.type !== 'match_only_text')
      throw illegalArgument(
        `Field [${field.name}] of type [${field.type}] does not support [${KIND}] queries`,
      )
    if (field.searchAnalyzer !== first?.searchAnalyzer)
      throw illegalArgument(`All fields in [${KIND}] query must have the same search analyzer`)
    if (field.scoring.norms !== first?.scoring.norms)
      throw illegalArgument(
        'CombinedFieldQuery requires norms to be consistent across fields: some fields cannot have norms enabled, while others have norms disabled',
      )
    field.assertSearchable()
  }
}

function combinedClauses(fields: readonly WeightedField[], context: ResolveContext): WordClauses {
  const synonyms = (terms: readonly string[]): Clause => ({
    kind: 'synonym',
    fields,
    terms: [...new Set(terms)],
  })
  return {
    term: (term) => synonyms([term]),
    synonyms,
    phrase: (phrase) =>
      joined(
        fields.map(({ field, weight }) => boosted(phraseClause(field, phrase, 0, context), weight)),
        'or',
      ),
  }
}
