import { DOC_KEY, type KeyValue, type SortKey } from '../../dsl/resolved/sort-key.js'
import { TRUE } from '../sql/logic.js'
import type { IndexReader } from '../storage/index-reader.js'
import { rank } from './general.js'
import { collect } from './planner.js'
import { type RankedDoc, Search, type Selection, type Stage, type Step } from './search.js'

export interface TopDocsRequest extends Selection {
  /** Ties go by ascending document number, unless one of these is the document number. */
  readonly keys: readonly SortKey[]
  readonly size: number
  /** Only what sorts strictly after these values of the first keys. */
  readonly after?: readonly KeyValue[]
  /** Record the statements, in `steps`. */
  readonly explain?: boolean
  /** Use the general plan alone: what every other plan is checked against. */
  readonly general?: boolean
}

export interface TopDocs {
  /** In order. Each has a value for every key asked for, and perhaps one more: its number. */
  readonly rows: RankedDoc[]
  readonly steps: readonly Step[]
}

/** The first matches of one index. */
export function findTopDocs(reader: IndexReader, request: TopDocsRequest): TopDocs {
  const [first = DOC_KEY, ...later] = request.keys
  const total = [first, ...later].some(({ source }) => source.kind === 'doc')
  const keys: Stage['keys'] = total ? [first, ...later] : [first, ...later, DOC_KEY]
  const { after, size } = request

  return Search.run(reader, request, (search) => {
    const steps: Step[] = []
    if (request.explain) search.steps = steps
    const stage: Stage = { keys, conditions: search.conditions, after, size }
    if (size === 0) return { rows: [], steps }
    if (request.general || request.within)
      return { rows: rank(search, stage, TRUE, 'general', 'sort every match'), steps }
    return { rows: collect(search, stage), steps }
  })
}
