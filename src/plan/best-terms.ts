// The best scores for a few words. A hit with only the commonest ranks as it does for that word alone, and
// the postings list a word's best first; so only the documents of the rarer words are looked at one by one.
import { sql } from 'kysely'
import type { Value } from '../common/values.js'
import { allOf } from '../compile/match-sql.js'
import { type Clause, partsOf, type TermClause } from '../request/clause.js'
import { type Column, ROOT } from '../storage/layout.js'
import type { Sql } from '../storage/sql.js'
import { rankAmong } from './general.js'
import { type Listing, probe } from './probe.js'
import type { Ranked, Search, Stage } from './search.js'

/** Each pair of words is looked for, which stops paying beyond this many. */
const MAX_WORDS = 8

interface Word {
  readonly column: Column
  readonly term: Value
}

export function bestTerms(search: Search, stage: Stage): Ranked[] | undefined {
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

  // Where the query is just these words, a document that has one needs no other test.
  const tested =
    isAnyOfTerms(search.scope.query) && stage.conditions === search.conditions
      ? { ...stage, conditions: [] }
      : stage
  const commonest = words.at(-1)
  const alone = commonest && bestFor(search, tested, commonest)
  if (!alone) return undefined
  const others = words.slice(0, -1).map((word, at) => bestWithAlso(search, tested, word, words.slice(at + 1)))
  const best = rankAmong(search, { ...stage, conditions: [] }, alone.concat(...others))
  // A short page may be owed hits that have none of the words, where the words are optional.
  return best.length === stage.size ? best : undefined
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

function isAnyOfTerms(clause: Clause): boolean {
  if (clause.kind === 'boost') return isAnyOfTerms(clause.clause)
  if (clause.kind !== 'bool') return clause.kind === 'term'
  return clause.minimumShould === 1 && partsOf(clause).length === clause.should.length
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

/** Sorts the word's documents into sets that have the commoner words alike, and takes the first of each. */
function bestWithAlso(
  search: Search,
  { conditions, size }: Stage,
  word: Word,
  commoner: readonly Word[],
): number[] {
  const figures = commoner.map(
    (other) =>
      sql`coalesce((select freq || '/' || norm from postings where doc = p.doc and ${postingsOf(other)}), '')`,
  )
  const tests =
    conditions.length > 0
      ? sql` and (select ${allOf(conditions)} from ${search.table} where r.doc = p.doc)`
      : sql``
  const [row] = search.rows<[string]>(
    'best-terms',
    'look for the commoner words in the documents of the rarer',
    sql`select group_concat(doc || '=' || freq || '/' || norm || ' ' || ${sql.join(figures, sql` || ' ' || `)}) from
      (select doc, freq, norm from postings as p where ${postingsOf(word)}${tests} order by freq, norm, doc) as p`,
  )
  const counts = new Map<string, number>()
  return (row?.[0]?.split(',') ?? []).flatMap((entry) => {
    const [doc, alike = ''] = entry.split('=')
    const count = (counts.get(alike) ?? 0) + 1
    counts.set(alike, count)
    return count <= size ? [Number(doc)] : []
  })
}
