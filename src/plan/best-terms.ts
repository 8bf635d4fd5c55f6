// The best scores for a few words. A hit with one of them ranks as it does for that word alone, and the
// postings list a word's best first; so only the hits with several words need to be looked at one by one.
import { sql } from 'kysely'
import type { Value } from '../common/values.js'
import { or } from '../compile/logic.js'
import { allOf } from '../compile/match-sql.js'
import type { Clause, TermClause } from '../request/clause.js'
import { type Column, ROOT } from '../storage/layout.js'
import type { Sql } from '../storage/sql.js'
import { docsOf, rankAmong } from './general.js'
import { type Listing, probe } from './probe.js'
import type { Search, Stage } from './search.js'

/** Each pair of words is looked for, which stops paying beyond this many. */
const MAX_WORDS = 8

interface Word {
  readonly column: Column
  readonly term: Value
}

export function bestTerms(search: Search, stage: Stage): number[] | undefined {
  const [key, next] = stage.keys
  const usual = key.order === 'desc' && next?.source.kind === 'doc' && next.order === 'asc' && !stage.after
  const terms = usual && search.reader.hasIndexes ? scoringTerms(search.scope.query) : undefined
  if (!terms || terms.length > MAX_WORDS) return undefined
  const words = terms
    .flatMap(({ field, term }) => {
      const column = search.reader.layout.column(field.name, ROOT)
      return column ? [{ column, term }] : []
    })
    .sort((a, b) => search.bm25.docsWith(a.column, a.term) - search.bm25.docsWith(b.column, b.term))

  const candidates = words.map((word) => bestFor(search, stage, word))
  if (candidates.includes(undefined)) return undefined
  const withSeveral = words
    .slice(0, -1)
    .map((word, at) => bestWithAlso(search, stage, word, words.slice(at + 1)))
  const best = rankAmong(
    search,
    { ...stage, conditions: [] },
    [...candidates, ...withSeveral].flatMap((docs) => docs ?? []),
  )
  // A short page may be owed hits that have none of the words, where the words are optional.
  return best.length === stage.size ? docsOf(best) : undefined
}

/** The terms whose scores add up to the query's, if nothing else scores. */
function scoringTerms(clause: Clause): TermClause[] | undefined {
  if (clause.kind === 'term') return clause.field.kind === 'text' ? [clause] : undefined
  if (clause.kind === 'boost') return clause.boost > 1e-6 ? scoringTerms(clause.clause) : undefined
  if (clause.kind !== 'bool') return undefined
  const [only, ...others] = clause.must
  if (only) return others.length === 0 && clause.should.length === 0 ? scoringTerms(only) : undefined
  const plain = (each: Clause): boolean =>
    each.kind === 'term' || (each.kind === 'boost' && each.clause.kind === 'term')
  const terms = clause.should.map((each) => (plain(each) ? scoringTerms(each)?.[0] : undefined))
  return terms.length > 0 && terms.every((term) => term !== undefined) ? terms : undefined
}

const postingsOf = ({ column, term }: Word): Sql => sql`col = ${sql.lit(column.id)} and value = ${term}`

/** For each frequency of the word, the shortest fields. */
function bestFor(search: Search, { conditions, size }: Stage, word: Word): number[] | undefined {
  const postings = postingsOf(word)
  const nextFrequency = (above: number): number =>
    search.reader.connection.number(sql`select min(freq) from postings where ${postings} and freq > ${above}`)
  const why = `the postings of [${word.column.field}] list a word's best matches first`
  let docs: number[] = []
  for (let freq = nextFrequency(0); freq > 0; freq = nextFrequency(freq)) {
    const listing: Listing = (limit) =>
      sql`select doc, 0 as value from postings where ${postings} and freq = ${freq} order by norm, doc ${limit}`
    const found = probe(search, ['best-terms', why], listing, conditions, size)
    if (!found) return undefined
    docs = docs.concat(found.map(({ doc }) => doc))
  }
  return docs
}

/** Among the word's documents that have a commoner word too, the first of each set that scores alike. */
function bestWithAlso(
  search: Search,
  { conditions, size }: Stage,
  word: Word,
  commoner: readonly Word[],
): number[] {
  const postings = commoner.map((other) => sql`from postings where doc = p.doc and ${postingsOf(other)}`)
  const figures = sql.join(postings.map((from) => sql`coalesce((select freq || '/' || norm ${from}), '')`))
  const rows = search.rows<[bigint, string]>(
    'best-terms',
    'look for the commoner words in the documents of the rarer',
    sql`select p.doc, concat_ws(' ', p.freq, p.norm, ${figures})
      from postings as p cross join ${search.table} on r.doc = p.doc
      where ${postingsOf(word)} and ${or(postings.map((from) => sql`exists (select 1 ${from})`))} and ${allOf(conditions)}
      order by p.freq, p.norm, p.doc`,
  )
  const counts = new Map<string, number>()
  return rows.flatMap(([doc, alike]) => {
    const count = (counts.get(alike) ?? 0) + 1
    counts.set(alike, count)
    return count <= size ? [Number(doc)] : []
  })
}
