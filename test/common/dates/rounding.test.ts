import { expect, test } from 'vitest'
import { calendarRounding, fixedRounding, shiftRounding } from '../../../src/common/dates/rounding.js'
import { timeZone } from '../../../src/common/dates/time-zone.js'

const HOUR = 3_600_000
const roundingOf = (interval, zone) =>
  (typeof interval === 'number' ? fixedRounding : calendarRounding)(interval as never, timeZone(zone))

test.each([
  ['week', 'Z', '2021-01-01T10:00Z', '2020-12-28T00:00Z', '2021-01-04T00:00Z'],
  ['quarter', '-08:00', '2024-04-01T07:59Z', '2024-01-01T00:00-08:00', '2024-04-01T00:00-08:00'],
  ['year', 'Z', '1969-12-31T23:59Z', '1969-01-01T00:00Z', '1970-01-01T00:00Z'],
  ['hour', 'Asia/Kathmandu', '2024-01-01T10:10+05:45', '2024-01-01T10:00+05:45', '2024-01-01T11:00+05:45'],
  // A day of 23 hours, and an hour that the clocks repeat.
  ['day', 'Europe/Oslo', '2024-03-31T12:00+02:00', '2024-03-31T00:00+01:00', '2024-04-01T00:00+02:00'],
  ['hour', 'Europe/Oslo', '2024-10-27T02:30+02:00', '2024-10-27T02:00+02:00', '2024-10-27T02:00+01:00'],
  // A midnight that is skipped, and one that is repeated.
  ['day', 'America/Sao_Paulo', '2017-10-15T05:00-02:00', '2017-10-15T01:00-02:00', '2017-10-16T00:00-02:00'],
  ['day', 'America/Havana', '2023-11-05T00:30-05:00', '2023-11-05T00:00-04:00', '2023-11-06T00:00-05:00'],
  [2 * HOUR, 'Europe/Oslo', '2024-03-31T03:30+02:00', '2024-03-31T03:00+02:00', '2024-03-31T04:00+02:00'],
  [12 * HOUR, 'Europe/Oslo', '2024-03-31T11:00+02:00', '2024-03-31T00:00+01:00', '2024-03-31T12:00+02:00'],
  [24 * HOUR, 'Europe/Oslo', '2024-10-27T23:30+01:00', '2024-10-27T00:00+02:00', '2024-10-28T00:00+01:00'],
])('by %s in %s, %s lies between %s and %s', (interval, zone, time, start, next) => {
  const rounding = roundingOf(interval, zone)
  expect(rounding.round(Date.parse(time))).toBe(Date.parse(start))
  expect(rounding.next(Date.parse(start))).toBe(Date.parse(next))
})

test('an offset moves the start of each interval', () => {
  const rounding = shiftRounding(roundingOf('day', 'Z'), 6 * HOUR)
  expect(rounding.round(Date.parse('2024-05-02T05:00Z'))).toBe(Date.parse('2024-05-01T06:00Z'))
})

test.each(['Australia/Lord_Howe', 'America/Sao_Paulo', 'Pacific/Apia'])(
  'in %s the intervals follow each other without a gap or an overlap',
  (zone) => {
    for (const interval of ['hour', 'day', 'month', 5 * HOUR, 36 * HOUR]) {
      const rounding = roundingOf(interval, zone)
      for (let start = rounding.round(Date.parse('2011-09-20')); start < Date.parse('2012-01-05'); ) {
        const next = rounding.next(start)
        expect([next > start, rounding.round(next - 1), rounding.round(next)]).toEqual([true, start, next])
        start = next
      }
    }
  },
)
