// The clauses that BM25 scores, as SQL on one row's postings.
import { sql } from 'kysely'
import type { PhraseClause, SynonymClause, TextClause } from '../../dsl/resolved/clause.js'
import { phraseFrequency, phraseMatcher, phraseTerms } from '../../dsl/resolved/phrase.js'
import { decodePositions } from '../storage/encoding.js'
import { call, fold } from '../storage/functions.js'
import type { Column } from '../storage/layout.js'
import { list, type Sql, type SqlValue } from '../storage/sql.js'
import { pooledFrequency, pooledLength } from './bm25.js'
import { anyValue, fromPosting, fromPostings, isOneOf, sideColumn } from './column-sql.js'
import type { CompileContext } from './context.js'
import { chain, flag, joinedText, ZERO } from './logic.js'
import type { Row } from './row.js'

const FREQ = sideColumn('freq')
const POSITIONS = sideColumn('positions')
const TERM = sideColumn('value')
const NORM = sideColumn('norm')

/** The score of a row that matches. That of a token is null where the row lacks it. */
export function textScore(context: CompileContext, clause: TextClause, row: Row, boost: number): Sql {
  if (clause.kind === 'synonym') return synonymScore(context, clause, row, boost)
  const column = context.reader.layout.column(clause.field.name, row.level)
  if (!column) return ZERO
  const scorer = context.bm25.scorer(clause, boost)
  if (!column.tokenized) return sql`${scorer(1, 1)}`
  const score = ([freq, norm]: SqlValue[]): number => scorer(Number(freq), Number(norm))
  if (clause.kind === 'phrase')
    return call(score, phraseFrequencySql(clause, column, row), normSql(column, row))
  return sql`(select ${call(score, FREQ, NORM)} ${fromPosting(column, row, clause.term)})`
}

/** Beyond this many terms, reading all of a row's postings is likely to cost less than looking each term up. */
const MAX_LOOK_UPS = 16

/** How often the phrase occurs in the row; null or 0 where it does not. */
export function phraseFrequencySql(clause: PhraseClause, column: Column, row: Row): Sql {
  const matcher = phraseMatcher(clause)
  const terms = phraseTerms(clause)
  const places = new Map(terms.map((term, at) => [term, at]))
  /** `lists` has the stored positions of each term, or nothing where the row lacks it. */
  const frequency = (lists: readonly (string | undefined)[]): number =>
    phraseFrequency(
      matcher((term) => {
        const stored = lists[places.get(term) as number]
        return stored ? decodePositions(stored) : []
      }),
    )
  if (terms.length <= MAX_LOOK_UPS) {
    const lists = terms.map((term) => sql`(select ${POSITIONS} ${fromPosting(column, row, term)})`)
    return call(([joined]) => frequency(String(joined).split(' ')), joinedText(lists))
  }

  const fromPostingTexts = (postings: SqlValue[]): number => {
    const lists: string[] = []
    for (const posting of postings.map(String)) {
      const space = posting.indexOf(' ')
      lists[places.get(posting.slice(space + 1)) as number] = posting.slice(0, space)
    }
    return frequency(lists)
  }
  // The unary plus keeps SQLite from looking each term up.
  return sql`(select ${fold(fromPostingTexts, sql`${POSITIONS} || ' ' || ${TERM}`)}
    ${fromPostings(column, row)} and +${TERM} in ${list(terms)})`
}

/** The field's length for scoring, which each of its postings repeats. */
const normSql = (column: Column, row: Row): Sql => sql`(select ${NORM} ${fromPostings(column, row)} limit 1)`

function synonymScore(context: CompileContext, clause: SynonymClause, row: Row, boost: number): Sql {
  const { fields, terms } = clause
  const scorer = context.bm25.scorer(clause, boost)
  const columns = fields.map(({ field }) => context.reader.layout.column(field.name, row.level))
  const freqs = columns.map((column) => {
    if (!column) return ZERO
    const freqOf = (term: string): Sql =>
      column.tokenized
        ? sql`coalesce((select ${FREQ} ${fromPosting(column, row, term)}), 0)`
        : flag(anyValue(column, row, isOneOf('text', [term])))
    return chain(terms.map(freqOf), '+', ZERO)
  })
  const norms = columns.map((column) => (column?.tokenized ? normSql(column, row) : sql`${column ? 1 : 0}`))
  const numbers = (joined: SqlValue | undefined): number[] => String(joined).split(' ').map(Number)
  return call(
    ([freq, norm]) => scorer(pooledFrequency(fields, numbers(freq)), pooledLength(fields, numbers(norm))),
    joinedText(freqs),
    joinedText(norms),
  )
}
