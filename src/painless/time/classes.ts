// The dates and times of java.time. As in Elasticsearch, none has `now()`.

import { daysInMonth, isLeapYear } from '../../common/dates/calendar.js'
import { type NameWidth, unitNames } from '../../common/dates/date-locale.js'
import { fromMillis } from '../../common/dates/instant.js'
import { castToLong } from '../../common/java-numbers.js'
import type { Int } from '../../common/values.js'
import { enumeration } from '../library/core.js'
import type { Locale } from '../library/locale.js'
import { spendOnIntl } from '../runtime/budget.js'
import type { Classes, ClassSpec, Members } from '../runtime/library.js'
import type { EnumConstant } from '../runtime/value.js'
import { periodBetween } from './amounts.js'
import { type Formatter, type IsoFormat, isoFormatter } from './formatter.js'
import { dateTimeError, localTime, Moment, type MomentClass, midnight, PARTS } from './moment.js'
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
import { offsetZone, Zone } from './zones.js'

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
const JODA_FIELDS: Named = {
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

const getters = (fields: Named): Members =>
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

const steppers = (name: string, ...units: ChronoUnit[]): Members =>
  Object.fromEntries(
    units.flatMap((unit) => [
      [`${name} plus${titleCase(unit.name)}(long)`, (self: Moment, amount: Int) => self.plus(amount, unit)],
      [`${name} minus${titleCase(unit.name)}(long)`, (self: Moment, amount: Int) => self.plus(-amount, unit)],
    ]),
  )

const weekdayOf = (self: Moment): unknown => WEEKDAYS[self.get(FIELDS.DAY_OF_WEEK) - 1]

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

const epochSecond = (self: Moment): Int => castToLong(self.instant.seconds)

const ZONED_METHODS: Members = {
  'Instant toInstant()': (self: Moment) => self.as('Instant'),
  'long toEpochSecond()': epochSecond,
  'ZoneOffset getOffset()': (self: Moment) => offsetZone(self.offset),
  'LocalDateTime toLocalDateTime()': (self: Moment) => self.as('LocalDateTime'),
}

function momentClass(name: MomentClass, iso: IsoFormat, { methods, statics }: ClassSpec): ClassSpec {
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

const atSameInstant = (self: Moment, zone: Zone): Moment =>
  new Moment('ZonedDateTime', self.instant, zone.rules)

const atSameLocal = (self: Moment, zone: Zone): Moment =>
  Moment.showing('ZonedDateTime', self.local, zone.rules, self.offset)

const combined = (date: Moment, time: Moment): Moment =>
  Moment.showing('LocalDateTime', { ...time.local, day: date.local.day })

function ofEpochSecond(seconds: Int, nanos: Int = 0): Moment {
  return new Moment('Instant', { seconds: Number(seconds), nanos: 0 }).plusNanos(BigInt(nanos))
}

const ints = (count: number): string => Array(count).fill('int').join(',')

type DateParts = Parameters<typeof localTime>
type ClockParts = [hour: number, minute: number, second?: number, nanos?: number]

const ofClock = (...clock: ClockParts): Moment => Moment.showing('LocalTime', localTime(1970, 1, 1, ...clock))

/** One implementation under the signatures of several arities. */
const overloads = (head: string, arities: number[], call: Members[string]): Members =>
  Object.fromEntries(arities.map((arity) => [`${head}(${ints(arity)})`, call]))

function ofZonedParts(name: MomentClass): Members[string] {
  return (...args: [...Required<DateParts>, Zone]) =>
    Moment.showing(name, localTime(...(args.slice(0, 7) as DateParts)), args[7].rules)
}

const instantClass = (): ClassSpec =>
  momentClass('Instant', 'ISO_INSTANT', {
    methods: {
      ...steppers('Instant', UNITS.SECONDS, UNITS.MILLIS, UNITS.NANOS),
      ...getters({ Nano: FIELDS.NANO_OF_SECOND }),
      'long getEpochSecond()': epochSecond,
      'Instant truncatedTo(TemporalUnit)': (self: Moment, unit: ChronoUnit) => self.truncatedTo(unit),
      'ZonedDateTime atZone(ZoneId)': atSameInstant,
      'OffsetDateTime atOffset(ZoneOffset)': (self: Moment, zone: Zone) =>
        atSameInstant(self, zone).as('OffsetDateTime'),
    },
    statics: {
      'Instant EPOCH': () => ofEpochSecond(0),
      'Instant ofEpochMilli(long)': (millis: Int) => new Moment('Instant', fromMillis(millis)),
      'Instant ofEpochSecond(long)': ofEpochSecond,
      'Instant ofEpochSecond(long,long)': ofEpochSecond,
    },
  })

const zonedDateTimeClass = (): ClassSpec =>
  momentClass('ZonedDateTime', 'ISO_ZONED_DATE_TIME', {
    methods: {
      ...getters(JODA_FIELDS),
      'DayOfWeek getDayOfWeekEnum()': weekdayOf,
      'ZoneId getZone()': (self: Moment) => new Zone(self.zone),
      'ZonedDateTime withZoneSameInstant(ZoneId)': atSameInstant,
      'ZonedDateTime withZoneSameLocal(ZoneId)': atSameLocal,
      'OffsetDateTime toOffsetDateTime()': (self: Moment) => self.as('OffsetDateTime'),
    },
    statics: {
      'ZonedDateTime of(LocalDateTime,ZoneId)': atSameLocal,
      'ZonedDateTime of(LocalDate,LocalTime,ZoneId)': (date: Moment, time: Moment, zone: Zone) =>
        atSameLocal(combined(date, time), zone),
      [`ZonedDateTime of(${ints(7)},ZoneId)`]: ofZonedParts('ZonedDateTime'),
    },
  })

const offsetDateTimeClass = (): ClassSpec =>
  momentClass('OffsetDateTime', 'ISO_OFFSET_DATE_TIME', {
    methods: {
      'ZonedDateTime toZonedDateTime()': (self: Moment) => self.as('ZonedDateTime'),
      'ZonedDateTime atZoneSameInstant(ZoneId)': atSameInstant,
      'OffsetDateTime withOffsetSameInstant(ZoneOffset)': (self: Moment, zone: Zone) =>
        atSameInstant(self, zone).as('OffsetDateTime'),
    },
    statics: { [`OffsetDateTime of(${ints(7)},ZoneOffset)`]: ofZonedParts('OffsetDateTime') },
  })

const localDateTimeClass = (): ClassSpec =>
  momentClass('LocalDateTime', 'ISO_LOCAL_DATE_TIME', {
    methods: {
      'ZonedDateTime atZone(ZoneId)': atSameLocal,
      'OffsetDateTime atOffset(ZoneOffset)': (self: Moment, zone: Zone) =>
        atSameLocal(self, zone).as('OffsetDateTime'),
      'Instant toInstant(ZoneOffset)': (self: Moment, zone: Zone) => atSameLocal(self, zone).as('Instant'),
      'long toEpochSecond(ZoneOffset)': (self: Moment, zone: Zone) => epochSecond(atSameLocal(self, zone)),
    },
    statics: {
      ...overloads('LocalDateTime of', [5, 6, 7], (...parts: DateParts) =>
        Moment.showing('LocalDateTime', localTime(...parts)),
      ),
      'LocalDateTime of(LocalDate,LocalTime)': combined,
      'LocalDateTime ofEpochSecond(long,int,ZoneOffset)': (seconds: Int, nanos: number, zone: Zone) =>
        atSameInstant(ofEpochSecond(seconds, nanos), zone).as('LocalDateTime'),
    },
  })

const localDateClass = (): ClassSpec =>
  momentClass('LocalDate', 'ISO_LOCAL_DATE', {
    methods: {
      ...overloads('LocalDateTime atTime', [2, 3, 4], (self: Moment, ...clock: ClockParts) =>
        combined(self, ofClock(...clock)),
      ),
      'LocalDateTime atTime(LocalTime)': combined,
      'LocalDateTime atStartOfDay()': (self: Moment) => Moment.showing('LocalDateTime', self.local),
      'ZonedDateTime atStartOfDay(ZoneId)': atSameLocal,
      'long toEpochDay()': (self: Moment) => self.local.day,
      'boolean isLeapYear()': (self: Moment) => isLeapYear(self.get(FIELDS.YEAR)),
      'int lengthOfMonth()': (self: Moment) =>
        daysInMonth(self.get(FIELDS.YEAR), self.get(FIELDS.MONTH_OF_YEAR)),
      'int lengthOfYear()': (self: Moment) => (isLeapYear(self.get(FIELDS.YEAR)) ? 366 : 365),
      'Period until(LocalDate)': periodBetween,
    },
    statics: {
      'LocalDate of(int,int,int)': (...parts: DateParts) => Moment.showing('LocalDate', localTime(...parts)),
      'LocalDate ofEpochDay(long)': (day: Int) => Moment.showing('LocalDate', midnight(Number(day))),
      'LocalDate ofYearDay(int,int)': (year: number, day: number) =>
        Moment.showing('LocalDate', localTime(year, 1, 1)).with(FIELDS.DAY_OF_YEAR, day),
    },
  })

const localTimeClass = (): ClassSpec =>
  momentClass('LocalTime', 'ISO_LOCAL_TIME', {
    methods: {
      'int toSecondOfDay()': (self: Moment) => self.local.second,
      'long toNanoOfDay()': (self: Moment) => self.get(FIELDS.NANO_OF_DAY),
      'LocalDateTime atDate(LocalDate)': (self: Moment, date: Moment) => combined(date, self),
    },
    statics: {
      ...overloads('LocalTime of', [2, 3, 4], ofClock),
      'LocalTime MIN': () => ofClock(0, 0),
      'LocalTime MIDNIGHT': () => ofClock(0, 0),
      'LocalTime NOON': () => ofClock(12, 0),
      'LocalTime MAX': () => ofClock(23, 59, 59, 999_999_999),
      'LocalTime ofSecondOfDay(long)': (second: Int) => ofClock(0, 0).with(FIELDS.SECOND_OF_DAY, second),
    },
  })

const WIDTHS: readonly NameWidth[] = ['long', 'short', 'narrow']

/** DayOfWeek and Month, whose values count from 1 and wrap around. */
function cycle(name: string, constants: readonly EnumConstant[], unit: 'dayOfWeek' | 'month'): ClassSpec {
  const shifted = (self: EnumConstant, by: Int): unknown =>
    constants.at((self.ordinal + Number(BigInt(by) % BigInt(constants.length))) % constants.length)
  return enumeration(name, constants, {
    extends: ['TemporalAdjuster'],
    methods: {
      'int getValue()': (self: EnumConstant) => self.ordinal + 1,
      [`${name} plus(long)`]: shifted,
      [`${name} minus(long)`]: (self: EnumConstant, by: Int) => shifted(self, -by),
      'String getDisplayName(TextStyle,Locale)': (
        self: EnumConstant,
        { ordinal }: EnumConstant,
        locale: Locale,
      ) => {
        spendOnIntl(10)
        return unitNames(unit, WIDTHS[ordinal >> 1] ?? 'long', locale.language, ordinal % 2 === 1)[
          self.ordinal
        ]
      },
    },
    statics: {
      [`${name} of(int)`]: (value: number) => {
        if (value < 1 || value > constants.length) throw dateTimeError(`Invalid value for ${name}: ${value}`)
        return constants[value - 1]
      },
    },
  })
}

export const timeClasses = (): Classes => ({
  Instant: instantClass(),
  ZonedDateTime: zonedDateTimeClass(),
  OffsetDateTime: offsetDateTimeClass(),
  LocalDateTime: localDateTimeClass(),
  LocalDate: localDateClass(),
  LocalTime: localTimeClass(),
  DayOfWeek: cycle('DayOfWeek', WEEKDAYS, 'dayOfWeek'),
  Month: cycle('Month', MONTHS, 'month'),
})
