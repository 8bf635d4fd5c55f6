import { expect, test } from 'vitest'
import { Table, tableLines } from '../../src/cli/output/table.js'

test('wide characters, emoji and combining accents line up', () => {
  const rows = ['東京', '👩‍💻', 'e\u0301', '🇸🇪'].map((text) => [{ text }, { text: '|' }])
  expect(tableLines(['name', 'x'], rows).slice(2)).toEqual([
    '東京  |',
    '👩‍💻    |',
    'e\u0301     |',
    '🇸🇪    |',
  ])
})

test('a narrow terminal cuts text and hides columns, but never cuts a number', () => {
  const row = [
    { text: '12345678901234567890', isNumber: true },
    { text: '東'.repeat(20) },
    { text: 'x'.repeat(12) },
  ]
  const table = new Table(['n', 'text', 'more'], [row], 36)
  expect(table.line(row)).toBe(`12345678901234567890  ${'東'.repeat(6)}…`)
  expect(table.hidden).toEqual(['more'])
})

test('a narrow terminal never cuts a date', () => {
  const row = [{ text: '2024-01-31T09:30:00Z', isDate: true }, { text: 'x'.repeat(20) }]
  expect(new Table(['at', 'text'], [row], 34).line(row)).toBe(`2024-01-31T09:30:00Z  ${'x'.repeat(11)}…`)
})
