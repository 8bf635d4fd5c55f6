import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseConsole } from '../../src/cli/console-notation.js'
import { SortliteError } from '../../src/index.js'

const read = (text: string): unknown[] =>
  parseConsole(text).requests.map(({ method, url, body }) => [method, url, body && JSON.parse(body)])

test('comments, callouts, trailing commas and triple quotes', () => {
  const text = `# first\r\nPUT a // second\n{ "url": "http://x/#y,}", /* third */ "l": [1, 2,], <1>\n "s": """a "b"\n\\d""", # last\n}\n\nget /a`
  expect(read(text)).toEqual([
    ['PUT', '/a', { url: 'http://x/#y,}', l: [1, 2], s: 'a "b"\n\\d' }],
    ['GET', '/a', undefined],
  ])
})

test('requests run together, among prose and responses', () => {
  const text =
    'Send a GET request like this: PUT a POST a/_doc { "n": 1 } Result: { "x": "GET /b" } GET a/_search?size=1{"from": 0}'
  expect(read(text)).toEqual([
    ['PUT', '/a', undefined],
    ['POST', '/a/_doc', { n: 1 }],
    ['GET', '/a/_search?size=1', { from: 0 }],
  ])
  expect(parseConsole(text).skipped.map((each) => each.text.slice(0, 6))).toEqual(['Send a', 'Result'])
})

test('a bulk has a line for each object, and every digit', () => {
  expect(parseConsole('\nPOST _bulk\n{"index": {}} {\n  "n": 9007199254740993\n}').requests).toEqual([
    { line: 2, method: 'POST', url: '/_bulk', body: '{"index": {}}\n{"n": 9007199254740993}\n' },
  ])
})

test('a query may hold blanks', () => {
  expect(read('GET a/_search?q=b AND c\n')).toEqual([['GET', '/a/_search?q=b AND c', undefined]])
})

test('a body that is never closed does not take the next request with it', () => {
  const { requests } = parseConsole('GET /a\n{"b": {"c\nGET /d')
  expect(requests.map(({ url, body }) => [url, body])).toEqual([
    ['/a', '{"b": {"c\n'],
    ['/d', undefined],
  ])
})

test('triple quotes that are never closed are named with their line', () => {
  expect(() => parseConsole('GET /a\n{\n"b": """c}')).toThrow('the """ on line 3 is never closed')
})

test('any text ends in requests or a typed error', () => {
  const piece = fc.constantFrom(
    ...'GET |PUT |/a|_bulk|?q=|{|}|[|]|"|"""|\\|,|:| |\n|#|//|/*|*/|<1>|x|\0'.split('|'),
  )
  const parses = (pieces: string[]): boolean => {
    try {
      return Array.isArray(parseConsole(pieces.join('')).requests)
    } catch (error) {
      return error instanceof SortliteError
    }
  }
  fc.assert(fc.property(fc.array(piece, { size: 'medium' }), parses), { seed: 1, numRuns: 3000 })
})
