import { LRUCache } from 'lru-cache'
import { SortliteError } from '../errors.js'
import { DAY_SECONDS } from './calendar.js'
import { fromLocal, type Instant, type LocalTime } from './instant.js'

export interface TimeZone {
  /** As Java prints it: `Z`, `+02:00`, `UTC`, `Europe/Oslo`. */
  readonly id: string
  /** Whether the offset never changes. */
  readonly fixed: boolean
  /** How many seconds the zone is ahead of UTC at a moment, given in epoch seconds. */
  offsetAt(seconds: number): number
}

export const UTC: TimeZone = { id: 'Z', fixed: true, offsetAt: () => 0 }

export const MAX_OFFSET = 18 * 3600

/** JavaScript's dates end a little beyond this many seconds from 1970. */
export const INTL_SECONDS = 8e12

const OFFSET = /^(UTC|GMT|UT)?(?:([+-])(?:(\d)|(\d\d)(?:(:?)([0-5]\d)(?:\5([0-5]\d))?)?))?$/
const REGION = /^[A-Z][\w~/.+-]{1,63}$/

const regions = new LRUCache<string, TimeZone>({ max: 64 })

/** Java's `ZoneId.of`: an offset such as `+01:00` or `UTC-5`, or a region such as `Europe/Oslo`. */
export function timeZone(id: string): TimeZone {
  const zone = findTimeZone(id)
  if (zone) return zone
  if (/^[A-Za-z][\w~/.+-]+$/.test(id))
    throw new SortliteError('zone_rules_exception', `Unknown time-zone ID: ${id}`)
  const kind = /^[+-]/.test(id) ? 'ZoneOffset' : 'region-based ZoneId'
  throw new SortliteError('date_time_exception', `Invalid ID for ${kind}, invalid format: ${id}`)
}

export function findTimeZone(id: string): TimeZone | undefined {
  if (id === 'Z') return UTC
  const match = id === '' ? null : OFFSET.exec(id)
  if (!match) return REGION.test(id) ? (regions.get(id) ?? loadRegion(id)) : undefined
  const [, prefix, sign, digit, hours = digit ?? 0, , minutes = 0, seconds = 0] = match
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)
  return size > MAX_OFFSET ? undefined : fixedZone(sign === '-' ? 0 - size : size, prefix)
}

/** The zone that is always `offset` seconds ahead of UTC. */
export function fixedZone(offset: number, prefix = ''): TimeZone {
  if (offset === 0 && prefix === '') return UTC
  return { id: offset === 0 ? prefix : prefix + offsetText(offset), fixed: true, offsetAt: () => offset }
}

/** `+05:30`, with seconds only where there are some. */
function offsetText(offset: number): string {
  const size = Math.abs(offset)
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, ...(size % 60 ? [size % 60] : [])]
  return (offset < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join(':')
}

/**
 * The moment at which the zone's clocks show `time`. As in Java, a time that the clocks skip moves on by
 * the length of the gap, and one that they repeat is the earlier, unless the later has the `preferred` offset.
 */
export function atZone(time: LocalTime, zone: TimeZone, preferred?: number): Instant {
  if (zone.fixed) return fromLocal(time, zone.offsetAt(0))
  const local = time.day * DAY_SECONDS + time.second
  const before = zone.offsetAt(local - DAY_SECONDS)
  const fits = (offset?: number): boolean => offset !== undefined && zone.offsetAt(local - offset) === offset
  return fromLocal(time, [preferred, before, zone.offsetAt(local + DAY_SECONDS)].find(fits) ?? before)
}

function loadRegion(id: string): TimeZone | undefined {
  let clock: Intl.DateTimeFormat
  try {
    clock = new Intl.DateTimeFormat('en', { timeZone: id, timeZoneName: 'longOffset', hour: 'numeric' })
  } catch {
    return undefined
  }
  const askIntl = (seconds: number): number => {
    const text = clock.format(Math.max(-INTL_SECONDS, Math.min(INTL_SECONDS, seconds)) * 1000)
    const [, sign, hours = 0, minutes = 0, rest = 0] = /GMT(\D)(\d+):(\d+)(?::(\d+))?/.exec(text) ?? []
    const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(rest)
    return sign === '+' ? size : 0 - size
  }
  // Intl is slow, and a day that starts and ends on one offset has it throughout.
  const midnights = new LRUCache<number, number>({
    max: 8192,
    memoMethod: (day) => askIntl(day * DAY_SECONDS),
  })
  const zone: TimeZone = {
    id,
    fixed: false,
    offsetAt(seconds) {
      const day = Math.floor(seconds / DAY_SECONDS)
      const offset = midnights.memo(day)
      return offset === midnights.memo(day + 1) ? offset : askIntl(seconds)
    },
  }
  regions.set(id, zone)
  return zone
}
