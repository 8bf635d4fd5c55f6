import { expect } from 'vitest'

interface Match {
  /** How many documents have the field, and how many of them each term. */
  docs: number
  docFreqs: number[]
  averageLength: number
  length: number
  freq?: number
  k1?: number
  b?: number
}

/** The textbook formula, in doubles. */
export function bm25({ docs, docFreqs, averageLength, length, freq = 1, k1 = 1.2, b = 0.75 }: Match): number {
  const idf = docFreqs.reduce(
    (sum, docFreq) => sum + Math.log(1 + (docs - docFreq + 0.5) / (docFreq + 0.5)),
    0,
  )
  return (idf * freq * (k1 + 1)) / (freq + k1 * (1 - b + (b * length) / averageLength))
}

/** For `toEqual`: these hits and no others, with about these scores. */
export const about = (scores: Record<string, number>) =>
  Object.fromEntries(Object.entries(scores).map(([id, score]) => [id, expect.closeTo(score, 5)]))
