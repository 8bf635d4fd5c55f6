import fc from 'fast-check'
import { expect, test } from 'vitest'
import { testStore } from '../support/store.js'
import { imported } from './importing.js'

const TABLE = ',|,|;|\t|\n|\n|\r|"| |a|b|.|_id|_source|1|-|0|1,5|1e999|03/04/2024|2024-01-31|n/a|é|\0'.split(
  '|',
)
const JSON_PIECES =
  '{"a":|{"":|{"a.b":|{"__proto__":|{"_id":|{"index":{}}|{"hits":|{"a":1}|[|]|}|}|,|\n|\n|"|\\|//|1|1e999|null|"x"|"\\ud800"'.split(
    '|',
  )

test.each([
  ['tables', 'a,b\n', TABLE],
  ['headers', '', TABLE],
  ['JSON', '{"a":2}\n', JSON_PIECES],
  ['JSON arrays', '[', JSON_PIECES],
])('random %s end in a summary that is true', async (_, start, pieces) => {
  const store = testStore()
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((some) => start + some.join(''))
  for (const content of fc.sample(text, { seed: 1, numRuns: 80 })) {
    const { stored, replaced, deleted, sources } = await imported(content, {}, store)
    expect(sources, content).toHaveLength(stored - replaced - deleted)
    store.indices.delete({ index: 'i', ignore_unavailable: true })
  }
})
