import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { civilDate, dayOfWeek, epochDay } from '../../../src/common/dates/calendar.js'
import { type DateOptions, DEFAULT_DATE_FORMAT, dateFormat } from '../../../src/common/dates/date-format.js'
import { fromMillis, fromNanos, toMillis, toNanos } from '../../../src/common/dates/instant.js'
import { LONG_MAX, LONG_MIN } from '../../../src/common/values.js'

const ISO = dateFormat('strict_date_optional_time_nanos')
const read = (spec: string, text: string, options?: DateOptions): string =>
  ISO.format(dateFormat(spec).parse(text, options))

describe('named formats', () => {
  test.each([
    ['strict_date_optional_time', '2021-01-03T04:05:06.007Z', '2021-01-03T04:05:06.007Z'],
    ['iso8601', '2021-01-03T04:05:06.007Z', '2021-01-03T04:05:06.007Z'],
    ['basic_date', '20210103', '2021-01-03T00:00:00.000Z'],
    ['basic_date_time', '20210103T040506.007Z', '2021-01-03T04:05:06.007Z'],
    ['basic_ordinal_date_time_no_millis', '2021003T040506Z', '2021-01-03T04:05:06.000Z'],
    ['basic_t_time', 'T040506.007Z', '1970-01-01T04:05:06.007Z'],
    ['basic_week_date', '2020W537', '2021-01-03T00:00:00.000Z'],
    ['strict_week_date_time', '2020-W53-7T04:05:06.007Z', '2021-01-03T04:05:06.007Z'],
    ['weekyear_week', '2020-W53', '2020-12-28T00:00:00.000Z'],
    ['weekyear', '2020', '2019-12-30T00:00:00.000Z'],
    ['ordinal_date', '2021-003', '2021-01-03T00:00:00.000Z'],
    ['date_hour', '2021-01-03T04', '2021-01-03T04:00:00.000Z'],
    ['strict_date_time_no_millis', '2021-01-03T04:05:06Z', '2021-01-03T04:05:06.000Z'],
    ['hour_minute', '04:05', '1970-01-01T04:05:00.000Z'],
    ['year_month', '2021-01', '2021-01-01T00:00:00.000Z'],
    ['epoch_millis', '1609646706007', '2021-01-03T04:05:06.007Z'],
    ['epoch_second', '1609646706.007', '2021-01-03T04:05:06.007Z'],
  ])('%s prints and reads %s', (spec, text, iso) => {
    expect(dateFormat(spec).format(ISO.parse('2021-01-03T04:05:06.007Z'))).toBe(text)
    expect(read(spec, text)).toBe(iso)
  })

  test.each([
    ['2021', '2021-01-01T00:00:00.000Z'],
    ['2021-03-04T05', '2021-03-04T05:00:00.000Z'],
    ['2021-03-04T05:06+0130', '2021-03-04T03:36:00.000Z'],
    ['2021-03-04T05:06:07,5-01', '2021-03-04T06:06:07.500Z'],
    ['2021-07-04T05:06:07Europe/Oslo', '2021-07-04T03:06:07.000Z'],
    ['2021-03-04T05:06:07.123456789Z', '2021-03-04T05:06:07.123456789Z'],
    ['-0001-12-31', '-0001-12-31T00:00:00.000Z'],
    ['20210', '1970-01-01T00:00:20.210Z'],
    ['-1.5', '1969-12-31T23:59:59.9985Z'],
  ])('the default format reads %s', (text, iso) => {
    expect(read(DEFAULT_DATE_FORMAT, text)).toBe(iso)
  })

  test.each([
    '2021-3-4',
    '2021-02-29',
    '2021-13-01',
    '2021-01-01T24:00:00',
    '2021-01-01T00:00:60Z',
    '2021-01-01 10:00',
    '2021-01-01Z',
    '2021-01-01T00:00:00+19:00',
    '9223372036854775808',
    '1e3',
  ])('the default format refuses %s', (text) => {
    expect(() => read(DEFAULT_DATE_FORMAT, text)).toThrow(
      `failed to parse date field [${text}] with format [${DEFAULT_DATE_FORMAT}]`,
    )
  })

  test('only the lenient twin does without leading zeros', () => {
    expect(read('date_optional_time', '21-3-4T5:6:7')).toBe('0021-03-04T05:06:07.000Z')
    expect(dateFormat('strict_date').tryParse('2021-3-4')).toBeUndefined()
  })

  test('prints the ends of the 64-bit range exactly', () => {
    const format = dateFormat(DEFAULT_DATE_FORMAT)
    expect(format.format(fromMillis(LONG_MAX))).toBe('+292278994-08-17T07:12:55.807Z')
    expect(format.format(fromMillis(LONG_MIN))).toBe('-292275055-05-16T16:47:04.192Z')
    expect(ISO.format(fromNanos(LONG_MAX))).toBe('2262-04-11T23:47:16.854775807Z')
    expect(toMillis(dateFormat('uuuu-MM-dd HH:mm:ss.SSS').parse('+292278994-08-17 07:12:55.807'))).toBe(
      LONG_MAX,
    )
  })

  test('rounding up fills in the time but not the date', () => {
    expect(read(DEFAULT_DATE_FORMAT, '2021-03', { roundUp: true })).toBe('2021-03-01T23:59:59.999999999Z')
    expect(read(DEFAULT_DATE_FORMAT, '2021-03-04T05', { roundUp: true })).toBe(
      '2021-03-04T05:59:59.999999999Z',
    )
    expect(read('epoch_second', '60', { roundUp: true })).toBe('1970-01-01T00:01:00.999999999Z')
  })
})

describe('patterns', () => {
  test.each([
    ['dd/MM/yyyy', '04/03/2021', '2021-03-04T00:00:00.000Z'],
    ['yyyyMMddHHmmssSSS', '20210304050607008', '2021-03-04T05:06:07.008Z'],
    ['EEE, d MMM yyyy HH:mm:ss Z', 'Thu, 4 Mar 2021 05:06:07 -0500', '2021-03-04T10:06:07.000Z'],
    ['MMMM d, yy h:mm a', 'March 4, 21 12:06 AM', '2021-03-04T00:06:00.000Z'],
    ["yyyy-MM-dd[ HH 'o''clock']", "2021-03-04 05 o'clock", '2021-03-04T05:00:00.000Z'],
    ['yyyy-MM-dd[ HH:mm][ HH]', '2021-03-04 05', '2021-03-04T05:00:00.000Z'],
    ['EEE MMM dd HH:mm:ss zzz yyyy', 'Sun Jul 04 05:06:07 PDT 2021', '2021-07-04T12:06:07.000Z'],
    ['yyyy-MM-dd HH:mm XXX VV', '2021-10-31 02:30 +01:00 Europe/Oslo', '2021-10-31T01:30:00.000Z'],
    ['yyyy G', '0002 BC', '-0001-01-01T00:00:00.000Z'],
    ['yyyy||dd.MM.yyyy', '04.03.2021', '2021-03-04T00:00:00.000Z'],
    ['YYYY-MM-dd', '2021-03-04', '2020-12-27T00:00:00.000Z'],
  ])('%s reads %s', (spec, text, iso) => {
    expect(read(spec, text)).toBe(iso)
  })

  test.each([
    ['dd/MM/yyyy', '4/3/2021'],
    ['dd/MM/yyyy', '31/04/2021'],
    ['EEE yyyy-MM-dd', 'Fri 2021-03-04'],
    ['HH:mm:ss.SSS', '05:06:07.1'],
    ['h:mm a', '13:00 PM'],
    ['yyyy-DDD', '2021-366'],
    ['yyyy', '20210'],
  ])('%s refuses %s', (spec, text) => {
    expect(dateFormat(spec).tryParse(text)).toBeUndefined()
  })

  test('names follow the locale', () => {
    const german = dateFormat('EEEE, d. MMMM yyyy', 'de_DE')
    expect(german.format(german.parse('Donnerstag, 4. März 2021'))).toBe('Donnerstag, 4. März 2021')
  })

  test.each([
    ['nonsense', 'Invalid format: [nonsense]: Unknown pattern letter: o'],
    ['ddd', 'Too many pattern letters: d'],
    ["yyyy'T", 'incomplete string literal'],
    ['yyyy]', 'without previous ['],
    ['yyyy||', 'Cannot have empty element'],
    ['', 'No date pattern provided'],
  ])('%j is no format', (spec, reason) => {
    expect(() => dateFormat(spec)).toThrow(reason)
  })
})

describe('zones', () => {
  const zone = 'Europe/Oslo'

  test('apply only to a text without its own', () => {
    expect(read('date_optional_time', '2021-07-01T12:00:00', { zone })).toBe('2021-07-01T10:00:00.000Z')
    expect(read('date_optional_time', '2021-07-01T12:00:00Z', { zone })).toBe('2021-07-01T12:00:00.000Z')
    expect(ISO.format(fromMillis(0), '-03:30')).toBe('1969-12-31T20:30:00.000-03:30')
  })

  test('a skipped time moves on, and a repeated one is the earlier', () => {
    expect(read('date_hour_minute', '2021-03-28T02:30', { zone })).toBe('2021-03-28T01:30:00.000Z')
    expect(read('date_hour_minute', '2021-10-31T02:30', { zone })).toBe('2021-10-31T00:30:00.000Z')
  })

  test('an unknown one is refused', () => {
    expect(() => read('year', '2021', { zone: 'Mars/Olympus' })).toThrow('Unknown time-zone ID: Mars/Olympus')
  })
})

describe('properties', () => {
  const seeded = { seed: 1, numRuns: 500 }

  test("the calendar and both ways of reading ISO agree with JavaScript's Date", () => {
    fc.assert(
      fc.property(fc.integer({ min: -62e12, max: 253e12 }), (millis) => {
        const date = new Date(millis)
        const day = Math.floor(millis / 864e5)
        const { year, month, dayOfMonth } = civilDate(day)
        expect([year, month - 1, dayOfMonth]).toEqual([
          date.getUTCFullYear(),
          date.getUTCMonth(),
          date.getUTCDate(),
        ])
        expect(epochDay(year, month, dayOfMonth)).toBe(day)
        expect(dayOfWeek(day) % 7).toBe(date.getUTCDay())
        expect(toMillis(ISO.parse(date.toISOString()))).toBe(millis)
        expect(toMillis(dateFormat('strict_date_time').parse(date.toISOString()))).toBe(millis)
      }),
      seeded,
    )
  })

  test('every long survives the epoch formats', () => {
    fc.assert(
      fc.property(fc.bigInt(LONG_MIN, LONG_MAX), (long) => {
        const [millis, seconds] = [dateFormat('epoch_millis'), dateFormat('epoch_second')]
        expect(millis.format(fromMillis(long))).toBe(String(long))
        expect(BigInt(toMillis(millis.parse(String(long))))).toBe(long)
        expect(BigInt(toNanos(seconds.parse(seconds.format(fromNanos(long)))))).toBe(long)
      }),
      seeded,
    )
  })

  test('any pattern and text end in a date or a typed error', () => {
    const from = (alphabet: string): fc.Arbitrary<string> => fc.string({ unit: fc.constantFrom(...alphabet) })
    fc.assert(
      fc.property(from("yyuYMMdDEeHhmsSnAXZOVzaw[]'-: |"), from('0123456789+-:. ZT'), (spec, text) => {
        try {
          const format = dateFormat(spec)
          format.tryParse(format.format(fromMillis(LONG_MIN)))
          toMillis(format.parse(text))
        } catch (error) {
          expect(error).toMatchObject({ type: 'illegal_argument_exception' })
        }
      }),
      seeded,
    )
  })
})
