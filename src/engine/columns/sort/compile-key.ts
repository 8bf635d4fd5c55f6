// A sort key on blocks. `engine/sql/key-sql.ts` is the definition that it follows.

import { scratchDoubles } from '../../../common/scratch.js'
import type { Value } from '../../../common/values.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { Clause } from '../../../dsl/resolved/clause.js'
import type { KeyValue, ScriptSource, SortKey } from '../../../dsl/resolved/sort-key.js'
import { collatedExtreme, missingKey } from '../../sql/key-sql.js'
import { Batches } from '../code-runner.js'
import { ClauseCompiler } from '../compile-clause.js'
import type { ColumnContext } from '../context.js'
import type { IndexBlock } from '../index-block.js'
import { docsBetween, docsOfRows } from '../match/doc-rows.js'
import { EVERY_ROW } from '../match/matcher.js'
import type { BlockScorer } from '../score/scorer.js'
import type { BlockKey } from './block-key.js'
import { derivedKey } from './derived-key.js'
import { ExtremeKey } from './extreme-key.js'
import { childChooser } from './nested-rows.js'
import { numberKey, toDouble, valueKey } from './number-key.js'

/** The rows that are sorted. */
export interface SortedRows {
  /** Gives `_score`. */
  readonly query: Clause
  /** Whether a script sees that score, rather than 0. */
  readonly scores?: boolean
  /** Their nested path; '' or nothing for root documents. */
  readonly path?: string
}

export function blockKeyOf(context: ColumnContext, key: SortKey, sorted: SortedRows): BlockKey {
  const { source } = key
  const { query, path = '' } = sorted
  switch (source.kind) {
    case 'score':
      return scoreKey(key, new ClauseCompiler(context, path).scorer(query))
    case 'doc':
      return docKey(key, source.base)
    case 'constant':
      return constantKey(key, source.value ?? missingKey(key))
    case 'extreme':
      if (!key.collate) return new ExtremeKey(context, key, source)
      return derivedKey(
        context,
        key,
        { ...source, kind: 'derived', reduce: collatedExtreme(key, source.pick) },
        path,
      )
    case 'derived':
      return derivedKey(context, key, source, path)
    case 'script': {
      const scorer = sorted.scores ? new ClauseCompiler(context, path).lazyScorer(query) : undefined
      return scriptKey(context, key, source, scorer)
    }
  }
}

function scoreKey(key: SortKey, scorer: BlockScorer): BlockKey {
  const plain = numberKey(key, { numbers: (block, rows) => scorer.scores(block, rows) })
  if (key.order === 'asc') return plain
  return {
    ...plain,
    best: (block) => scorer.highest(block),
    within: ({ last }) => (typeof last === 'number' && scorer.reaching?.(last)) || EVERY_ROW,
  }
}

function docKey(key: SortKey, base: number): BlockKey {
  const numbers = (block: IndexBlock, rows: Rows): Float64Array => {
    const docs = docsOfRows(block, rows)
    for (let at = 0; base !== 0 && at < docs.length; at++) (docs[at] as number) += base
    return docs
  }
  return {
    ...numberKey(key, { numbers }),
    within({ first, last }) {
      const [low, high] = key.order === 'asc' ? [first, last] : [last, first]
      return docsBetween(
        typeof low === 'number' ? low - base : 0,
        typeof high === 'number' ? high - base : Number.MAX_SAFE_INTEGER,
      )
    },
    // The nested objects of a block's first document are numbered before its start.
    best: ({ path, cached }) => (key.order === 'desc' ? cached.end : path === '' ? cached.start : 0) + base,
  }
}

function constantKey(key: SortKey, value: KeyValue): BlockKey {
  return {
    key,
    ranks: (_, rows) => scratchDoubles(rows.length).fill(0),
    rankOf: (_, other) => (Object.is(other, value) ? 0 : Number.NaN),
    values: (_, rows) => Array.from(rows, () => value),
    best: () => value,
  }
}

function scriptKey(
  context: ColumnContext,
  key: SortKey,
  source: ScriptSource,
  scorer?: BlockScorer,
): BlockKey {
  const { run, nested } = source
  const missing = missingKey(key)
  const { seed } = context.cursors
  const batches = new Batches(
    seed,
    scorer && !nested ? (block, rows) => scorer.scores(block, rows) : undefined,
  )
  const choose = nested && childChooser(context, nested, EVERY_ROW)

  const values = (block: IndexBlock, rows: Rows): KeyValue[] => {
    if (!choose) return batches.results(run, block, rows).map((value) => value ?? missing)
    // The script runs on each child, and sees the score of the row above.
    const children = choose(block, rows)
    const scores = scorer?.scores(block, rows)
    const runner = batches.runnerOf(run)
    return Array.from(rows, (_, at) => {
      const own = children.rows.subarray(children.starts[at], children.starts[at + 1])
      const results = Array.from(own, (row) => runner.cachedAt(children.block, row, scores?.[at]))
      const present = results.filter((result): result is Value => result !== null)
      return present.length === 0 ? missing : nested.reduce(present)
    })
  }
  if (key.storage === 'text') return valueKey(key, values)
  const asDouble = (value: KeyValue): number => toDouble(key, value ?? missing)
  const numbers = (block: IndexBlock, rows: Rows): Float64Array =>
    choose ? Float64Array.from(values(block, rows), asDouble) : batches.numbers(run, block, rows, asDouble)
  return numberKey(key, { numbers, exact: values })
}
