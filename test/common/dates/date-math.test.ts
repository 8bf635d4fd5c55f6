import { expect, test } from 'vitest'
import { type DateOptions, DEFAULT_DATE_FORMAT, dateFormat } from '../../../src/common/dates/date-format.js'
import { parseDateMath } from '../../../src/common/dates/date-math.js'

const FORMAT = dateFormat(DEFAULT_DATE_FORMAT)
const now = Date.parse('2024-03-31T10:20:30.400Z')
const evaluate = (text: string, options?: DateOptions): string =>
  FORMAT.format(parseDateMath(text, FORMAT, { now, ...options }))

test.each([
  ['now', '2024-03-31T10:20:30.400Z'],
  ['now-1M', '2024-02-29T10:20:30.400Z'],
  ['now+h-90m', '2024-03-31T09:50:30.400Z'],
  ['now/w', '2024-03-25T00:00:00.000Z'],
  ['now+1y/y', '2025-01-01T00:00:00.000Z'],
  ['2024-02-29||+1y', '2025-02-28T00:00:00.000Z'],
  ['1700000000000||/H', '2023-11-14T22:00:00.000Z'],
])('%s is %s', (text, iso) => {
  expect(evaluate(text)).toBe(iso)
})

test('rounding up gives the last millisecond of the unit, and leaves an anchor alone', () => {
  expect(evaluate('now-1M/M', { roundUp: true })).toBe('2024-02-29T23:59:59.999Z')
  expect(evaluate('2024-03-01||+1d', { roundUp: true })).toBe('2024-03-02T00:00:00.000Z')
  expect(evaluate('2024-03-01', { roundUp: true })).toBe('2024-03-01T23:59:59.999Z')
})

test('across a change of offset, a day is not 24 hours', () => {
  const zone = 'Europe/Oslo'
  expect(evaluate('now-1d', { zone })).toBe('2024-03-30T11:20:30.400Z')
  expect(evaluate('now-24h', { zone })).toBe('2024-03-30T10:20:30.400Z')
  expect(evaluate('now/d', { zone })).toBe('2024-03-30T23:00:00.000Z')
  expect(evaluate('now/d', { zone, roundUp: true })).toBe('2024-03-31T21:59:59.999Z')
})

test.each([
  ['now*2d', 'operator not supported for date math [*2d]'],
  ['now+2', 'truncated date math [+2]'],
  ['now/2d', 'rounding `/` can only be used on single unit types [/2d]'],
  ['now+1q', 'unit [q] not supported for date math [+1q]'],
  ['now+2000000000y', 'out of range'],
  ['soon||+1d', 'failed to parse date field [soon] with format'],
])('%s is refused', (text, reason) => {
  expect(() => evaluate(text)).toThrow(reason)
})
