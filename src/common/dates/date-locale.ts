import { LRUCache } from 'lru-cache'
import { illegalArgument, unsupported } from '../errors.js'
import type { WeekRule } from './calendar.js'
import type { Instant } from './instant.js'
import { findTimeZone, INTL_SECONDS, type TimeZone } from './time-zone.js'

export type NameWidth = 'short' | 'long' | 'narrow'

/** The units that a pattern can spell in words. */
export type NamedUnit = 'era' | 'quarter' | 'month' | 'dayOfWeek' | 'halfDay'

const ENGLISH = 'en'
const SUNDAY_WEEKS: WeekRule = { firstDay: 7, minimalDays: 1 }

/** The language tag of a Java locale such as `de_DE`. Dates are English by default. */
export function languageTag(locale = ''): string {
  if (['', ENGLISH, 'root', 'und'].includes(locale.toLowerCase())) return ENGLISH
  try {
    return new Intl.Locale(locale.replaceAll('_', '-')).baseName
  } catch {
    throw illegalArgument(`Unknown language: ${locale}`)
  }
}

/** As in Java, only a country decides how weeks run; without one they start on Sunday. */
export function weekRule(tag: string): WeekRule {
  if (!tag.includes('-')) return SUNDAY_WEEKS
  const locale: Intl.Locale & { weekInfo?: Partial<WeekRule>; getWeekInfo?(): Partial<WeekRule> } =
    new Intl.Locale(tag)
  const { firstDay = 7, minimalDays = firstDay === 1 ? 4 : 1 } =
    locale.getWeekInfo?.() ?? locale.weekInfo ?? {}
  return { firstDay, minimalDays }
}

/** A unit's names in order: January first, Monday first, AM first. Some languages inflect a month in a date. */
export function unitNames(unit: NamedUnit, width: NameWidth, tag: string, standalone: boolean): string[] {
  const names = (type: string, options: Intl.DateTimeFormatOptions, moments: number[]): string[] => {
    const format = new Intl.DateTimeFormat([tag, ENGLISH], {
      ...options,
      timeZone: 'UTC',
      calendar: 'gregory',
    })
    return moments.map(
      (moment) => format.formatToParts(moment).find((part) => part.type === type)?.value ?? '',
    )
  }
  const series = (length: number, moment: (at: number) => number): number[] =>
    Array.from({ length }, (_, at) => moment(at))

  switch (unit) {
    case 'era':
      return names('era', { era: width, year: 'numeric' }, [Date.UTC(-1, 0), 0])
    case 'quarter':
      if (tag.split('-')[0] !== ENGLISH) throw unsupported('names of quarters in any language but English')
      if (width === 'long') return ['1st', '2nd', '3rd', '4th'].map((ordinal) => `${ordinal} quarter`)
      return ['1', '2', '3', '4'].map((digit) => (width === 'short' ? `Q${digit}` : digit))
    case 'month': {
      const months = series(12, (at) => Date.UTC(2001, at))
      const inDate = names('month', { month: width, day: 'numeric' }, months)
      if (!standalone && !/^\d+$/.test(inDate[0] ?? '')) return inDate
      const alone = new Intl.DateTimeFormat([tag, ENGLISH], {
        month: width,
        timeZone: 'UTC',
        calendar: 'gregory',
      })
      return months.map((month) => alone.format(month))
    }
    case 'dayOfWeek': {
      const days = series(7, (at) => Date.UTC(2001, 0, at + 1))
      return names(
        'weekday',
        standalone ? { weekday: width } : { weekday: width, month: 'long', day: 'numeric' },
        days,
      )
    }
    case 'halfDay':
      return names('dayPeriod', { hour: 'numeric', hour12: true }, [
        Date.UTC(2001, 0, 1, 9),
        Date.UTC(2001, 0, 1, 15),
      ])
  }
}

/** Java reads a name as a region, so `PST` in July means summer time. */
const NAMED_REGIONS: readonly (readonly [region: string, ...names: string[]])[] = [
  ['UTC', 'Coordinated Universal Time', 'Greenwich Mean Time'],
  ['America/New_York', 'EST', 'EDT', 'Eastern Standard Time', 'Eastern Daylight Time'],
  ['America/Chicago', 'CST', 'CDT', 'Central Standard Time', 'Central Daylight Time'],
  ['America/Denver', 'MST', 'MDT', 'Mountain Standard Time', 'Mountain Daylight Time'],
  ['America/Los_Angeles', 'PST', 'PDT', 'Pacific Standard Time', 'Pacific Daylight Time'],
  ['America/Anchorage', 'AKST', 'AKDT'],
  ['Pacific/Honolulu', 'HST'],
  ['Europe/London', 'BST', 'British Summer Time'],
  ['Europe/Lisbon', 'WET', 'WEST'],
  ['Europe/Paris', 'CET', 'CEST', 'Central European Standard Time', 'Central European Summer Time'],
  ['Europe/Bucharest', 'EET', 'EEST'],
  ['Europe/Moscow', 'MSK'],
  ['Asia/Tokyo', 'JST', 'Japan Standard Time'],
  ['Asia/Seoul', 'KST'],
  ['Australia/Sydney', 'AEST', 'AEDT'],
  ['Pacific/Auckland', 'NZST', 'NZDT'],
]

/** The zone whose English name, such as `CEST`, stands at a place in a text. */
export function readZoneName(text: string, at: number): { zone: TimeZone; length: number } | undefined {
  for (const [region, ...names] of NAMED_REGIONS) {
    const name = names.find((candidate) => text.startsWith(candidate, at))
    const zone = name && findTimeZone(region)
    if (zone) return { zone, length: name.length }
  }
  return undefined
}

/** Making a format takes many times as long as using it. */
const zoneFormats = new LRUCache<string, Intl.DateTimeFormat>({ max: 64 })

export function zoneName(zone: TimeZone, instant: Instant, width: 'short' | 'long', tag: string): string {
  if (zone.fixed) return zone.id
  const key = `${zone.id} ${width} ${tag}`
  const format =
    zoneFormats.get(key) ??
    new Intl.DateTimeFormat([tag, ENGLISH], { timeZone: zone.id, timeZoneName: width })
  zoneFormats.set(key, format)
  const parts = format.formatToParts(Math.max(-INTL_SECONDS, Math.min(INTL_SECONDS, instant.seconds)) * 1000)
  return parts.find((part) => part.type === 'timeZoneName')?.value ?? zone.id
}
