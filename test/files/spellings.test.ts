import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DEFAULT_DATE_FORMAT, dateFormat } from '../../src/common/dates/date-format.js'
import { readSpelledDate, readTimeOfDay } from '../../src/files/spellings/dates.js'
import { readDuration, readSpelledNumber } from '../../src/files/spellings/numbers.js'

test.each(
  Object.entries({
    '$ (12.00)': '-12.00',
    '($1,200.50)': '-1200.50',
    '$  1,000.00': '1000.00',
    '- $5': '-5',
    '12.50 CR': '-12.50',
    '12.50 DR': '12.50',
    'R$ 7': '7',
    'SEK 100': '100',
    '5 €': '5',
    '1.2M': '1200000',
    '950K': '950000',
    '1.2345k': '1234.5',
    '3B': '3000000000',
    '1.5 B': '1500000000',
    '£1.2bn': '1200000000',
    $5m: '5000000',
    '5 m': '5',
    '5 MB': '5',
    '2.5 million': '2500000',
    '1,001st': '1001',
    '12.3 p': '12.3',
    '12.3e': '12.3',
    '5.2**': '5.2',
    '12[3]': '12',
    '7 (e)': '7',
    '<0.1': '0.1',
    '10,000+': '10000',
  }),
)('%s is the number %s', (text, literal) => {
  expect(readSpelledNumber(text, 'point')?.literal).toBe(literal)
})

test.each(['12a', '12 A', '1-2', '1.2.3', '(12', '$5 kg', '--5', '1e3K'])('%s is no number', (text) => {
  expect(readSpelledNumber(text, 'point')).toBeUndefined()
})

test.each(
  Object.entries({
    'Mon Mar  4 09:00:00 2024': '2024-03-04T09:00:00',
    'Mon Mar 4 09:00:00 PST 2024': '2024-03-04T09:00:00-08:00',
    'Mon Mar 4 09:00:00 2024 +0100': '2024-03-04T09:00:00+01:00',
    'Wed Oct 10 20:19:24 +0000 2018': '2018-10-10T20:19:24+00:00',
    '[Mon Mar 04 09:00:00.123456 2024]': '2024-03-04T09:00:00.123456',
    '[04/Mar/2024:09:00:00 -0700]': '2024-03-04T09:00:00-07:00',
    'Mon, 4 Mar 2024 09:00:00 -0800 (PST)': '2024-03-04T09:00:00-08:00',
    'Mon, 04 Mar 2024 09:00:00 EST': '2024-03-04T09:00:00-05:00',
    'Monday, 04-Mar-24 09:00:00 GMT': '2024-03-04T09:00:00',
    'Mon Mar 04 2024 09:00:00 GMT+0100 (Central European Standard Time)': '2024-03-04T09:00:00+01:00',
    '2024-03-04 09:00:00 +0000 UTC': '2024-03-04T09:00:00+00:00',
    '2024-03-04 09:00:00,123 CEST': '2024-03-04T09:00:00.123+02:00',
    '2024-03-04T09:00+01:00[Europe/Paris]': '2024-03-04T09:00+01:00',
    'March 4, 2024 at 9:00 p.m. GMT+5:30': '2024-03-04T21:00+05:30',
    '9:05 PM - 4 Mar 2024': '2024-03-04T21:05',
    '/Date(1709542800000+0100)/': '2024-03-04T09:00:00.000Z',
    '22. 2. 2024': '2024-02-22',
    '20240304T090000Z': '2024-03-04T09:00:00Z',
    '04MAR2024:09:00:00': '2024-03-04T09:00:00',
    '2024:03:04 09:00:00': '2024-03-04T09:00:00',
    'Mar  4 09:00:00': '2000-03-04T09:00:00',
    'March 2024': '2024-03',
    'Sept. 2024': '2024-09',
    'Mar-24': '2024-03',
    '3/2024': '2024-03',
    '2024M03': '2024-03',
    'Q3 2024': '2024-07',
  }),
)('%s is the date %s', (text, iso) => {
  expect(readSpelledDate(text)?.dmy).toBe(iso)
})

test.each(['2024-02-30', '2019-20', 'Foo 2024', '4 Mar 2024 09:00 XYZ', '1.2.10', 'Mar 32'])(
  '%s is no date',
  (text) => {
    expect(readSpelledDate(text)?.dmy).toBeUndefined()
  },
)

test('times of day and durations', () => {
  expect(['9:05', '12:01 AM', '12:01 pm', '9 PM', '23:59:59.5', '24:30'].map(readTimeOfDay)).toEqual([
    '09:05',
    '00:01',
    '12:01',
    '21:00',
    '23:59:59.5',
    undefined,
  ])
  expect(['45:10', '1:02:03.5', '1:60'].map((text) => readDuration(text)?.literal)).toEqual([
    '2710',
    '3723.5',
    undefined,
  ])
})

const joined = (pieces: string) =>
  fc.array(fc.constantFrom(...pieces.split('|')), { maxLength: 7 }).map((some) => some.join(''))

test('whatever is read as a number is one in JSON', () => {
  const texts = fc.sample(joined('1|0|23|456|,|.| |$|(|)|-|+|K|m|B|e|p|*|th|CR|%|<'), {
    seed: 1,
    numRuns: 20_000,
  })
  const literals = texts.flatMap((text) =>
    ['point', 'comma'].flatMap((mark) => readSpelledNumber(text, mark)?.literal ?? []),
  )
  expect(literals.length).toBeGreaterThan(1000)
  expect(literals.filter((literal) => !/^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/.test(literal))).toEqual([])
})

test('whatever is read as a date is one for a date field', () => {
  const pieces =
    '2024|4 Mar 2024|2024-02-|Feb|29|31|13|04|-|/|.| | 9:05| 12:00:60|:30| PM| EST|+01|+99|+0175|Z|Q2'
  const dates = fc.sample(joined(pieces), { seed: 1, numRuns: 20_000 }).flatMap((text) => {
    const { dmy, mdy, ymd } = readSpelledDate(text) ?? {}
    return [dmy, mdy, ymd].filter(Boolean)
  })
  expect(dates.length).toBeGreaterThan(500)
  expect(dates.filter((iso) => !dateFormat(DEFAULT_DATE_FORMAT).tryParse(iso))).toEqual([])
})
