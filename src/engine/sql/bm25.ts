// Lucene's BM25, step by step in 32-bit floats so that scores agree to the last digit.
import { unsupported } from '../../common/errors.js'
import type { Value } from '../../common/values.js'
import type { SynonymClause, TextClause, WeightedField } from '../../dsl/resolved/clause.js'
import type { FieldStatistics } from '../../dsl/resolved/dictionary.js'
import { scoredTerms } from '../../dsl/resolved/phrase.js'
import type { Field } from '../../schema/fields/field.js'
import { lengthNorm } from '../storage/encoding.js'
import type { Column } from '../storage/layout.js'
import type { IndexDictionary } from './dictionary.js'

const float = Math.fround

/** The score of a match, from how often it occurs in a field of this length (a posting's `norm`). */
export type Scorer = (freq: number, length: number) => number

/** Whether a term scores strictly higher in a shorter field, so that postings list its best matches first. */
export function ranksByLength({ scoring: { similarity, norms } }: Field): boolean {
  return norms && similarity.kind === 'BM25' && similarity.b >= 0.1 && similarity.k1 >= 0.1
}

/** Scores text by the statistics of one index. */
export class Bm25 {
  private readonly dictionary: IndexDictionary

  constructor(dictionary: IndexDictionary) {
    this.dictionary = dictionary
  }

  scorer(clause: TextClause, boost: number): Scorer {
    const field = clause.kind === 'synonym' ? (clause.fields[0] as WeightedField).field : clause.field
    const { similarity, norms, frequencies } = field.scoring
    if (similarity.kind === 'boolean') return () => boost
    if (similarity.kind === 'unsupported')
      throw unsupported(`scoring by the [${similarity.name}] similarity of field [${field.name}]`)
    const [k1, b] = [float(similarity.k1), float(similarity.b)]
    const { docs, tokens } =
      clause.kind === 'synonym' ? this.pooledStatistics(clause) : this.dictionary.statistics(clause.field)
    // Keywords are stored without lengths and repeats, which is right as long as each document has one.
    if (!field.tokenized && (norms || frequencies) && tokens > docs)
      throw unsupported(
        `scoring by [${norms ? 'norms' : 'index_options'}] on the field [${field.name}], which has several values`,
      )
    const averageLength = float(tokens / docs)
    const idf = this.docFreqs(clause).reduce(
      (sum, docFreq) => sum + float(Math.log(1 + (docs - docFreq + 0.5) / (docFreq + 0.5))),
      0,
    )
    // Elasticsearch keeps the factor k1 + 1 that Lucene has dropped.
    const weight = float(float(boost * float(1 + k1)) * float(idf))
    return (freq, length) => {
      const inverseNorm = float(
        1 / float(k1 * float(float(1 - b) + float(float(b * (norms ? length : 1)) / averageLength))),
      )
      return float(weight - float(weight / float(1 + float(freq * inverseNorm))))
    }
  }

  /** How many rows have the term in one column. */
  docsWith(column: Column, term: Value): number {
    return this.dictionary.docsWith(column, term)
  }

  /** The document frequencies whose idf is added up. */
  private docFreqs(clause: TextClause): number[] {
    const { dictionary } = this
    switch (clause.kind) {
      case 'term':
        return [clause.docFreq ?? dictionary.docFreq(clause.field, clause.term)]
      case 'phrase': {
        const docFreqs =
          clause.docFreqs ?? scoredTerms(clause).map((term) => dictionary.docFreq(clause.field, term))
        return docFreqs.filter((docFreq) => docFreq > 0)
      }
      case 'synonym': {
        const { fields, terms } = clause
        return [
          Math.max(...fields.flatMap(({ field }) => terms.map((term) => dictionary.docFreq(field, term)))),
        ]
      }
    }
  }

  private pooledStatistics({ fields }: SynonymClause): FieldStatistics {
    const pooled = { docs: 0, tokens: 0 }
    for (const { field, weight } of fields) {
      const { docs, tokens } = this.dictionary.statistics(field)
      pooled.docs = Math.max(pooled.docs, docs)
      pooled.tokens = Math.trunc(pooled.tokens + weight * tokens)
    }
    return pooled
  }
}

/**
 * A synonym clause's frequency in one document. `freqs` has, for each of its fields, the sum of its terms'
 * frequencies there.
 */
export function pooledFrequency(fields: readonly WeightedField[], freqs: ArrayLike<number>): number {
  return fields.reduce((sum, { weight }, at) => float(sum + float(weight * (freqs[at] ?? 0))), 0)
}

/** A synonym clause's length in one document. `norms` has each field's norm, or 0 where it has no tokens. */
export function pooledLength(fields: readonly WeightedField[], norms: ArrayLike<number>): number {
  return lengthNorm(Math.round(pooledFrequency(fields, norms)))
}
