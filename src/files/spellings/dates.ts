import type { DateOrder } from '../options.js'

/** What a text means in each order of day, month and year that makes it a date, in ISO 8601. */
export type DateReadings = Partial<Record<DateOrder, string>>

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
)

const WEEKDAY = '(?:(?<weekday>(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*),? )?'
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`
const NAME = String.raw`(?<name>[a-z]{3,9})\.?`
const TIME =
  String.raw`(?:(?:T|,? (?:at )?)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)?` +
  String.raw`(?:[ \u202f]?(?<half>[ap]m))?(?: ?(?:UTC|GMT|(?<offset>Z|[-+]\d\d(?::?\d\d)?)))?)?`

const SHAPES = [
  String.raw`(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)`,
  String.raw`(?<one>\d\d?)([-/.])(?<two>\d\d?)\2(?<three>\d{4})`,
  // Without slashes, a short year needs its zeros: 1.2.10 is a version.
  String.raw`(?=\d+/|\d\d.\d\d.)(?<one>\d\d?)([-/.])(?<two>\d\d?)\2(?<three>\d\d)`,
  String.raw`${WEEKDAY}${DAY}[- /]${NAME},?[- /](?<year>\d{4}|\d\d)`,
  String.raw`${WEEKDAY}${NAME} ${DAY},? (?<year>\d{4})`,
].map((date) => ({
  plain: new RegExp(`^${date}${TIME}$`, 'i'),
  indexed: new RegExp(`^${date}${TIME}$`, 'id'),
}))

/** What the three numbers of `03/04/05` stand for. */
const ROLES: Record<DateOrder, Record<string, string>> = {
  dmy: { one: 'day', two: 'month', three: 'year' },
  mdy: { one: 'month', two: 'day', three: 'year' },
  ymd: { one: 'year', two: 'month', three: 'day' },
}

type Parts = Partial<Record<string, string>>

/** Reads `2024-01-31 09:30`, `31.01.2024`, `1/31/24 9:30 PM`, `31 Jan 2024` and `January 31st, 2024`. */
export function readSpelledDate(text: string): DateReadings | undefined {
  if (text.length < 6 || text.length > 64) return undefined
  for (const { plain } of SHAPES) {
    const parts: Parts | undefined = plain.exec(text)?.groups
    if (!parts) continue
    const time = isoTime(parts)
    if (time === undefined) return undefined
    const { one, two, three, name } = parts
    if (three) {
      const ymd = three.length === 2 && one?.length === 2 ? iso(one, two, three, time) : undefined
      return { dmy: iso(three, two, one, time), mdy: iso(three, one, two, time), ymd }
    }
    const month = name
      ? String(MONTHS.findIndex((full) => full.startsWith(name.toLowerCase())) + 1)
      : parts.month
    const date = iso(parts.year, month, parts.day, time)
    return { dmy: date, mdy: date, ymd: date }
  }
  return undefined
}

function iso(yearText = '', month = '', day = '', time = ''): string | undefined {
  const short = Number(yearText)
  // As in POSIX, a year of two digits lies between 1969 and 2068.
  const year = yearText.length === 4 ? yearText : String(short + (short < 69 ? 2000 : 1900))
  const lastDay = new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate()
  const exists = Number(month) >= 1 && Number(month) <= 12 && Number(day) >= 1 && Number(day) <= lastDay
  return exists ? `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}${time}` : undefined
}

/** A spreadsheet's date is a number of days since 1899-12-30. Five digits span the years 1927 to 2173. */
export function readSerialDate(text: string): string | undefined {
  if (!/^[1-9]\d{4}([.,]\d+)?$/.test(text)) return undefined
  const seconds = Math.round(Number(text.replace(',', '.')) * 86_400)
  return new Date(Date.UTC(1899, 11, 30) + seconds * 1000).toISOString().replace(/(T00:00:00)?\.000Z$/, '')
}

function isoTime({ hour, minute, second, fraction, half, offset = '' }: Parts): string | undefined {
  if (hour === undefined) return ''
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return undefined
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour
  const seconds = second ? `:${second}${fraction ? `.${fraction}` : ''}` : ''
  const zone =
    offset.length > 1 ? `${offset.slice(0, 3)}:${offset.length > 3 ? offset.slice(-2) : '00'}` : offset
  return `T${String(hours).padStart(2, '0')}:${minute}${seconds}${zone.toUpperCase()}`
}

/**
 * The mapping `format` that reads a date as it is spelled: `d.M.uuuu` for `31.01.2024`.
 * There is none for a year of two digits, which a format always puts in this century.
 */
export function patternOf(text: string, order: DateOrder): string | undefined {
  const spans = SHAPES.map(({ indexed }) => indexed.exec(text)).find(Boolean)?.indices?.groups ?? {}
  let pattern = ''
  let at = 0
  for (const [group, span] of Object.entries(spans)) {
    if (!span) continue
    const role = ROLES[order][group] ?? group
    const part = text.slice(...span)
    if (role === 'year' && part.length < 4) return undefined
    pattern += literal(text.slice(at, span[0])) + letters(role, part, spans.half !== undefined)
    at = span[1]
  }
  return pattern + literal(text.slice(at))
}

const literal = (text: string): string => text.replace(/[a-z]+/gi, "'$&'")

function letters(role: string, part: string, hasHalf: boolean): string {
  const byRole: Parts = {
    year: 'uuuu',
    month: 'M',
    name: part.length > 3 ? 'MMMM' : 'MMM',
    weekday: part.length > 3 ? 'EEEE' : 'EEE',
    day: 'd',
    hour: hasHalf ? 'h' : 'H',
    minute: 'mm',
    second: 'ss',
    fraction: 'S'.repeat(part.length),
    half: 'a',
    offset: { 3: 'X', 5: 'XX' }[part.length] ?? 'XXX',
  }
  return byRole[role] ?? ''
}
