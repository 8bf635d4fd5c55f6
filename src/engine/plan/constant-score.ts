import { sql } from 'kysely'
import type { Clause } from '../../dsl/resolved/clause.js'
import { scoreSql } from '../sql/match-sql.js'
import type { Search } from './search.js'

/** The score that every match of a clause has, if they all have the same. */
export function constantScore(search: Search, clause: Clause): number | undefined {
  if (!scoresAlike(clause)) return undefined
  return search.reader.connection.number(sql`select ${scoreSql(search, clause, search.row)}`)
}

/** Whether the score depends on nothing but the fact of matching. */
function scoresAlike(clause: Clause): boolean {
  switch (clause.kind) {
    case 'term':
      return !clause.field.tokenized
    case 'bool':
      return clause.should.length === 0 && clause.must.every(scoresAlike)
    case 'boost':
      return scoresAlike(clause.clause)
    case 'function-score':
      return !clause.score && scoresAlike(clause.clause)
    case 'nested':
      return clause.scoreMode === 'none'
    case 'phrase':
    case 'synonym':
    case 'dis-max':
    case 'listed':
      return false
    case 'all':
    case 'none':
    case 'values':
    case 'ranges':
    case 'exists':
    case 'constant':
    case 'script':
    case 'slice':
    case 'docs-before':
      return true
  }
}
