import { scratchDoubles } from '../../../common/scratch.js'
import type { WeightedField } from '../../../dsl/resolved/clause.js'
import { pooledFrequency, pooledLength, type Scorer } from '../../sql/bm25.js'
import { impactKey, type TermPostings } from '../match/postings.js'
import { advance } from '../rows.js'
import type { BlockScorer } from './scorer.js'

/** BM25 for tokens of one field that count as one: their frequencies add up. */
export function synonymScorer(
  field: WeightedField,
  synonyms: readonly TermPostings[],
  bm25: Scorer,
): BlockScorer {
  const known = new Map<number, number>()
  const scoreOf = (freq: number, norm: number): number => {
    const key = impactKey(freq, norm)
    const score = known.get(key) ?? bm25(pooledFrequency([field], [freq]), pooledLength([field], [norm]))
    known.set(key, score)
    return score
  }
  return {
    scores(block, rows) {
      const [freqs, norms] = [scratchDoubles(rows.length).fill(0), scratchDoubles(rows.length)]
      for (const postings of synonyms) {
        const { rows: all, kinds, impacts } = postings.in(block)
        for (let at = 0, place = 0; at < rows.length && place < all.length; at++) {
          if ((all[place] as number) < (rows[at] as number)) place = advance(all, place, rows[at] as number)
          const impact = all[place] === rows[at] ? impacts[kinds[place] as number] : undefined
          if (!impact) continue
          ;(freqs[at] as number) += impact[0]
          norms[at] = impact[1]
        }
      }
      for (let at = 0; at < rows.length; at++) freqs[at] = scoreOf(freqs[at] as number, norms[at] as number)
      return freqs
    },
    highest(block) {
      const all = synonyms.map((postings) => postings.in(block).impacts)
      const freq = all.reduce(
        (sum, impacts) => sum + impacts.reduce((most, [own]) => Math.max(most, own), 0),
        0,
      )
      const norm = all.flat().reduce((least, [, own]) => Math.min(least, own), Number.POSITIVE_INFINITY)
      return freq === 0 ? 0 : scoreOf(freq, norm)
    },
  }
}
