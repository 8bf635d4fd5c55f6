import type { WeekRule } from './calendar.js'
import type { NamedUnit } from './date-locale.js'

/** A date format taken apart, for reading and for printing. */
export interface DateLayout {
  readonly parts: readonly Part[]
  readonly weeks: WeekRule
}

export type Unit =
  | NamedUnit
  | 'year'
  | 'yearOfEra'
  | 'dayOfMonth'
  | 'dayOfYear'
  | 'weekYear'
  | 'week'
  | 'weekOfMonth'
  /** The second Tuesday of a month has 2. */
  | 'weekdayInMonth'
  /** Counted from the layout's first day of the week. */
  | 'localDayOfWeek'
  /** 0 to 23. */
  | 'hour'
  /** 1 to 24. */
  | 'clockHour'
  /** 0 to 11. */
  | 'halfDayHour'
  /** 1 to 12. */
  | 'halfDayClockHour'
  | 'minute'
  | 'second'
  | 'nano'
  | 'milliOfDay'
  | 'nanoOfDay'

export type Part =
  | { readonly kind: 'literal'; readonly text: string }
  | { readonly kind: 'optional'; readonly parts: readonly Part[] }
  | NumberPart
  | FractionPart
  /** `names[0]` stands for the value `first`. */
  | {
      readonly kind: 'name'
      readonly unit: NamedUnit
      readonly names: readonly string[]
      readonly first: number
    }
  | OffsetPart
  /** Reads a region or an offset; with `offset`, also `+01` and `+0100`; with a name, also `CET`. */
  | { readonly kind: 'zone'; readonly prints: 'id' | 'offset' | 'short' | 'long'; readonly language: string }

export interface NumberPart {
  readonly kind: 'number'
  readonly unit: Unit
  /** How many digits are read. */
  readonly min: number
  readonly max: number
  /** Printed with zeros in front, up to this many digits. */
  readonly width: number
  /** `wide` takes a minus, and demands a plus before more than `width` digits. */
  readonly sign: 'none' | 'minus' | 'wide'
  /** What two digits of a year are added to. */
  readonly century?: number
}

/** Of a second. */
export interface FractionPart {
  readonly kind: 'fraction'
  /** How many digits are read. */
  readonly min: number
  readonly max: number
  /** How many are printed: trailing zeros are dropped down to the first number. */
  readonly printed: readonly [min: number, max: number]
  /** The characters that may stand before the digits. The first is printed. */
  readonly points: string
}

export interface OffsetPart {
  readonly kind: 'offset'
  readonly prefix: '' | 'GMT'
  /** What stands for no offset. */
  readonly zero: string
  readonly separator: '' | ':'
  /** Of hours, minutes and seconds: how many are always there, and how many may be. */
  readonly min: number
  readonly max: number
  readonly padsHours: boolean
}
