import { scratchDoubles } from '../../../common/scratch.js'
import type { Scorer } from '../../sql/bm25.js'
import type { IndexBlock } from '../index-block.js'
import { impactKey, type TermPostings } from '../match/postings.js'
import { advance } from '../rows.js'
import type { BlockScorer } from './scorer.js'

/** BM25 for one token. It is computed once for each pair of a frequency and a norm. */
export function termScorer(postings: TermPostings, bm25: Scorer): BlockScorer {
  const known = new Map<number, number>()
  const scoreOf = ([freq, norm]: readonly [number, number]): number => {
    const key = impactKey(freq, norm)
    const score = known.get(key) ?? bm25(freq, norm)
    known.set(key, score)
    return score
  }
  const byBlock: (number[] | undefined)[] = []
  const impactScores = (block: IndexBlock): number[] => {
    byBlock[block.ordinal] ??= postings.in(block).impacts.map(scoreOf)
    return byBlock[block.ordinal] as number[]
  }
  return {
    scores(block, rows) {
      const { rows: all, kinds } = postings.in(block)
      const table = impactScores(block)
      const scores = scratchDoubles(rows.length)
      for (let at = 0, place = 0; at < rows.length; at++, place++) {
        if (all[place] !== rows[at]) place = advance(all, place, rows[at] as number)
        scores[at] = table[kinds[place] as number] as number
      }
      return scores
    },
    highest: (block) => impactScores(block).reduce((best, score) => Math.max(best, score), 0),
  }
}
