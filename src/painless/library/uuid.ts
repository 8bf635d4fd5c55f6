import { compareValues, type Int } from '../../common/values.js'
import { allocated, spend } from '../runtime/budget.js'
import { badArgument } from '../runtime/exception.js'
import { currentHost } from '../runtime/host.js'
import type { Classes } from '../runtime/library.js'
import { wrapLong } from '../runtime/numbers.js'
import { Box, JavaObject, type Value } from '../runtime/value.js'

const GROUPED = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i

const hexOf = (half: Int): string => BigInt.asUintN(64, BigInt(half)).toString(16).padStart(16, '0')

class Uuid extends JavaObject {
  readonly className = 'UUID'
  readonly high: Int
  readonly low: Int

  constructor(high: Int, low: Int) {
    super()
    this.high = high
    this.low = low
  }

  /** The halves are signed, so `80000000-...` is before `00000000-...`. */
  override compareTo(other: Uuid): number {
    return compareValues(this.high, other.high) || compareValues(this.low, other.low)
  }

  override equals(other: Value): boolean {
    return other instanceof Uuid && this.compareTo(other) === 0
  }

  override hashCode(): number {
    return new Box('long', this.high).hashCode() ^ new Box('long', this.low).hashCode()
  }

  override toString(): string {
    const digits = hexOf(this.high) + hexOf(this.low)
    return allocated(digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'))
  }
}

function fromString(text: string): Uuid {
  if (!GROUPED.test(text)) throw badArgument(`Invalid UUID string: ${text}`)
  spend(64)
  const bits = BigInt(`0x${text.replaceAll('-', '')}`)
  return new Uuid(wrapLong(bits >> 64n), wrapLong(bits))
}

/** Version 4: all digits are drawn but the 4 and the top of the `y`, which is 8, 9, a or b. */
function randomUuid(): Uuid {
  const digit = (place: string): string => {
    const drawn = Math.floor(currentHost().random() * 16)
    return (place === 'y' ? 8 + (drawn % 4) : drawn).toString(16)
  }
  return fromString('xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, digit))
}

export const uuidClasses = (): Classes => ({
  UUID: {
    extends: ['Comparable'],
    methods: {
      'long getMostSignificantBits()': (self: Uuid) => self.high,
      'long getLeastSignificantBits()': (self: Uuid) => self.low,
    },
    statics: {
      'UUID new(long,long)': (high: Int, low: Int) => new Uuid(high, low),
      'UUID fromString(String)': fromString,
      'UUID randomUUID()': randomUuid,
    },
  },
})
