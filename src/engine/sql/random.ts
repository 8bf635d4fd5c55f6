import { mix } from '../../common/hashing.js'

/**
 * `Math.random()` for scripts. A plan may evaluate a document more than once and must see one key,
 * so the numbers are a function of the search's seed, the document and how many it has drawn.
 */
export class DocumentRandom {
  private readonly seed: number
  private drawn = 0

  constructor(seed: number) {
    this.seed = seed
  }

  /** Call before each evaluation. */
  reset(): void {
    this.drawn = 0
  }

  next(doc: number): number {
    const high = mix(mix(doc ^ this.seed) + Math.imul(++this.drawn, 0x9e3779b9))
    const low = mix(high + this.seed + doc)
    return ((high >>> 0) * 2 ** 21 + (low >>> 11)) / 2 ** 53
  }
}
