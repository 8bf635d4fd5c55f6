import { type Int, toInt } from '../values.js'
import { DAY_SECONDS } from './calendar.js'

/**
 * A moment since 1970 UTC, with `0 <= nanos < 1e9`. The sentinels of a date sort lie just beyond 2^53
 * seconds; there `seconds` is rounded and `nanos` makes up the difference.
 */
export interface Instant {
  readonly seconds: number
  readonly nanos: number
}

/** What a clock and a calendar show. */
export interface LocalTime {
  /** Days since 1970-01-01. */
  readonly day: number
  /** Of the day. */
  readonly second: number
  readonly nanos: number
}

/** Cuts finer digits, toward the past. The result is exact, and so may not fit in 64 bits. */
export function toMillis({ seconds, nanos }: Instant): Int {
  const millis = Math.floor(nanos / 1e6)
  if (Math.abs(seconds) < 9e12) return seconds * 1000 + millis
  return toInt(BigInt(seconds) * 1000n + BigInt(millis))
}

/** The result is exact, and so fits in 64 bits only from 1677 to 2262. */
export function toNanos({ seconds, nanos }: Instant): Int {
  return toInt(BigInt(seconds) * 1_000_000_000n + BigInt(nanos))
}

export function fromMillis(millis: Int): Instant {
  if (typeof millis === 'bigint') return fromNanos(millis * 1_000_000n)
  const rest = ((millis % 1000) + 1000) % 1000
  return { seconds: (millis - rest) / 1000, nanos: rest * 1e6 }
}

export function fromNanos(nanos: Int): Instant {
  const total = BigInt(nanos)
  const seconds = Number(total / 1_000_000_000n - (total % 1_000_000_000n < 0n ? 1n : 0n))
  return { seconds, nanos: Number(total - BigInt(seconds) * 1_000_000_000n) }
}

/** The moment at which a clock that is `offset` seconds ahead of UTC shows `time`. */
export function fromLocal(time: LocalTime, offset: number): Instant {
  const midnight = time.day * DAY_SECONDS
  const seconds = midnight + (time.second - offset)
  const roundedOff = time.second - offset - (seconds - midnight)
  return { seconds, nanos: time.nanos + roundedOff * 1e9 }
}

/** What a clock that is `offset` seconds ahead of UTC shows. */
export function toLocal(instant: Instant, offset: number): LocalTime {
  const carry = Math.floor(instant.nanos / 1e9)
  const rest = instant.seconds % DAY_SECONDS
  const second = rest + offset + carry
  const days = Math.floor(second / DAY_SECONDS)
  return {
    day: (instant.seconds - rest) / DAY_SECONDS + days,
    second: second - days * DAY_SECONDS,
    nanos: instant.nanos - carry * 1e9,
  }
}
