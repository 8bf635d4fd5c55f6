import { expect, test } from 'vitest'
import { parseJson } from '../../src/common/json-parser.js'

test('a text that is cut short is refused, whatever the text before it left behind', () => {
  const whole = '{"name":"a\\"b\\\\","n":-1.5e+3,"list":[true,null]}'
  for (let end = 0; end < whole.length; end++) {
    parseJson(whole)
    expect(() => parseJson(whole.slice(0, end))).toThrow(/Unexpected/)
  }
})

test('a zero character is not the end of the text', () => {
  expect(() => parseJson('{}\0')).toThrow('was expecting the end of the input')
  expect(() => parseJson('"a\0"')).toThrow('control characters must be escaped')
})

test('texts on both sides of the size of the shared space are read whole', () => {
  for (let length = 32_760; length < 32_770; length++) {
    const text = 'é'.repeat(length)
    expect(parseJson(`"${text}"`)).toBe(text)
    expect(() => parseJson(`"${text}\\`)).toThrow('end of input')
  }
})
