// Whether a filter's columns are worth having in memory. Loading them costs more than one search through the
// indexes does, so a process that searches once never loads them, and one that comes back to a filter does.
import { type Clause, partsOf } from '../../dsl/resolved/clause.js'
import { MAX_SOUGHT_VALUES } from '../columns/compile-clause.js'
import type { ColumnContext } from '../columns/context.js'

/** The record of demand starts afresh beyond this many columns and tokens. */
const MAX_RECORDED = 10_000

/** What a column takes in memory for each document, roughly. The sort takes as much again as two. */
const BYTES_PER_DOC = 3
const SORT_COLUMNS = 2

export class Demand {
  private readonly context: ColumnContext
  /** The names of the fields and tokens that the query reads; `undefined` if an index serves it best. */
  private readonly inputs: readonly string[] | undefined
  private readonly columns: number

  constructor(context: ColumnContext, query: Clause) {
    const columns: string[] = []
    const tokens: string[] = []
    const isScannable = gather(query, columns, tokens)
    this.context = context
    this.inputs = isScannable && columns.length + tokens.length > 0 ? columns.concat(tokens) : undefined
    this.columns = columns.length
  }

  /** Whether at least this many searches have read all that the query does, and the cache can hold it. */
  isAtLeast(searches: number): boolean {
    if (!this.inputs) return false
    const { reader, view } = this.context
    const bytes = (this.columns + SORT_COLUMNS) * reader.docCount * BYTES_PER_DOC
    return (
      bytes <= view.cache.capacity && this.inputs.every((input) => (view.demand.get(input) ?? 0) >= searches)
    )
  }

  record(): void {
    if (!this.inputs) return
    const { demand } = this.context.view
    if (demand.size > MAX_RECORDED) demand.clear()
    for (const input of this.inputs) demand.set(input, (demand.get(input) ?? 0) + 1)
  }
}

/** False if the clause looks up ids or a long list of values, which only an index does quickly. */
function gather(clause: Clause, columns: string[], tokens: string[]): boolean {
  if (clause.kind === 'synonym') {
    for (const { field } of clause.fields) addOnce(tokens, `${field.name} ${clause.terms}`)
  } else if ('field' in clause) {
    const { field } = clause
    if (field.name === '_id' || (clause.kind === 'values' && clause.values.length > MAX_SOUGHT_VALUES))
      return false
    if (!field.tokenized || clause.kind === 'exists') addOnce(columns, field.name)
    else if (clause.kind === 'term') addOnce(tokens, `${field.name} ${clause.term}`)
    else if (clause.kind === 'values') addOnce(tokens, `${field.name} ${clause.values}`)
    else if (clause.kind === 'phrase') addOnce(tokens, `${field.name} ${JSON.stringify(clause.slots)}`)
    // The tokens in a range are listed by SQL for each search, however often it comes.
    else return false
  }
  return partsOf(clause).every((part) => gather(part, columns, tokens))
}

function addOnce(names: string[], name: string): void {
  if (!names.includes(name)) names.push(name)
}
