// The Gregorian calendar, extended over all years as Java's is. A "day" counts from 1970-01-01.

export const DAY_SECONDS = 86_400

/** Java's years run from minus this to this. */
export const MAX_YEAR = 999_999_999

interface CivilDate {
  readonly year: number
  /** 1 to 12. */
  readonly month: number
  readonly dayOfMonth: number
}

/** How weeks are numbered. */
export interface WeekRule {
  /** 1 for Monday to 7 for Sunday. */
  readonly firstDay: number
  /** How many of its days the first week must have in the new year. */
  readonly minimalDays: number
}

export const ISO_WEEKS: WeekRule = { firstDay: 1, minimalDays: 4 }

const CYCLE_DAYS = 146_097
/** From 0000-03-01 to 1970-01-01. Years that start in March have their leap day last. */
const EPOCH_SHIFT = 719_468

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31
}

export function epochDay(year: number, month: number, dayOfMonth: number): number {
  const years = month > 2 ? year : year - 1
  const months = month > 2 ? month - 3 : month + 9
  return daysBeforeYear(years) + daysBeforeMonth(months) + dayOfMonth - 1 - EPOCH_SHIFT
}

export function civilDate(day: number): CivilDate {
  const days = day + EPOCH_SHIFT
  const guess = Math.floor((days * 400) / CYCLE_DAYS)
  const years =
    daysBeforeYear(guess + 1) <= days ? guess + 1 : daysBeforeYear(guess) > days ? guess - 1 : guess
  const dayOfYear = days - daysBeforeYear(years)
  const months = Math.floor((5 * dayOfYear + 2) / 153)
  return {
    year: months < 10 ? years : years + 1,
    month: months < 10 ? months + 3 : months - 9,
    dayOfMonth: dayOfYear - daysBeforeMonth(months) + 1,
  }
}

function daysBeforeYear(years: number): number {
  return years * 365 + Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400)
}

function daysBeforeMonth(monthsFromMarch: number): number {
  return Math.floor((153 * monthsFromMarch + 2) / 5)
}

/** Keeps the day of the month where it can: a month after 31 January is the last of February. */
export function plusMonths(day: number, months: number): number {
  const date = civilDate(day)
  const total = date.year * 12 + date.month - 1 + months
  const year = Math.floor(total / 12)
  const month = total - year * 12 + 1
  return epochDay(year, month, Math.min(date.dayOfMonth, daysInMonth(year, month)))
}

/** 1 for the week's first day, by default Monday, to 7. */
export function dayOfWeek(day: number, rule: WeekRule = ISO_WEEKS): number {
  return ((((day + 4 - rule.firstDay) % 7) + 7) % 7) + 1
}

/** The first day of week 1 of the year or month that starts on `day`. */
export function firstWeekStart(day: number, rule: WeekRule): number {
  const inFirstWeek = day + rule.minimalDays - 1
  return inFirstWeek - dayOfWeek(inFirstWeek, rule) + 1
}

/** The week that holds a day, and the year it is counted in: 2021-01-01 is in ISO week 53 of 2020. */
export function weekDate(day: number, rule: WeekRule = ISO_WEEKS): { year: number; week: number } {
  const { year } = civilDate(day - dayOfWeek(day, rule) + 8 - rule.minimalDays)
  return { year, week: Math.floor((day - firstWeekStart(epochDay(year, 1, 1), rule)) / 7) + 1 }
}
