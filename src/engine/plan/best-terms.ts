// The best scores for a few words. A hit with one of them ranks as it does for that word alone, and the
// postings list a word's best first. That fills a page; then only short fields with several words can beat it.

import { sql } from 'kysely'
import type { Value } from '../../common/values.js'
import { type Clause, partsOf, type TermClause } from '../../dsl/resolved/clause.js'
import type { RankedDoc } from '../../dsl/resolved/sort-key.js'
import { ALIAS, qualified } from '../sql/aliases.js'
import { ranksByLength, type Scorer } from '../sql/bm25.js'
import { or, TRUE, unionAll } from '../sql/logic.js'
import { type Column, ROOT } from '../storage/layout.js'
import type { Sql } from '../storage/sql.js'
import { mergeRanked, rank, rankAmong } from './general.js'
import { type IndexEntries, probe } from './probe.js'
import type { Goal, Search } from './search.js'

/** Each pair of words is looked for, which stops paying beyond this many. */
const MAX_WORDS = 8

/** More than a sum of floats can be off by. */
const ROUNDING = 1 + 1e-5

const LONGEST_FIELD = 2 ** 31

interface Word {
  readonly column: Column
  readonly term: Value
  readonly scorer: Scorer
  /** How often it occurs in one document or another, ascending. */
  readonly frequencies: readonly number[]
}

type Boosted = TermClause & { readonly boost: number }

export function bestTerms(search: Search, goal: Goal): RankedDoc[] | undefined {
  const [key, next] = goal.keys
  const usual = key.order === 'desc' && next?.source.kind === 'doc' && next.order === 'asc' && !goal.after
  const terms = usual && search.reader.hasIndexes ? scoringTerms(search.selection.query, 1) : undefined
  if (!terms || terms.length > MAX_WORDS) return undefined
  const words = terms
    .flatMap((term) => wordOf(search, term) ?? [])
    .sort((a, b) => search.bm25.docsWith(a.column, a.term) - search.bm25.docsWith(b.column, b.term))

  // Where the query is just these words, a document that has one needs no other test.
  const untested = { ...goal, conditions: [] }
  const tested =
    isAnyOfTerms(search.selection.query) && goal.conditions === search.conditions ? untested : goal
  const rarer = words.slice(0, -1).map((word, at) => ({ word, commoner: words.slice(at + 1) }))
  const firsts = [
    ...words.flatMap((word) => word.frequencies.map((freq) => shortest(search, tested, word, freq, TRUE))),
    // These are not needed to be right, but they raise the score to beat.
    ...rarer.map(({ word, commoner }) =>
      shortest(search, tested, word, word.frequencies[0] ?? 0, hasAny(commoner)),
    ),
  ]
  if (firsts.includes(undefined)) return undefined
  const best = rankAmong(
    search,
    untested,
    firsts.flatMap((docs) => docs ?? []),
  )
  // A short page may be owed hits that have none of the words, where the words are optional.
  const worst = best[goal.size - 1]?.keys[0]
  if (typeof worst !== 'number') return undefined

  const rivals = rarer.flatMap(({ word, commoner }) => rivalsWith(word, commoner, worst))
  if (rivals.length === 0) return best
  const among = sql`${search.row.doc} in (${unionAll(rivals)})`
  return mergeRanked(
    goal,
    best,
    rank(search, tested, among, 'best-terms', 'score short fields with several words'),
  )
}

/** The terms whose scores add up to the query's, if nothing else scores. */
function scoringTerms(clause: Clause, boost: number): Boosted[] | undefined {
  if (clause.kind === 'term')
    return clause.field.tokenized && ranksByLength(clause.field) && boost > 1e-6
      ? [{ ...clause, boost }]
      : undefined
  if (clause.kind === 'boost') return scoringTerms(clause.clause, boost * clause.boost)
  if (clause.kind !== 'bool') return undefined
  const [only, ...others] = clause.must
  if (only) return others.length === 0 && clause.should.length === 0 ? scoringTerms(only, boost) : undefined
  const plain = (each: Clause): boolean =>
    each.kind === 'term' || (each.kind === 'boost' && each.clause.kind === 'term')
  const terms = clause.should.map((each) => (plain(each) ? scoringTerms(each, boost)?.[0] : undefined))
  return terms.length > 0 && terms.every((term) => term !== undefined) ? terms : undefined
}

function isAnyOfTerms(clause: Clause): boolean {
  if (clause.kind === 'boost') return isAnyOfTerms(clause.clause)
  if (clause.kind !== 'bool') return clause.kind === 'term'
  return clause.minimumShould === 1 && partsOf(clause).length === clause.should.length
}

const postingsOf = ({ column, term }: Pick<Word, 'column' | 'term'>): Sql =>
  sql`col = ${sql.lit(column.id)} and value = ${term}`

function wordOf({ reader, bm25 }: Search, clause: Boosted): Word | undefined {
  const { field, term, boost } = clause
  const column = reader.layout.column(field.name, ROOT)
  if (!column) return undefined
  const postings = postingsOf({ column, term })
  const after = (freq: number): number =>
    reader.connection.number(sql`select min(freq) from postings where ${postings} and freq > ${freq}`)
  const frequencies: number[] = []
  for (let freq = after(0); freq > 0; freq = after(freq)) frequencies.push(freq)
  return { column, term, scorer: bm25.scorer(clause, boost), frequencies }
}

/** Tests that the document of the current posting has one of the words. */
const hasAny = (words: readonly Word[]): Sql =>
  or(
    words.map(
      (word) =>
        sql`exists (select 1 from postings where doc = ${qualified(ALIAS.posting, 'doc')} and ${postingsOf(word)})`,
    ),
  )

const withFrequency = (word: Word, freq: number): Sql =>
  sql`postings as ${sql.raw(ALIAS.posting)} where ${postingsOf(word)} and freq = ${freq}`

/** The first matches among the fields that have the word `freq` times and pass the test. */
function shortest(
  search: Search,
  { conditions, size }: Goal,
  word: Word,
  freq: number,
  test: Sql,
): number[] | undefined {
  const entries: IndexEntries = (limit) =>
    sql`select doc, 0 as value from ${withFrequency(word, freq)} and ${test} order by norm, doc ${limit}`
  const why = `the postings of [${word.column.field}] list a word's best matches first`
  return probe(search, ['best-terms', why], entries, conditions, size)?.map(({ doc }) => doc)
}

/** Selects the documents whose rarest word is this one, and which could reach the score `worst`. */
function rivalsWith(word: Word, commoner: readonly Word[], worst: number): Sql[] {
  return word.frequencies.flatMap((freq) => {
    const atMost = (length: number): number =>
      commoner.reduce(
        (sum, { column, scorer, frequencies }) =>
          sum + scorer(frequencies.at(-1) ?? 0, column === word.column ? length : 1),
        word.scorer(freq, length),
      )
    const longest = lastWhere((length) => !(atMost(length) * ROUNDING < worst))
    if (longest === 0) return []
    return [sql`select doc from ${withFrequency(word, freq)} and norm <= ${longest} and ${hasAny(commoner)}`]
  })
}

/** The greatest length that passes a test which shorter ones pass too; 0 if none does. */
function lastWhere(passes: (length: number) => boolean): number {
  let length = 0
  for (let step = LONGEST_FIELD; step >= 1; step /= 2) if (passes(length + step)) length += step
  return length
}
