import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { testFolder } from '../support/programs.js'
import { imported, lines, sortValues } from './importing.js'

const mapping = { mappings: { properties: { n: { type: 'long' } } } }

test('the rows before a bad one are stored, and none after it', async () => {
  const result = await imported(lines({ n: 1 }, '', { n: 'x' }, { n: 3 }), { mapping })
  expect(result.failure).toMatch(/^data, line 3: failed to parse field \[n\] of type \[long\].*"x"/)
  expect(result).toMatchObject({ stored: 1, last: { line: 1 }, sources: ['{"n":1}'] })
})

test.each([
  [lines({ n: 1 }, '{"n": nan}'), /^data, line 2: invalid JSON at character 7 /],
  [lines('{"n": ', { n: 1 }), /^data, line 1: invalid JSON/],
  ['[{"n": 1},\n 2]', /^data, line 2, item 2: a document must be a JSON object/],
  ['[{"n": 1},\n {"n": 2}', /^data, line 2: invalid JSON: expected a comma or \], but the file ends/],
  ['[{"n": 1},\n {"n": "2', /^data, line 2: the file ends inside the value/],
  ['a,b\n"x\r\ny",1\nz,2,3\n', /^data, line 4: expected 2 cells, but found 3/],
  ['a,b\nx,1\n"y,2\nz,3\n', /^data, line 3: a quote opens in this row and is never closed/],
  ['a,b\nx,1\n"y,2\n"z",3\n', /^data, line 3: a quote opens in this row, and the next one/],
  [lines({ index: {} }), /^data, line 1: the \[index\] action has no document/],
])('what inference finds broken leaves no index (%#)', async (text, reason) => {
  const { failure, store } = await imported(text)
  expect(failure).toMatch(reason)
  expect(store.indices.exists({ index: 'i' })).toBe(false)
})

test('a row without its id is bad', async () => {
  expect((await imported('k,n\na,1\n,2\n', { id: 'k' })).failure).toContain('line 3: field [k]: has no value')
})

test.each([
  ['k;n\na;1\n"b;c";x\nd;1;2\ne;3\n', 'k;n\n"b;c";x\nd;1;2\n'],
  [lines({ n: 1 }, '{"n": "x"}', '{"n":', { n: 3 }), '{"n": "x"}\n{"n":\n'],
])('--rejects carries on and keeps the bad rows as they came (%#)', async (text, refused) => {
  const rejects = join(testFolder(), 'bad')
  const messages: string[] = []
  const result = await imported(text, { mapping, rejects, onReject: (message) => messages.push(message) })
  expect(result).toMatchObject({ stored: 2, rejected: 2, failure: undefined })
  expect(sortValues(result, 'n')).toEqual([1, 3])
  expect(readFileSync(rejects, 'utf8')).toBe(refused)
  expect(messages).toEqual([expect.stringContaining('field [n]'), expect.stringMatching(/line [34]/)])
})

test('--rejects never overwrites an input', async () => {
  const file = join(testFolder(), 'data.csv')
  writeFileSync(file, 'a\nx\n')
  expect((await imported({}, { files: [file], rejects: file })).failure).toContain('would overwrite')
  expect(readFileSync(file, 'utf8')).toBe('a\nx\n')
})

test('a file that is not there stops the import before the others are read', async () => {
  const { failure, mapping } = await imported({}, { files: [join(testFolder(), 'none')] })
  expect(failure).toContain('cannot be read: no such file or directory')
  expect(mapping).toBeUndefined()
})

test('an interrupted load says what it stored, and leaves the index whole', async () => {
  const interruption = new AbortController()
  const text = Array.from({ length: 3000 }, (_, n) => lines(`{"n":${n}${' '.repeat(1000)}}`)).join('')
  const result = await imported(text, {
    mapping,
    signal: interruption.signal,
    onProgress: () => interruption.abort(),
  })
  expect(result.failure).toContain('interrupted')
  expect(result.stored).toBeLessThan(3000)
  expect(result.sources).toHaveLength(result.stored)
  expect(result.last?.line).toBe(result.stored)
  expect(result.store.explainSort({ index: 'i', sort: 'n' }).indices[0]?.plan).toContain('walk')
})
