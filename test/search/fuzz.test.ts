import fc from 'fast-check'
import { expect, test } from 'vitest'
import { perform } from '../../src/api/perform.js'
import type { Json, JsonObject } from '../../src/common/json.js'
import { stringifyJson } from '../../src/common/json-writer.js'
import { SortliteError } from '../../src/index.js'
import { testStore } from '../support/store.js'
import { load } from './support.js'

const PARAMS =
  `_source _source_excludes collapse cursor docvalue_fields fields from ids index indices_boost min_score
  pit q rescore script_fields scroll search_after search_before size slice sort stored_fields terminate_after track_scores
  track_total_hits`.split(/\s+/)
const MEMBERS =
  'field format id includes inner_hits max name query rescore_query window_size script size sort __proto__ n'.split(
    ' ',
  )
const WORDS = [
  '',
  '*',
  '1m',
  'NaN',
  '_id',
  '_index',
  '_score',
  '_none_',
  '__proto__',
  'a',
  'n',
  'tag',
  'kids.n',
  '\0',
]

const { value } = fc.letrec<{ value: Json }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom<Json>(...WORDS, null, true, false, -1, 0, 1, 2, 0.5, 2n ** 64n),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...MEMBERS), tie('value'), { maxKeys: 2 }),
  ),
}))

test('any request ends in a response or a typed error', () => {
  const store = testStore()
  const fields = { n: { type: 'long' }, tag: { type: 'keyword' }, kids: { type: 'nested' } } as const
  for (const index of ['a', 'b'])
    load(store, index, fields, { x: { n: 1, tag: 't', kids: [{ n: 2 }] }, y: {} })
  const params = fc.dictionary(fc.constantFrom(...PARAMS), value, { maxKeys: 2 })
  const withInnerHits = params.map(
    (options): JsonObject => ({
      query: { nested: { path: 'kids', query: { match_all: {} }, inner_hits: options } },
    }),
  )

  let answered = 0
  fc.assert(
    fc.property(
      fc.constantFrom('search', 'explainSort'),
      fc.oneof(params, withInnerHits),
      (action, request) => {
        try {
          JSON.parse(stringifyJson(perform(store, action, request)))
          answered++
        } catch (error) {
          expect(error).toBeInstanceOf(SortliteError)
        }
      },
    ),
    { seed: 3, numRuns: 1500 },
  )
  expect(answered).toBeGreaterThan(100)
})
