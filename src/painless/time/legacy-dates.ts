// java.util.Date and SimpleDateFormat, which scripts still use to read the clock and to parse.

import { fromMillis, toMillis } from '../../common/dates/instant.js'
import { compareValues, type Int } from '../../common/values.js'
import { exceptions } from '../library/core.js'
import type { Locale } from '../library/locale.js'
import { JavaException } from '../runtime/exception.js'
import { currentHost } from '../runtime/host.js'
import type { Classes } from '../runtime/library.js'
import { unbox } from '../runtime/numbers.js'
import { Box, JavaObject, type Value } from '../runtime/value.js'
import { type Formatter, ofPattern } from './formatter.js'
import { Moment } from './moment.js'
import { epochMillis } from './temporal.js'

export class JavaDate extends JavaObject {
  readonly className = 'Date'
  millis: Int

  constructor(millis: Int = currentHost().now) {
    super()
    this.millis = millis
  }

  get moment(): Moment {
    return new Moment('ZonedDateTime', fromMillis(this.millis))
  }

  override compareTo(other: JavaDate): number {
    return compareValues(this.millis, other.millis)
  }

  override equals(other: Value): boolean {
    return other instanceof JavaDate && other.millis === this.millis
  }

  override hashCode(): number {
    return new Box('long', this.millis).hashCode()
  }

  override toString(): string {
    return ofPattern("EEE MMM dd HH:mm:ss 'UTC' uuuu").format(this.moment)
  }
}

class SimpleDateFormat extends JavaObject {
  readonly className = 'SimpleDateFormat'
  readonly formatter: Formatter

  constructor(pattern: string, locale?: Locale) {
    super()
    this.formatter = ofPattern(pattern, locale)
  }

  parse(text: string): JavaDate {
    try {
      return new JavaDate(toMillis(this.formatter.parse(text).instant))
    } catch (error) {
      const isUnreadable = error instanceof JavaException && error.className === 'DateTimeParseException'
      throw isUnreadable ? new JavaException('ParseException', `Unparseable date: "${text}"`) : error
    }
  }
}

export const dateClasses = (): Classes => ({
  Date: {
    extends: ['Comparable'],
    methods: {
      'long getTime()': (self: JavaDate) => self.millis,
      'void setTime(long)': (self: JavaDate, millis: Int) => {
        self.millis = millis
      },
      'boolean before(Date)': (self: JavaDate, other: JavaDate) => self.millis < other.millis,
      'boolean after(Date)': (self: JavaDate, other: JavaDate) => self.millis > other.millis,
      'Instant toInstant()': (self: JavaDate) => self.moment.as('Instant'),
    },
    statics: {
      'Date new()': () => new JavaDate(),
      'Date new(long)': (millis: Int) => new JavaDate(millis),
      'Date from(Instant)': (instant: Moment) => new JavaDate(epochMillis(instant)),
    },
  },
})

const create = (pattern: string, locale?: Locale): SimpleDateFormat => new SimpleDateFormat(pattern, locale)

export const dateFormatClasses = (): Classes => ({
  SimpleDateFormat: {
    methods: {
      'Date parse(String)': (self: SimpleDateFormat, text: string) => self.parse(text),
      'String format(Object)': (self: SimpleDateFormat, date: Value) =>
        self.formatter.format((date instanceof JavaDate ? date : new JavaDate(unbox(date, 'long'))).moment),
    },
    statics: { 'SimpleDateFormat new(String)': create, 'SimpleDateFormat new(String,Locale)': create },
  },
  ...exceptions({ ParseException: 'Exception' }),
})
