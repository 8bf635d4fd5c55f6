import { DOC_KEY, type KeyValue, type RankedDoc, type SortKey } from '../../dsl/resolved/sort-key.js'
import { ColumnContext } from '../columns/context.js'
import { countBetween } from '../columns/sort/seek.js'
import { TRUE } from '../sql/logic.js'
import type { IndexReader } from '../storage/index-reader.js'
import { fitsOneStatement } from './condense.js'
import { Demand } from './demand.js'
import { rank } from './general.js'
import { answerByIndex, NeedsScan } from './planner.js'
import { compileScan, isBoundedByColumns, type Page, scan, type Total } from './scan.js'
import { type Goal, Search, type Selection, type Step } from './search.js'

export interface TopDocsRequest extends Selection {
  /** Ties go by ascending document number, unless one of these is the document number. */
  readonly keys: readonly SortKey[]
  readonly size: number
  /** Only what sorts strictly after these values of the first keys. */
  readonly after?: readonly KeyValue[]
  /** How many documents to pass over first. Memory does not grow with it. */
  readonly offset?: number
  readonly total?: Total | undefined
  /** Record what is done, in `steps`. */
  readonly explain?: boolean
  /** For the tests, which check each of the others against `general`. */
  readonly plan?: 'general' | 'index' | 'scan'
}

export interface TopDocs extends Page {
  readonly steps: readonly Step[]
}

/** A filter that lists no more documents than this is quick through its index, and never loads its columns. */
const RARE_FILTER = 64
/** An offset up to this is passed by asking for a longer page. */
const SHORT_OFFSET = 2000

/** The first matches of one index. */
export function findTopDocs(reader: IndexReader, request: TopDocsRequest): TopDocs {
  const steps: Step[] = []
  if (request.size === 0 || request.query.kind === 'none') return { rows: [], steps }
  const context = new ColumnContext(reader, request.seed)
  const { rows, count } = answer(
    context,
    { ...request, keys: withTieBreak(request.keys) },
    request.explain ? steps : undefined,
  )
  return { rows, count, steps }
}

/** How many matches sort strictly before these values of the keys. */
export function countBefore(
  reader: IndexReader,
  request: Selection & Pick<TopDocsRequest, 'keys'>,
  before: readonly KeyValue[],
): number {
  const context = new ColumnContext(reader, request.seed)
  return countBetween(context, compileScan(context, { ...request, keys: withTieBreak(request.keys) }), {
    before,
  })
}

export function withTieBreak([first = DOC_KEY, ...later]: readonly SortKey[]): Goal['keys'] {
  const hasDoc = [first, ...later].some(({ source }) => source.kind === 'doc')
  return hasDoc ? [first, ...later] : [first, ...later, DOC_KEY]
}

function answer(context: ColumnContext, request: TopDocsRequest & Pick<Goal, 'keys'>, steps?: Step[]): Page {
  const { query, keys, after, offset = 0, plan } = request
  const bySql = (find: (search: Search, goal: Goal) => RankedDoc[]): Page =>
    Search.run(context, request, (search) => {
      search.steps = steps
      const goal = { keys, conditions: search.conditions, after, size: offset + request.size }
      return { rows: find(search, goal).slice(offset) }
    })
  const byScan = (why: string): Page => scan(context, request, why, steps)

  if (plan === 'general' || request.within)
    return bySql((search, goal) => rank(search, goal, TRUE, 'general', 'sort every match'))
  if (plan === 'scan') return byScan('it was asked for')
  if (offset > SHORT_OFFSET) return byScan('the page lies far down the order')
  if (!fitsOneStatement(query)) return byScan('the query has many clauses')

  const demand = new Demand(context, query)
  if (plan !== 'index' && isBoundedByColumns(keys[0]) && demand.isAtLeast(1)) {
    demand.record()
    return byScan('earlier searches have used the same filters')
  }
  try {
    return bySql((search, goal) => {
      const rows = answerByIndex(search, goal)
      if (!search.hasListed(RARE_FILTER)) demand.record()
      return rows
    })
  } catch (error) {
    if (!(error instanceof NeedsScan)) throw error
    demand.record()
    return byScan(error.why)
  }
}
