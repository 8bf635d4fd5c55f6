import { afterAll, expect, test } from 'vitest'
import { open } from '../../src/index.js'

const store = open()
afterAll(() => store.close())
store.indices.create({
  index: 'a',
  settings: {
    'analyze.max_token_count': 3,
    analysis: { filter: { short: { type: 'truncate', length: 2 } } },
  },
  mappings: {
    properties: {
      text: { type: 'text', analyzer: 'english', position_increment_gap: 10 },
      tag: { type: 'keyword', normalizer: 'lowercase' },
      japanese: { type: 'text', analyzer: 'kuromoji' },
      count: { type: 'long' },
    },
  },
})

const terms = (request) => store.indices.analyze(request).tokens.map(({ token }) => token)

test('a token has its offsets, type, position and length', () => {
  const filter = [{ type: 'synonym_graph', synonyms: ['ny, new york'] }]
  expect(store.indices.analyze({ tokenizer: 'standard', filter, text: ' ny' }).tokens).toEqual([
    { token: 'new', start_offset: 1, end_offset: 3, type: 'SYNONYM', position: 0 },
    { token: 'ny', start_offset: 1, end_offset: 3, type: '<ALPHANUM>', position: 0, positionLength: 2 },
    { token: 'york', start_offset: 1, end_offset: 3, type: 'SYNONYM', position: 1 },
  ])
})

test("several texts are a field's values", () => {
  expect(
    store.indices.analyze({ index: 'a', field: 'text', text: ['foxes of', 'dogs'] }).tokens,
  ).toMatchObject([
    { token: 'fox', position: 0, start_offset: 0 },
    { token: 'dog', position: 12, start_offset: 9 },
  ])
})

test("parts may be the index's own, and without a tokenizer they are a normalizer", () => {
  expect(terms({ index: 'a', tokenizer: 'letter', filter: ['short'], text: 'abc def' })).toEqual(['ab', 'de'])
  expect(terms({ filter: ['lowercase'], text: 'A B' })).toEqual(['a b'])
  expect(terms({ index: 'a', field: 'tag', text: 'A B' })).toEqual(['a b'])
})

test.each([
  [{ text: [] }, 'text is missing'],
  [{ analyzer: 'englsh' }, 'failed to find global analyzer [englsh]'],
  [{ tokenizer: 'letter', filter: ['short'] }, 'failed to find global filter under [short]'],
  [{ analyzer: 'english', filter: ['trim'] }, 'cannot define extra components on a named analyzer'],
  [{ filter: ['stop'] }, 'may not use filter [stop]'],
  [{ explain: true }, 'does not support [explain]'],
  [{ index: 'a', field: 'japanese' }, 'does not support the [kuromoji] analyzer'],
  [{ index: 'a', field: 'count' }, 'only supported on tokenized fields'],
  [{ index: 'a', text: 'a b c d' }, 'allowed maximum of [3]'],
])('%j is refused', (request, reason) => {
  expect(() => terms({ text: 'a', ...request })).toThrow(reason)
})
