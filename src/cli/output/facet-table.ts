import type { Json } from '../../common/json.js'
import type { Facet, FacetRow } from '../facets.js'
import { isTerminal, print, remark } from '../terminal.js'
import { Table } from './table.js'

const BAR_WIDTH = 30
const EIGHTHS = ' ▏▎▍▌▋▊▉'

/** Under a table they are part of the answer. Beside a file's rows they go to standard error, so as not to spoil it. */
export async function printFacets(
  facets: readonly Facet[],
  aggregations: Json | undefined,
  isUnderTable: boolean,
): Promise<void> {
  const room = (isTerminal() && process.stdout.columns) || undefined
  const lines = facets.flatMap(({ name, rows }) => ['', ...facetLines(name, rows(aggregations), room)])
  if (isUnderTable) await print(...lines)
  else for (const line of lines) remark(line)
}

/** One facet's counts, each with a bar in proportion to the largest. */
function facetLines(name: string, rows: readonly FacetRow[], room?: number): string[] {
  const most = rows.reduce((largest, { count, isRest }) => (isRest ? largest : Math.max(largest, count)), 1)
  const cells = rows.map(({ label, count }) => [{ text: label }, { text: String(count), isNumber: true }])
  const table = new Table([name, 'count'], cells, room && Math.max(room >> 1, room - BAR_WIDTH - 2))
  const heading = table.heading()
  const width = room ? Math.min(BAR_WIDTH, room - (heading[1]?.length ?? 0) - 2) : BAR_WIDTH
  const lines = rows.map(({ count, isRest }, at) =>
    `${table.line(cells[at] ?? [])}  ${isRest ? '' : bar((count / most) * Math.max(0, width))}`.trimEnd(),
  )
  return [...heading, ...lines]
}

/** The least count still shows. */
function bar(length: number): string {
  const eighths = Math.ceil(length * 8)
  return '█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7]
}
