import type { Scoring, Similarity } from './field.js'

const BM25: Similarity = { kind: 'BM25', k1: 1.2, b: 0.75 }

/** The defaults of a field whose whole value is one term. */
export const TERM_SCORING: Scoring = { similarity: BM25, norms: false, frequencies: false, positions: false }

/** The defaults of a tokenized field. */
export const TEXT_SCORING: Scoring = { similarity: BM25, norms: true, frequencies: true, positions: true }
