// Answers a request by the column engine.

import type { KeyValue, RankedDoc, SortKey } from '../../dsl/resolved/sort-key.js'
import { ClauseCompiler } from '../columns/compile-clause.js'
import type { ColumnContext } from '../columns/context.js'
import type { MatchMemory } from '../columns/match-memory.js'
import { blockKeyOf, type SortedRows } from '../columns/sort/compile-key.js'
import { scanTop, type TopScan } from '../columns/sort/scan-top.js'
import { approach } from '../columns/sort/seek.js'
import { firstKeyOf } from './first-key.js'
import type { Goal, Step } from './search.js'

/** A total that a scan counts while it looks for the page, which spares testing the query twice. */
export interface Total {
  readonly upTo: number
  readonly memory?: MatchMemory | undefined
}

export interface Page {
  /** In order. Each has a value for every key asked for, and perhaps one more: its number. */
  readonly rows: RankedDoc[]
  /** The total that was asked for, if a scan found the page. The other plans leave it to `countMatches`. */
  readonly count?: number | undefined
}

export interface ScanPlan extends SortedRows {
  readonly keys: Goal['keys']
  readonly size: number
  readonly after?: readonly KeyValue[] | undefined
  readonly offset?: number | undefined
  readonly total?: Total | undefined
}

export function compileScan(
  context: ColumnContext,
  plan: SortedRows & Pick<ScanPlan, 'keys'>,
): Pick<TopScan, 'matcher' | 'keys'> {
  return {
    matcher: new ClauseCompiler(context).matcher(plan.query),
    keys: plan.keys.map((key) => blockKeyOf(context, key, plan)),
  }
}

export function scan(context: ColumnContext, plan: ScanPlan, why: string, steps?: Step[]): Page {
  const ordered = compileScan(context, plan)
  const start = approach(context, ordered, plan.after, plan.offset ?? 0)
  if (!start) return { rows: [] }
  const { blocks, view } = context
  const { total } = plan
  const { docs, count, blocksRead, rowsCompared } = scanTop(blocks, {
    matcher: total?.memory?.wrap(plan.query, ordered.matcher) ?? ordered.matcher,
    keys: ordered.keys,
    countUpTo: total?.upTo,
    after: start.after,
    first: start.after ? start.after[0] : firstKeyOf(plan.query, plan.keys[0], context.reader.layout),
    size: start.offset + plan.size,
  })
  steps?.push({
    plan: 'scan',
    why: `${why}: scan the columns`,
    sql: '',
    queryPlan: [
      `SKIP ${blocks.length - blocksRead} of ${blocks.length} blocks, whose best keys cannot enter the page`,
      `MATCH the query in ${blocksRead} blocks, among the rows that can enter the page`,
      `COMPARE ${rowsCompared} matches with the page`,
      `CACHE ${Math.ceil(view.cache.bytes / 1024)} of ${Math.ceil(view.cache.capacity / 1024)} KiB in use`,
    ],
  })
  return { rows: docs.slice(start.offset), count: total && Math.min(count, total.upTo) }
}

/** Whether a scan can pass over the rows that come too late by this key, without computing it for each. */
export function isBoundedByColumns({ source, collate }: SortKey): boolean {
  switch (source.kind) {
    case 'score':
    case 'doc':
    case 'constant':
      return true
    case 'extreme':
      return !collate && !source.field.tokenized && source.field.name !== '_id'
    case 'derived':
      return source.shortcut?.kind === 'mode' || (!source.nested && source.shortcut?.kind === 'distance')
    case 'script':
      return !source.nested && source.run.results !== undefined
  }
}
