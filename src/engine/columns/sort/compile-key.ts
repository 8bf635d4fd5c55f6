// A sort key on blocks. `engine/sql/key-sql.ts` is the definition that it follows.

import { scratchDoubles } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { Clause } from '../../../dsl/resolved/clause.js'
import type { KeyValue, SortKey } from '../../../dsl/resolved/sort-key.js'
import { collatedExtreme, missingKey } from '../../sql/key-sql.js'
import { ClauseCompiler } from '../compile-clause.js'
import type { ColumnContext } from '../context.js'
import type { IndexBlock } from '../index-block.js'
import { docsBetween, docsOfRows } from '../match/doc-rows.js'
import { EVERY_ROW } from '../match/matcher.js'
import { type BlockScorer, UNBOUNDED } from '../score/scorer.js'
import type { BlockKey } from './block-key.js'
import { derivedKey } from './derived-key.js'
import { ExtremeKey } from './extreme-key.js'
import { numberKey } from './number-key.js'
import { scriptKey } from './script-key.js'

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
  const numbers: BlockScorer['scores'] = (block, rows) => scorer.scores(block, rows)
  if (key.order === 'asc') return numberKey(key, { numbers })
  return numberKey(key, {
    numbers,
    best(block) {
      const highest = scorer.highest(block)
      // A block without a bound must not tie with an infinite score, since its documents could fail.
      return highest === UNBOUNDED() ? undefined : highest
    },
    within: ({ last }) => (typeof last === 'number' && scorer.reaching?.(last)) || EVERY_ROW,
  })
}

function docKey(key: SortKey, base: number): BlockKey {
  const numbers = (block: IndexBlock, rows: Rows): Float64Array => {
    const docs = docsOfRows(block, rows)
    for (let at = 0; base !== 0 && at < docs.length; at++) (docs[at] as number) += base
    return docs
  }
  return numberKey(key, {
    numbers,
    within({ first, last }) {
      const [low, high] = key.order === 'asc' ? [first, last] : [last, first]
      return docsBetween(
        typeof low === 'number' ? low - base : 0,
        typeof high === 'number' ? high - base : Number.MAX_SAFE_INTEGER,
      )
    },
    // The nested objects of a block's first document are numbered before its start.
    best: ({ path, cached }) => (key.order === 'desc' ? cached.end : path === '' ? cached.start : 0) + base,
  })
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
