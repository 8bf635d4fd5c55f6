// The ways to spell a date, as regular expressions whose groups name its parts.
import { ZONE_OFFSETS } from './zones.js'

export type DateParts = Partial<Record<string, string>>

const WEEKDAY = '(?:(?<weekday>(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*),? )?'
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`
const NAME = String.raw`(?<name>[a-z]{3,9})\.?`
const YEAR = String.raw`(?<year>\d{4})`
/** Where there is no day, four digits must look like a year to count as one. */
const LIKELY_YEAR = String.raw`(?<year>(?:1[5-9]|2[01])\d\d)`

const CLOCK =
  String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)?` +
  String.raw`(?:[ \u202f]?(?<half>[ap]\.?m\.?))?`
const OFFSET = String.raw`(?<offset>Z|[-+]\d\d?(?::?\d\d)?)`
/** An offset decides. A name after it, as in `+0100 (CET)` or `+01:00[Europe/Paris]`, only repeats it. */
const ZONE =
  String.raw`(?: ?(?:(?:UTC?|GMT)?${OFFSET}(?: ?\([^()]+\)|\[[\w/+-]+\]| [a-z]{3,5})?` +
  `|UTC?|GMT|(?<zone>${[...ZONE_OFFSETS.keys()].join('|')})))?`
const TIME = `(?:(?:[T:]|,? +(?:at |- )?)${CLOCK}${ZONE})?`

const SHAPES = [
  String.raw`${YEAR}([-/.:])(?<month>\d\d?)\2(?<day>\d\d?)${TIME}`,
  String.raw`(?<one>\d\d?)([-/]|\. ?)(?<two>\d\d?)\2(?<three>\d{4})${TIME}`,
  // Without slashes, a short year needs its zeros: 1.2.10 is a version.
  String.raw`(?=\d+/|\d\d.\d\d.)(?<one>\d\d?)([-/.])(?<two>\d\d?)\2(?<three>\d\d)${TIME}`,
  // Mail headers and web-server logs: `Mon, 4 Mar 2024 09:00:00 -0800`, `[04/Mar/2024:09:00:00 +0000]`.
  String.raw`\[?${WEEKDAY} ?${DAY}[- /]?${NAME},?[- /]?(?<year>\d{4}|\d\d)${TIME}\]?`,
  `${WEEKDAY}${NAME}[- /] ?${DAY},?[- /]${YEAR}${TIME}`,
  // C's ctime, and after it `date`, Git and Twitter: `Mon Mar  4 09:00:00 PST 2024`.
  String.raw`\[?${WEEKDAY}${NAME}  ?${DAY} ${CLOCK}${ZONE} ${YEAR}\]?`,
  `${WEEKDAY}${NAME}  ?${DAY} ${CLOCK} ${YEAR}${ZONE}`,
  // Social networks put the time first: `9:05 AM - 4 Mar 2024`.
  `${CLOCK}${ZONE}(?:,| [-·])? ${DAY} ${NAME},? ${YEAR}`,
  `${CLOCK}${ZONE}(?:,| [-·])? ${NAME} ${DAY},? ${YEAR}`,
  `${YEAR}[- /]${NAME}[- /]${DAY}${TIME}`,
  String.raw`${YEAR}(?<month>\d\d)(?<day>\d\d)T(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)${OFFSET}?`,
  // Months, quarters and years: `Mar 2024`, `Mar-24`, `2024-03`, `3/2024`, `2024M03`, `Q1 2024`.
  `${NAME},?[- /]?${LIKELY_YEAR}`,
  String.raw`${NAME}(?:[-/]| ?['’])(?<year>\d\d)`,
  `${LIKELY_YEAR}[- /]${NAME}`,
  String.raw`${LIKELY_YEAR}(?:[-/]|[- ]?M)(?<month>\d\d?)`,
  String.raw`(?<month>\d\d?)[-/]${LIKELY_YEAR}`,
  `Q(?<quarter>[1-4])[- /]?${LIKELY_YEAR}`,
  `${LIKELY_YEAR}[- ]?Q(?<quarter>[1-4])`,
  // Days without a year, as in a system log: `Mar  4 09:00:00`, `4-Mar`.
  `${WEEKDAY}${NAME}  ?${DAY}${TIME}`,
  `${WEEKDAY}${DAY}[- ]${NAME}${TIME}`,
].map((shape) => ({ plain: new RegExp(`^${shape}$`, 'i'), indexed: new RegExp(`^${shape}$`, 'id') }))

const TIME_OF_DAY = new RegExp(`^${CLOCK}$`, 'i')
const WHOLE_HOUR = /^(?<hour>\d\d?)[ \u202f]?(?<half>[ap]\.?m\.?)$/i

export function dateParts(text: string): DateParts | undefined {
  for (const { plain } of SHAPES) {
    const parts = plain.exec(text)?.groups
    if (parts) return parts
  }
  return undefined
}

/** Where each part of a date starts and ends, in the order of the text. */
export function datePartSpans(text: string): [part: string, start: number, end: number][] {
  const spans = SHAPES.find(({ plain }) => plain.test(text))?.indexed.exec(text)?.indices?.groups ?? {}
  return Object.entries(spans).flatMap(([part, span]) => (span ? [[part, span[0], span[1]]] : []))
}

export function timeParts(text: string): DateParts | undefined {
  return (TIME_OF_DAY.exec(text) ?? WHOLE_HOUR.exec(text))?.groups
}
