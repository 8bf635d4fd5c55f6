import { statSync } from 'node:fs'
import { afterAll, expect, test } from 'vitest'
import { SMALL_BLOCK } from '../../src/engine/storage/blocks/ranges.js'
import { type Mappings, open, type Store } from '../../src/index.js'
import { times } from '../support/lists.js'
import { testFolder } from '../support/programs.js'
import { failure, testStore } from '../support/store.js'
import { products, SHOP } from './product.js'
import { closedStore, fileOf, withDatabase } from './support.js'

const sound = open()
afterAll(() => sound.close())
sound.indices.create({ index: 'shop', ...SHOP })
sound.bulk({ index: 'shop', operations: products(0, 30) })
// Nested objects use up document numbers quickly, so that the products get packed into a block.
sound.index({ index: 'shop', id: 'filler', document: { offers: times(SMALL_BLOCK, () => ({})) } })

function answers(store: Store): unknown[] {
  return [
    { sort: 'n:desc', version: true, seq_no_primary_term: true },
    { sort: { sizes: { mode: 'avg' } } },
    { sort: [{ tags: 'desc' }, 'n'] },
    { sort: { 'offers.price': { nested: { path: 'offers' } } } },
    { query: { match: { name: 'item number3' } } },
  ].map((request) => store.search(request as object).hits)
}

function tampered(statement: string): Store {
  const dir = testFolder()
  sound.snapshot(dir)
  withDatabase(fileOf(dir, 'shop'), (file) => file.exec(statement))
  return testStore({ durability: 'off' }, dir)
}

test.each([
  ['update children set c1 = 77 where doc = 6', /values of \[offers.price\] in document \[3\]/],
  ['update extra_integers set value = 0', /values of \[sizes\]/],
  ['delete from extra_texts', /values of \[tags\]/],
  ['delete from children where doc = 0', /nested objects of document \[0\]/],
  ["delete from postings where value = 'number3'", /values of \[name\] in document \[3\]/],
  ["update postings set norm = 9 where value = 'number3'", /values of \[name\] in document \[3\]/],
  ["update terms set docs = 5 where value = 'item'", /term counts/],
  ["insert into terms values (1, 'ghost', 1)", /term counts/],
  ['update columns set tokens = tokens + 1', /statistics/],
  ['delete from blocks where col > 0', /packed block at document number 0/],
  ['update blocks set data = substr(data, 1, 9)', /packed block at document number 0/],
])('check finds and mends: %s', (statement, problem) => {
  const store = tampered(statement)
  expect(store.check()).toMatchObject({ ok: false })
  const [mended] = store.check({ repair: true }).indices
  expect(mended?.problems).toEqual([])
  expect(mended?.repaired[0]).toMatch(problem)
  expect(answers(store)).toEqual(answers(sound))
})

test.each(["update sources set data = x'ff00'", 'delete from sources'])('nothing mends: %s', (statement) => {
  const store = tampered(statement)
  expect(store.check({ repair: true })).toMatchObject({ ok: false, indices: [{ repaired: [] }] })
  expect(failure(() => store.get({ index: 'shop', id: '3' })).type).toBe('corrupt_index_exception')
  expect(failure(() => [...store.scan()]).message).toContain('corrupt_index_exception')
  expect(store.count().count).toBe(31)
})

const field = (a: object): Mappings => ({ properties: { a } }) as Mappings

test.each<[string, Mappings, Mappings, unknown]>([
  [
    'a new multi-field',
    field({ type: 'text' }),
    field({ type: 'text', fields: { raw: { type: 'keyword' } } }),
    'x',
  ],
  ['a lower ignore_above', field({ type: 'keyword' }), field({ type: 'keyword', ignore_above: 2 }), 'long'],
  [
    'a higher ignore_above',
    field({ type: 'keyword', ignore_above: 2 }),
    field({ type: 'keyword', ignore_above: 9 }),
    'long',
  ],
  [
    'an end to ignore_malformed',
    field({ type: 'long', ignore_malformed: true }),
    field({ type: 'long', ignore_malformed: false }),
    'x',
  ],
  ['a type for what was not indexed', { dynamic: false }, field({ type: 'long' }), 'x'],
  ['nested for what was not indexed', { dynamic: false }, field({ type: 'nested' }), [{}, {}]],
  ['strict after dynamic: false', { dynamic: false }, { dynamic: 'strict' }, 1],
])('%s raises no alarm, and a repair keeps it to later documents', (_, before, update, a) => {
  const dir = closedStore((store) => {
    store.indices.create({ index: 'shop', mappings: before })
    store.index({ index: 'shop', id: 'early', document: { a } })
    store.indices.putMapping({ index: 'shop', ...update })
    store.bulk({ index: 'shop', operations: [{ index: {} }, { a }, { index: {} }, {}] })
  })
  const store = testStore({ durability: 'off' }, dir)
  const indexed = (): unknown => store.search({ query: { exists: { field: 'a*' } } }).hits
  const expected = indexed()
  expect(store.check().indices).toEqual([{ index: 'shop', problems: [], repaired: [] }])

  withDatabase(fileOf(dir, 'shop'), (file) => file.exec('update state set doc_count = 9'))
  expect(store.check({ repair: true })).toMatchObject({
    ok: true,
    indices: [{ repaired: [expect.any(String)] }],
  })
  expect(indexed()).toEqual(expected)
})

test('compact shrinks the file itself, and changes no answer', () => {
  const store = testStore(
    { durability: 'off' },
    closedStore((store) => {
      store.indices.create({ index: 'shop', ...SHOP })
      store.bulk({ index: 'shop', operations: products(0, 1500) })
    }),
  )
  const size = (): number => statSync(fileOf(store.dir, 'shop')).size
  store.deleteByQuery({ index: 'shop', query: { range: { n: { gte: 30 } } } })
  const before = { size: size(), answers: answers(store) }
  store.compact()
  expect(size()).toBeLessThan(before.size / 2)
  expect(answers(store)).toEqual(before.answers)
  expect(store.check().ok).toBe(true)
})

test('check finds and mends a deletion that the blocks do not know of', () => {
  const dir = testFolder()
  const built = open(dir)
  built.bulk({
    index: 'towns',
    operations: times(SMALL_BLOCK, (n) => [{ index: { _id: `${n}` } }, { n }]).flat(),
  })
  built.delete({ index: 'towns', id: '0' })
  built.close()
  withDatabase(fileOf(dir, 'towns'), (file) => file.exec('delete from deletions'))

  const store = testStore({}, dir)
  expect(store.check({ repair: true }).indices[0]).toMatchObject({
    problems: [],
    repaired: ['the packed block at document number 0 has the wrong documents'],
  })
  const sort = { _script: { type: 'number', script: "doc['n'].value" } }
  expect(store.search({ index: 'towns', sort, size: 2 }).hits.hits.map((hit) => hit.sort)).toEqual([[1], [2]])
})
