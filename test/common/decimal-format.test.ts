import { expect, test } from 'vitest'
import { decimalFormat } from '../../src/common/decimal-format.js'

// The texts are those that java.text.DecimalFormat prints.
test.each([
  ['0', 2.5, '2'],
  ['0', -0.001, '-0'],
  ['0.00', 0.005, '0.01'],
  ['0.0', 0.15, '0.1'],
  ['0.0', 0.25, '0.2'],
  ['#.##', 0.5, '0.5'],
  ['.00', 0.5, '.50'],
  ['#.', 3, '3.'],
  ['000', 7, '007'],
  ['#,##0.0', 999.999, '1,000.0'],
  ['#,###', 9223372036854775807n, '9,223,372,036,854,775,807'],
  ['$#,##0.00;($#)', -1234.5, '($1,234.50)'],
  ['0.0%', 0.256, '25.6%'],
  ['0.###E0', 123456, '1.235E5'],
  ['##0.0E0', 0.00012, '120E-6'],
  ["'#'0 'o''clock'", 4, "#4 o'clock"],
  ['0.0 kg', Number.POSITIVE_INFINITY, '∞ kg'],
])('%s prints %s as %s', (pattern, value, text) => {
  expect(decimalFormat(pattern).format(value)).toBe(text)
})

test('a format reads what it prints', () => {
  expect(decimalFormat('$#,##0.00;($#)').parse('($1,234.50)')).toBe(-1234.5)
  expect(decimalFormat('0.0%').parse('25%')).toBe(0.25)
  expect(() => decimalFormat('$0').parse('5')).toThrow('Cannot parse the value [5] using the pattern [$0]')
})

test.each(['0.0.0', '0#', '#,', '#.0#0', "'0"])('the pattern %s is malformed', (pattern) => {
  expect(() => decimalFormat(pattern)).toThrow('Malformed pattern')
})
