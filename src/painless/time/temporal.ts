// java.time.temporal: what all dates and times share, and the units, fields and adjusters that they take.

import { civilDate, dayOfWeek, epochDay, plusMonths } from '../../common/dates/calendar.js'
import { toMillis } from '../../common/dates/instant.js'
import { castToLong } from '../../common/java-numbers.js'
import type { Int } from '../../common/values.js'
import { enumeration, exceptions } from '../library/core.js'
import type { Classes, Members } from '../runtime/library.js'
import { wrapLong } from '../runtime/numbers.js'
import { EnumConstant, JavaObject } from '../runtime/value.js'
import type { Amount } from './amounts.js'
import { type Moment, PARTS, unsupportedPart } from './moment.js'
import { type ChronoField, type ChronoUnit, FIELDS, ISO_FIELDS, UNITS } from './units.js'

class DayAdjuster extends JavaObject {
  readonly className = 'TemporalAdjuster'
  readonly adjust: (day: number) => number

  constructor(adjust: (day: number) => number) {
    super()
    this.adjust = adjust
  }
}

function adjusted(self: Moment, adjuster: DayAdjuster | EnumConstant | Moment): Moment {
  if (adjuster instanceof DayAdjuster) return self.withDay(adjuster.adjust(self.get(FIELDS.EPOCH_DAY)))
  if (adjuster instanceof EnumConstant) {
    return self.with(
      adjuster.className === 'Month' ? FIELDS.MONTH_OF_YEAR : FIELDS.DAY_OF_WEEK,
      adjuster.ordinal + 1,
    )
  }
  const { date, time } = PARTS[adjuster.className]
  const dated = date ? self.with(FIELDS.EPOCH_DAY, adjuster.local.day) : self
  return time ? dated.with(FIELDS.NANO_OF_DAY, adjuster.get(FIELDS.NANO_OF_DAY)) : dated
}

/** The methods that give a moment of the receiver's own class. */
export const changeMethods = (name: string): Members => ({
  [`${name} plus(long,TemporalUnit)`]: (self: Moment, amount: Int, unit: ChronoUnit) =>
    self.plus(amount, unit),
  [`${name} minus(long,TemporalUnit)`]: (self: Moment, amount: Int, unit: ChronoUnit) =>
    self.plus(-amount, unit),
  [`${name} plus(TemporalAmount)`]: (self: Moment, amount: Amount) => amount.addTo(self, 1),
  [`${name} minus(TemporalAmount)`]: (self: Moment, amount: Amount) => amount.addTo(self, -1),
  [`${name} with(TemporalField,long)`]: (self: Moment, field: ChronoField, value: Int) =>
    self.with(field, value),
  [`${name} with(TemporalAdjuster)`]: adjusted,
})

export function epochMillis(self: Moment): Int {
  const millis = toMillis(self.as('Instant').instant)
  return typeof millis === 'number' ? millis : wrapLong(millis)
}

function getInt(self: Moment, field: ChronoField): number {
  const value = self.get(field)
  if ((value | 0) !== value) throw unsupportedPart('field', `${field}; use getLong() instead`)
  return value
}

const firstOfMonth = (day: number): number => day - civilDate(day).dayOfMonth + 1
const firstOfYear = (day: number, later = 0): number => epochDay(civilDate(day).year + later, 1, 1)
const daysFrom = (weekday: number, to: number): number => (to - weekday + 7) % 7
const onOrAfter = (day: number, { ordinal }: EnumConstant): number =>
  day + daysFrom(dayOfWeek(day), ordinal + 1)

const DAYS: Readonly<Record<string, (day: number) => number>> = {
  firstDayOfMonth: firstOfMonth,
  firstDayOfNextMonth: (day) => plusMonths(firstOfMonth(day), 1),
  lastDayOfMonth: (day) => plusMonths(firstOfMonth(day), 1) - 1,
  firstDayOfYear: (day) => firstOfYear(day),
  firstDayOfNextYear: (day) => firstOfYear(day, 1),
  lastDayOfYear: (day) => firstOfYear(day, 1) - 1,
}

/** Where the week starts in which each of these finds its weekday. */
const WEEK_STARTS: Readonly<Record<string, (day: number) => number>> = {
  next: (day) => day + 1,
  nextOrSame: (day) => day,
  previous: (day) => day - 7,
  previousOrSame: (day) => day - 6,
  firstInMonth: firstOfMonth,
  lastInMonth: (day) => plusMonths(firstOfMonth(day), 1) - 7,
}

const adjusters = (): Members =>
  Object.fromEntries([
    ...Object.entries(DAYS).map(([name, adjust]) => [
      `TemporalAdjuster ${name}()`,
      () => new DayAdjuster(adjust),
    ]),
    ...Object.entries(WEEK_STARTS).map(([name, start]) => [
      `TemporalAdjuster ${name}(DayOfWeek)`,
      (weekday: EnumConstant) => new DayAdjuster((day) => onOrAfter(start(day), weekday)),
    ]),
  ])

export const temporalClasses = (): Classes => ({
  TemporalAccessor: {
    methods: {
      'int get(TemporalField)': getInt,
      'long getLong(TemporalField)': (self: Moment, field: ChronoField) => castToLong(self.get(field)),
      'boolean isSupported(TemporalField)': (self: Moment, field: ChronoField) => self.hasField(field),
      'long toEpochMilli()': epochMillis,
      'long getMillis()': epochMillis,
    },
  },
  Temporal: {
    extends: ['TemporalAccessor'],
    methods: {
      ...changeMethods('Temporal'),
      'long until(Temporal,TemporalUnit)': (self: Moment, end: Moment, unit: ChronoUnit) =>
        self.until(end, unit),
    },
  },
  TemporalAmount: {},
  TemporalAdjuster: {},
  TemporalAdjusters: { statics: adjusters() },
  TemporalField: {},
  TemporalUnit: {
    methods: {
      'long between(Temporal,Temporal)': (self: ChronoUnit, start: Moment, end: Moment) =>
        start.until(end, self),
    },
  },
  ChronoUnit: enumeration('ChronoUnit', Object.values(UNITS), { extends: ['TemporalUnit'] }),
  ChronoField: enumeration('ChronoField', Object.values(FIELDS), { extends: ['TemporalField'] }),
  IsoFields: {
    statics: Object.fromEntries(
      Object.values(ISO_FIELDS).map((field) => [`TemporalField ${field.name}`, () => field]),
    ),
  },
  ...exceptions({ UnsupportedTemporalTypeException: 'DateTimeException' }),
})
