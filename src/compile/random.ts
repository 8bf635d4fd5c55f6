/** MurmurHash3's finalizer: every bit of the input moves every bit of the output. */
function mix(input: number): number {
  const first = Math.imul(input ^ (input >>> 16), 0x85ebca6b)
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35)
  return second ^ (second >>> 16)
}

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
