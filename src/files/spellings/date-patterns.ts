import type { DateOrder } from '../options.js'
import { type DateParts, datePartSpans } from './date-shapes.js'

/** What the three numbers of `03/04/05` stand for. */
const ROLES: Record<DateOrder, Record<string, string>> = {
  dmy: { one: 'day', two: 'month', three: 'year' },
  mdy: { one: 'month', two: 'day', three: 'year' },
  ymd: { one: 'year', two: 'month', three: 'day' },
}

/**
 * The mapping `format` that reads a date as it is spelled: `d.M.uuuu` for `31.01.2024`. There is none where a
 * format would read it otherwise than a cell is read: without a day or a full year, or with a zone's name.
 */
export function patternOf(text: string, order: DateOrder): string | undefined {
  const spans = datePartSpans(text).map(([part, start, end]) => ({
    role: ROLES[order][part] ?? part,
    start,
    end,
  }))
  const has = (wanted: string): boolean => spans.some(({ role }) => role === wanted)
  const hasFullYear = spans.some(({ role, start, end }) => role === 'year' && end - start === 4)
  if (!hasFullYear || !has('day') || has('zone') || /[[(]/.test(text)) return undefined
  let pattern = ''
  let at = 0
  for (const { role, start, end } of spans) {
    pattern += literal(text.slice(at, start)) + letters(role, end - start, has('half'))
    at = end
  }
  return pattern + literal(text.slice(at))
}

const literal = (text: string): string => text.replace(/[a-z]+/gi, "'$&'")

function letters(role: string, length: number, hasHalf: boolean): string {
  const byRole: DateParts = {
    year: 'uuuu',
    month: 'M',
    name: length > 3 ? 'MMMM' : 'MMM',
    weekday: length > 3 ? 'EEEE' : 'EEE',
    day: 'd',
    hour: hasHalf ? 'h' : 'H',
    minute: 'mm',
    second: 'ss',
    fraction: 'S'.repeat(length),
    half: 'a',
    offset: { 3: 'X', 5: 'XX' }[length] ?? 'XXX',
  }
  return byRole[role] ?? ''
}
