import { LRUCache } from 'lru-cache'
import { illegalArgument, SortliteError } from '../errors.js'
import { languageTag } from './date-locale.js'
import { type EpochUnit, printEpoch, readEpoch } from './epoch-format.js'
import { fromLocal, type Instant } from './instant.js'
import { readIsoTimestamp } from './iso-timestamp.js'
import type { DateLayout } from './layout.js'
import { printLayout } from './layout-printer.js'
import { readLayout } from './layout-reader.js'
import { namedLayout } from './named-formats.js'
import { compilePattern } from './pattern.js'
import { atZone, type TimeZone, timeZone, UTC } from './time-zone.js'
import { localTimeOf } from './units.js'

export const DEFAULT_DATE_FORMAT = 'strict_date_optional_time||epoch_millis'
export const DEFAULT_NANOS_FORMAT = 'strict_date_optional_time_nanos||epoch_millis'

export interface DateOptions {
  /** Where a time without a zone of its own is meant. Default: UTC. */
  readonly zone?: string | TimeZone
  /** Fill in the absent parts of the time of day with their highest values. */
  readonly roundUp?: boolean
}

/** A mapping's or a request's `format`. Of `a||b`, the first that fits reads a text, and `a` prints. */
export interface DateFormat {
  readonly spec: string
  parse(text: string, options?: DateOptions): Instant
  /** As `parse`, without the cost of an exception where the text is no date. */
  tryParse(text: string, options?: DateOptions): Instant | undefined
  format(instant: Instant, zone?: string | TimeZone): string
}

/** One of the formats in `a||b`. */
interface Alternative {
  read(text: string, zone: TimeZone, roundUp: boolean): Instant | undefined
  print(instant: Instant, zone: TimeZone): string
}

const ISO_FORMATS = /^((strict_)?date_optional_time|strict_date_optional_time_nanos|iso8601)$/

const formats = new LRUCache<string, DateFormat>({ max: 256 })

/** A named format such as `basic_date`, a Java pattern such as `dd/MM/yyyy`, or several joined by `||`. */
export function dateFormat(spec: string, locale = ''): DateFormat {
  const key = `${locale.length}:${locale}${spec}`
  const known = formats.get(key)
  if (known) return known
  const format = createFormat(spec, languageTag(locale))
  formats.set(key, format)
  return format
}

function createFormat(spec: string, language: string): DateFormat {
  // A leading 8 once chose Java's patterns over Joda's.
  const [first = '', ...others] = spec.replace(/^8/, '').split('||')
  if (spec === '') throw illegalArgument('No date pattern provided')
  const printer = alternative(first, language)
  const readers = [printer, ...others.map((name) => alternative(name, language))]

  const tryParse = (text: string, options?: DateOptions): Instant | undefined => {
    const zone = zoneOf(options?.zone)
    for (const reader of readers) {
      const instant = reader.read(text, zone, options?.roundUp ?? false)
      if (instant) return instant
    }
    return undefined
  }
  return {
    spec,
    tryParse,
    parse: (text, options) => tryParse(text, options) ?? refuse(text, spec),
    format: (instant, zone) => printer.print(instant, zoneOf(zone)),
  }
}

function alternative(name: string, language: string): Alternative {
  if (name.trim() === '') throw illegalArgument('Cannot have empty element in multi date format pattern')
  if (name === 'epoch_millis') return epochAlternative(6)
  if (name === 'epoch_second') return epochAlternative(9)
  const layout = namedLayout(name) ?? patternLayout(name, language)
  const iso = ISO_FORMATS.test(name)
  return {
    read: (text, zone, roundUp) =>
      (iso && zone === UTC && !roundUp && readIsoTimestamp(text)) || readInstant(layout, text, zone, roundUp),
    print: (instant, zone) => printLayout(layout, instant, zone),
  }
}

function epochAlternative(unit: EpochUnit): Alternative {
  return {
    read: (text, _zone, roundUp) => readEpoch(text, unit, roundUp),
    print: (instant) => printEpoch(instant, unit),
  }
}

function patternLayout(pattern: string, language: string): DateLayout {
  try {
    return compilePattern(pattern, language)
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    throw illegalArgument(`Invalid format: [${pattern}]: ${error.reason}`, error)
  }
}

function readInstant(
  layout: DateLayout,
  text: string,
  zone: TimeZone,
  roundUp: boolean,
): Instant | undefined {
  const reading = readLayout(layout, text)
  const time = reading && localTimeOf(reading.units, layout.weeks, roundUp)
  if (!reading || !time) return undefined
  return reading.offset === undefined ? atZone(time, reading.zone ?? zone) : fromLocal(time, reading.offset)
}

function zoneOf(zone: string | TimeZone = UTC): TimeZone {
  return typeof zone === 'string' ? timeZone(zone) : zone
}

function refuse(text: string, spec: string): never {
  if (text === '') throw illegalArgument('cannot parse empty datetime')
  const reason = spec.includes('||')
    ? 'Failed to parse with all enclosed parsers'
    : `Text '${text}' could not be parsed`
  throw illegalArgument(
    `failed to parse date field [${text}] with format [${spec}]`,
    new SortliteError('date_time_parse_exception', reason),
  )
}
