// The dates and times of java.time. As in Elasticsearch, none has `now()`.

import { daysInMonth, isLeapYear } from '../../common/dates/calendar.js'
import { fromMillis } from '../../common/dates/instant.js'
import type { Int } from '../../common/values.js'
import type { Classes, ClassSpec, Members } from '../runtime/library.js'
import { periodBetween } from './amounts.js'
import { calendarEnum } from './calendar-enums.js'
import { localTime, Moment, type MomentClass, midnight } from './moment.js'
import {
  atSameInstant,
  atSameLocal,
  epochSecond,
  getters,
  JODA_FIELDS,
  momentClass,
  steppers,
  weekdayOf,
} from './moment-class.js'
import { type ChronoUnit, FIELDS, MONTHS, UNITS, WEEKDAYS } from './units.js'
import { Zone } from './zones.js'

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

export const timeClasses = (): Classes => ({
  Instant: instantClass(),
  ZonedDateTime: zonedDateTimeClass(),
  OffsetDateTime: offsetDateTimeClass(),
  LocalDateTime: localDateTimeClass(),
  LocalDate: localDateClass(),
  LocalTime: localTimeClass(),
  DayOfWeek: calendarEnum('DayOfWeek', WEEKDAYS, 'dayOfWeek'),
  Month: calendarEnum('Month', MONTHS, 'month'),
})
