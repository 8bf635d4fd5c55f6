import { illegalArgument, queryShardError, SortliteError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readList, readString } from '../../../common/read.js'
import { bool, type Clause, NONE } from '../../resolved/clause.js'
import type { PerDocument } from '../../resolved/doc-cursor.js'
import { openValues } from '../../scripts/field-values.js'
import { scoreScript } from '../../scripts/prepare.js'
import { parseScript } from '../../scripts/script.js'
import { anyOf, ClauseBudget, joined } from '../clauses/compound.js'
import { termClause } from '../clauses/exact.js'
import { readMinimumShouldMatch, withMinimumShould } from '../clauses/minimum-should-match.js'
import {
  checkMembers,
  defineQuery,
  type QueryParseContext,
  queriedField,
  singleField,
} from '../define-query.js'
import type { ParsedQuery, QueryContext } from '../query.js'

const KIND = 'terms_set'
const MINIMUMS = ['minimum_should_match', 'minimum_should_match_field', 'minimum_should_match_script']

/** How many of the terms a document must have. NaN, where it does not say, is more than any number of them. */
type Minimum = (context: QueryContext) => PerDocument<number>

/** Like a `bool` of one `term` query for each term, but each document may say how many of them must match. */
export function parseTermsSet(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  const [name, members] = singleField(KIND, body)
  checkMembers(KIND, members, ['terms', ...MINIMUMS])
  const terms = readList(members.terms ?? [])
  for (const term of terms) readString(term, 'terms')
  const [first, second] = MINIMUMS.filter((key) => members[key] !== undefined)
  if (second) throw illegalArgument(`[${KIND}] takes only one of [${first}] and [${second}]`)
  const fixed = readMinimumShouldMatch(members.minimum_should_match)
  const minimum = readMinimum(members, terms.length, parsing)

  return defineQuery(KIND, members, (context) => {
    if (terms.length === 0) return NONE
    if (!first)
      throw new SortliteError('illegal_state_exception', 'No minimum should match has been specified')
    const field = queriedField(name, context)
    const budget = new ClauseBudget()
    const should = field ? terms.map((term) => budget.spend(termClause(field, term, context))) : [NONE]
    if (!minimum) return withMinimumShould(joined(should, 'or'), fixed)
    return bool({ should, filter: [hasEnough(should, minimum(context))], minimumShould: 1 })
  })
}

function readMinimum(
  members: JsonObject,
  termCount: number,
  parsing: QueryParseContext,
): Minimum | undefined {
  const script = optional(members.minimum_should_match_script, 'script', (json) => parseScript(json, parsing))
  if (script)
    return (context) =>
      scoreScript({ ...script, params: { ...script.params, num_terms: termCount } }, context)
  const name = optional(members.minimum_should_match_field, 'minimum_should_match_field', readString)
  if (name === undefined) return undefined
  return (context) => {
    const field = queriedField(name, context)
    if (!field) throw queryShardError(context.index, `failed to find minimum_should_match field [${name}]`)
    field.assertDocValues(context.index.name)
    if (!field.numeric) throw illegalArgument(`the minimum_should_match field [${name}] must be numeric`)
    return (cursor) => {
      const values = openValues(field, cursor, context)
      return () => (values.size() > 0 ? field.toDouble(values.get(0)) : Number.NaN)
    }
  }
}

/** A score function is told which of its filters match, so it can count the terms; it scores 1 for enough. */
function hasEnough(terms: readonly Clause[], minimum: PerDocument<number>): Clause {
  return {
    kind: 'function-score',
    clause: anyOf(terms),
    filters: terms,
    score(cursor) {
      const required = minimum(cursor)
      return (matches) => Number(matches.filter(Boolean).length >= Math.trunc(required()))
    },
    minScore: 1,
  }
}
