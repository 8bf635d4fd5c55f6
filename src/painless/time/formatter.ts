import { LRUCache } from 'lru-cache'
import { ISO_WEEKS } from '../../common/dates/calendar.js'
import { fromLocal } from '../../common/dates/instant.js'
import type { DateLayout, Part } from '../../common/dates/layout.js'
import { printLayout } from '../../common/dates/layout-printer.js'
import { readLayout } from '../../common/dates/layout-reader.js'
import { compilePattern } from '../../common/dates/pattern.js'
import { fixedZone, type TimeZone } from '../../common/dates/time-zone.js'
import { localTimeOf } from '../../common/dates/units.js'
import { enumeration } from '../library/core.js'
import type { Locale } from '../library/locale.js'
import { allocated, spend, spendOnIntl } from '../runtime/budget.js'
import { JavaException } from '../runtime/exception.js'
import type { Classes } from '../runtime/library.js'
import { JavaObject } from '../runtime/value.js'
import { Moment, type MomentClass, PARTS, unsupportedPart } from './moment.js'
import { TEXT_STYLES } from './units.js'
import { Zone } from './zones.js'

const CLOCK_UNIT = /hour|minute|second|nano|milli|halfDay/i

export class Formatter extends JavaObject {
  readonly className = 'DateTimeFormatter'
  readonly layoutIn: (language: string) => DateLayout
  readonly language: string
  readonly zone: TimeZone | undefined
  private readonly layout: DateLayout

  constructor(layoutIn: (language: string) => DateLayout, language = 'en', zone?: TimeZone) {
    super()
    this.layoutIn = layoutIn
    this.language = language
    this.zone = zone
    this.layout = layoutIn(language)
  }

  format(given: Moment): string {
    const isMoved = this.zone && PARTS[given.className].zone
    const moment = isMoved ? new Moment('ZonedDateTime', given.instant, this.zone) : given
    const parts = printable(this.layout.parts, moment)
    if (!parts) throw unsupportedPart('field', `the pattern needs one that a ${moment.className} lacks`)
    if (parts.some((part) => part.kind === 'zone' && part.prints !== 'id')) spendOnIntl(4)
    spend(parts.length * 20)
    return allocated(printLayout({ ...this.layout, parts }, moment.instant, moment.zone))
  }

  /** Reads a text as this class, or else as the fullest class that it names. */
  parse(text: string, className?: MomentClass): Moment {
    spend(this.layout.parts.length * 40)
    const reading = readLayout(this.layout, text)
    const time = reading && localTimeOf(reading.units, this.layout.weeks, false)
    if (!reading || !time) throw parseFailure(text, '')
    const { units, offset, zone = offset === undefined ? this.zone : fixedZone(offset) } = reading
    const hasYear = (units.year ?? units.yearOfEra) !== undefined
    const hasDate =
      (hasYear && (units.dayOfMonth ?? units.dayOfYear) !== undefined) || units.week !== undefined
    const hasTime =
      (units.hour ?? units.clockHour ?? units.halfDay ?? units.milliOfDay ?? units.nanoOfDay) !== undefined
    const found =
      hasDate && hasTime ? (zone ? 'ZonedDateTime' : 'LocalDateTime') : hasDate ? 'LocalDate' : 'LocalTime'
    const needs = PARTS[className ?? found]
    if ((needs.date && !hasDate) || (needs.time && !hasTime) || (needs.zone && found !== 'ZonedDateTime')) {
      throw parseFailure(text, `: Unable to obtain ${className ?? 'a date or time'} from TemporalAccessor`)
    }
    const isExact = found === 'ZonedDateTime' && offset !== undefined
    const moment = isExact
      ? new Moment(found, fromLocal(time, offset), zone)
      : Moment.showing(found, time, zone)
    return moment.as(className ?? found)
  }
}

function parseFailure(text: string, detail: string): JavaException {
  const shown = text.length > 64 ? `${text.slice(0, 64)}...` : text
  return new JavaException('DateTimeParseException', `Text '${shown}' could not be parsed${detail}`)
}

/** The parts without the optional sections that the moment cannot fill; nothing if it cannot fill the rest. */
function printable(parts: readonly Part[], moment: Moment): Part[] | undefined {
  const has = PARTS[moment.className]
  const fits = (part: Part): boolean => {
    if (part.kind === 'number' || part.kind === 'name')
      return CLOCK_UNIT.test(part.unit) ? has.time : has.date
    if (part.kind === 'offset' || part.kind === 'zone') return has.zone && has.date
    return part.kind !== 'fraction' || has.time
  }
  if (!parts.every(fits)) return undefined
  return parts.flatMap((part) => {
    if (part.kind !== 'optional') return part
    const isBareOffset = part === REGION && new Zone(moment.zone).className === 'ZoneOffset'
    const isWholeSecond = part === FRACTION && moment.instant.nanos === 0
    return isBareOffset || isWholeSecond ? [] : (printable(part.parts, moment) ?? [])
  })
}

const layouts = new LRUCache<string, DateLayout>({ max: 128 })

function patternLayout(pattern: string, language: string): DateLayout {
  const key = `${language} ${pattern}`
  const cached = layouts.get(key)
  if (cached) return cached
  spendOnIntl(10)
  const layout = compilePattern(pattern, language)
  layouts.set(key, layout)
  return layout
}

export function ofPattern(pattern: string, locale?: Locale): Formatter {
  return new Formatter((language) => patternLayout(pattern, language), locale?.language)
}

const optional = (...parts: Part[]): Part => ({ kind: 'optional', parts })

const REGION = optional(
  { kind: 'literal', text: '[' },
  { kind: 'zone', prints: 'id', language: 'en' },
  { kind: 'literal', text: ']' },
)

/** Patterns cannot say "as many digits of a second as it takes". */
const FRACTION = optional({ kind: 'fraction', min: 1, max: 9, printed: [0, 9], points: '.' })

const DATE = 'uuuu-MM-dd'
const TIME = ['HH:mm[:ss]', FRACTION] as const
const DATE_TIME = [DATE, "'T'", ...TIME] as const

const ISO_FORMATS = {
  BASIC_ISO_DATE: ['uuuuMMdd[XX]'],
  ISO_LOCAL_DATE: [DATE],
  ISO_DATE: [DATE, '[XXXXX]'],
  ISO_OFFSET_DATE: [DATE, 'XXXXX'],
  ISO_LOCAL_TIME: TIME,
  ISO_TIME: [...TIME, '[XXXXX]'],
  ISO_LOCAL_DATE_TIME: DATE_TIME,
  ISO_OFFSET_DATE_TIME: [...DATE_TIME, 'XXXXX'],
  ISO_ZONED_DATE_TIME: [...DATE_TIME, 'XXXXX', REGION],
  ISO_DATE_TIME: [...DATE_TIME, '[XXXXX]', REGION],
  ISO_INSTANT: [DATE, "'T'HH:mm:ss", FRACTION, 'XXXXX'],
  RFC_1123_DATE_TIME: [
    '[EEE, ]d MMM uuuu HH:mm[:ss] ',
    { kind: 'offset', prefix: '', zero: 'GMT', separator: '', min: 2, max: 2, padsHours: true },
  ],
} as const satisfies Record<string, readonly (string | Part)[]>

export type IsoFormat = keyof typeof ISO_FORMATS

export function isoFormatter(name: IsoFormat): Formatter {
  const pieces: readonly (string | Part)[] = ISO_FORMATS[name]
  const parts = pieces.flatMap((piece) =>
    typeof piece === 'string' ? patternLayout(piece, 'en').parts : piece,
  )
  const layoutIn = (): DateLayout => ({ parts, weeks: ISO_WEEKS })
  return name === 'ISO_INSTANT' ? new InstantFormatter(layoutIn) : new Formatter(layoutIn)
}

/** Always prints in UTC, and the fraction in groups of three digits. */
class InstantFormatter extends Formatter {
  override format(moment: Moment): string {
    return String(moment.as('Instant'))
  }
}

export const formatterClasses = (): Classes => ({
  DateTimeFormatter: {
    methods: {
      'String format(TemporalAccessor)': (self: Formatter, moment: Moment) => self.format(moment),
      'TemporalAccessor parse(CharSequence)': (self: Formatter, text: unknown) => self.parse(String(text)),
      'DateTimeFormatter withZone(ZoneId)': (self: Formatter, zone: Zone) =>
        new Formatter(self.layoutIn, self.language, zone.rules),
      'DateTimeFormatter withLocale(Locale)': (self: Formatter, locale: Locale) =>
        new Formatter(self.layoutIn, locale.language, self.zone),
    },
    statics: {
      ...Object.fromEntries(
        Object.keys(ISO_FORMATS).map((name) => [
          `DateTimeFormatter ${name}`,
          () => isoFormatter(name as IsoFormat),
        ]),
      ),
      'DateTimeFormatter ofPattern(String)': ofPattern,
      'DateTimeFormatter ofPattern(String,Locale)': ofPattern,
    },
  },
  TextStyle: enumeration('TextStyle', TEXT_STYLES),
})
