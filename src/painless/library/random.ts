import type { Int } from '../../common/values.js'
import { spend } from '../runtime/budget.js'
import { badArgument } from '../runtime/exception.js'
import { currentHost } from '../runtime/host.js'
import type { Classes } from '../runtime/library.js'
import { wrapLong } from '../runtime/numbers.js'
import { JavaObject } from '../runtime/value.js'

const MULTIPLIER = 0x5deece66dn

/** `java.util.Random`, whose numbers for a seed are fixed by its specification. */
export class Random extends JavaObject {
  readonly className = 'Random'
  private state = 0n

  constructor(seed: Int = Math.floor(currentHost().random() * 2 ** 48)) {
    super()
    this.seed(seed)
  }

  seed(seed: Int): void {
    this.state = BigInt.asUintN(48, BigInt(seed) ^ MULTIPLIER)
  }

  bits(count: number): number {
    spend(8)
    this.state = BigInt.asUintN(48, this.state * MULTIPLIER + 11n)
    return Number(this.state >> BigInt(48 - count)) | 0
  }

  below(bound: number): number {
    if (bound <= 0) throw badArgument('bound must be positive')
    if ((bound & (bound - 1)) === 0) return Math.floor((this.bits(31) / 2 ** 31) * bound)
    for (;;) {
      const drawn = this.bits(31)
      if (drawn - (drawn % bound) + bound <= 2 ** 31) return drawn % bound
    }
  }
}

export const randomClasses = (): Classes => ({
  Random: {
    methods: {
      'boolean nextBoolean()': (self: Random) => self.bits(1) !== 0,
      'int nextInt()': (self: Random) => self.bits(32),
      'int nextInt(int)': (self: Random, bound: number) => self.below(bound),
      'long nextLong()': (self: Random) => wrapLong((BigInt(self.bits(32)) << 32n) + BigInt(self.bits(32))),
      'float nextFloat()': (self: Random) => self.bits(24) / 2 ** 24,
      'double nextDouble()': (self: Random) => (self.bits(26) * 2 ** 27 + self.bits(27)) / 2 ** 53,
      'void setSeed(long)': (self: Random, seed: Int) => self.seed(seed),
    },
    statics: { 'Random new()': () => new Random(), 'Random new(long)': (seed: Int) => new Random(seed) },
  },
})
