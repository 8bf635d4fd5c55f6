// The members that the dates and times of java.time share, chosen by the parts that each class has.
import { castToLong } from '../../common/java-numbers.js'
import type { Int } from '../../common/values.js'
import type { ClassSpec, Members } from '../runtime/library.js'
import { type Formatter, type IsoFormat, isoFormatter } from './formatter.js'
import { Moment, type MomentClass, PARTS } from './moment.js'
import { changeMethods } from './temporal.js'
import {
  type ChronoField,
  type ChronoUnit,
  FIELDS,
  ISO_FIELDS,
  MONTHS,
  titleCase,
  UNITS,
  WEEKDAYS,
} from './units.js'
import { offsetZone, type Zone } from './zones.js'

type Named = Readonly<Record<string, ChronoField>>

const DATE_FIELDS: Named = {
  Year: FIELDS.YEAR,
  DayOfMonth: FIELDS.DAY_OF_MONTH,
  DayOfYear: FIELDS.DAY_OF_YEAR,
}

const TIME_FIELDS: Named = {
  Hour: FIELDS.HOUR_OF_DAY,
  Minute: FIELDS.MINUTE_OF_HOUR,
  Second: FIELDS.SECOND_OF_MINUTE,
  Nano: FIELDS.NANO_OF_SECOND,
}

/** Painless keeps these from the days when doc values were Joda's dates. */
export const JODA_FIELDS: Named = {
  MonthOfYear: FIELDS.MONTH_OF_YEAR,
  HourOfDay: FIELDS.HOUR_OF_DAY,
  MinuteOfHour: FIELDS.MINUTE_OF_HOUR,
  MinuteOfDay: FIELDS.MINUTE_OF_DAY,
  SecondOfMinute: FIELDS.SECOND_OF_MINUTE,
  SecondOfDay: FIELDS.SECOND_OF_DAY,
  MillisOfSecond: FIELDS.MILLI_OF_SECOND,
  MillisOfDay: FIELDS.MILLI_OF_DAY,
  WeekOfWeekyear: ISO_FIELDS.WEEK_OF_WEEK_BASED_YEAR,
  Weekyear: ISO_FIELDS.WEEK_BASED_YEAR,
  YearOfEra: FIELDS.YEAR_OF_ERA,
}

export const getters = (fields: Named): Members =>
  Object.fromEntries(
    Object.entries(fields).map(([title, field]) => [`int get${title}()`, (self: Moment) => self.get(field)]),
  )

const setters = (name: string, fields: Named): Members =>
  Object.fromEntries(
    Object.entries(fields).map(([title, field]) => [
      `${name} with${title}(int)`,
      (self: Moment, value: number) => self.with(field, value),
    ]),
  )

export const steppers = (name: string, ...units: ChronoUnit[]): Members =>
  Object.fromEntries(
    units.flatMap((unit) => [
      [`${name} plus${titleCase(unit.name)}(long)`, (self: Moment, amount: Int) => self.plus(amount, unit)],
      [`${name} minus${titleCase(unit.name)}(long)`, (self: Moment, amount: Int) => self.plus(-amount, unit)],
    ]),
  )

export const weekdayOf = (self: Moment): unknown => WEEKDAYS[self.get(FIELDS.DAY_OF_WEEK) - 1]

const dateMethods = (name: string): Members => ({
  ...getters({ ...DATE_FIELDS, MonthValue: FIELDS.MONTH_OF_YEAR }),
  ...setters(name, { ...DATE_FIELDS, Month: FIELDS.MONTH_OF_YEAR }),
  ...steppers(name, UNITS.YEARS, UNITS.MONTHS, UNITS.WEEKS, UNITS.DAYS),
  'Month getMonth()': (self: Moment) => MONTHS[self.get(FIELDS.MONTH_OF_YEAR) - 1],
  'DayOfWeek getDayOfWeek()': weekdayOf,
  'LocalDate toLocalDate()': (self: Moment) => self.as('LocalDate'),
})

const timeMethods = (name: string): Members => ({
  ...getters(TIME_FIELDS),
  ...setters(name, TIME_FIELDS),
  ...steppers(name, UNITS.HOURS, UNITS.MINUTES, UNITS.SECONDS, UNITS.NANOS),
  [`${name} truncatedTo(TemporalUnit)`]: (self: Moment, unit: ChronoUnit) => self.truncatedTo(unit),
  'LocalTime toLocalTime()': (self: Moment) => self.as('LocalTime'),
})

export const epochSecond = (self: Moment): Int => castToLong(self.instant.seconds)

const ZONED_METHODS: Members = {
  'Instant toInstant()': (self: Moment) => self.as('Instant'),
  'long toEpochSecond()': epochSecond,
  'ZoneOffset getOffset()': (self: Moment) => offsetZone(self.offset),
  'LocalDateTime toLocalDateTime()': (self: Moment) => self.as('LocalDateTime'),
}

export function momentClass(name: MomentClass, iso: IsoFormat, { methods, statics }: ClassSpec): ClassSpec {
  const { date, time, zone } = PARTS[name]
  const parse = (text: unknown, formatter = isoFormatter(iso)): Moment => formatter.parse(String(text), name)
  return {
    extends: ['Temporal', 'Comparable', ...(zone ? [] : ['TemporalAdjuster'])],
    methods: {
      ...changeMethods(name),
      ...(date ? dateMethods(name) : {}),
      ...(time ? timeMethods(name) : {}),
      ...(date && zone ? ZONED_METHODS : {}),
      [`boolean isBefore(${name})`]: (self: Moment, other: Moment) => self.compareTo(other) < 0,
      [`boolean isAfter(${name})`]: (self: Moment, other: Moment) => self.compareTo(other) > 0,
      [`boolean isEqual(${name})`]: (self: Moment, other: Moment) => self.compareTo(other) === 0,
      'String format(DateTimeFormatter)': (self: Moment, formatter: Formatter) => formatter.format(self),
      ...methods,
    },
    statics: {
      [`${name} from(TemporalAccessor)`]: (moment: Moment) => moment.as(name),
      [`${name} parse(CharSequence)`]: parse,
      [`${name} parse(CharSequence,DateTimeFormatter)`]: parse,
      [`${name} ofInstant(Instant,ZoneId)`]: (instant: Moment, at: Zone) =>
        atSameInstant(instant, at).as(name),
      ...statics,
    },
  }
}

export const atSameInstant = (self: Moment, zone: Zone): Moment =>
  new Moment('ZonedDateTime', self.instant, zone.rules)

export const atSameLocal = (self: Moment, zone: Zone): Moment =>
  Moment.showing('ZonedDateTime', self.local, zone.rules, self.offset)
