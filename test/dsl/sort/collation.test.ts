import { expect, test } from 'vitest'
import { Sorter } from './support.js'

/** Each name is also its document's id. */
function named(...names: string[]): Sorter {
  return new Sorter().load(
    'names',
    { name: 'keyword' },
    Object.fromEntries(names.map((name) => [name, { name }])),
  )
}

test.each([
  [{}, ['Zoe', 'Åsa', 'bo'], 'Åsa bo Zoe'],
  [{ locale: 'sv' }, ['Åsa', 'Zoe', 'bo'], 'bo Zoe Åsa'],
  [{ numeric: true }, ['v10', 'v9', 'v1'], 'v1 v9 v10'],
  [{ sensitivity: 'base' }, ['Á', 'b', 'a', 'A'], 'Á a A b'],
  [{ sensitivity: 'accent' }, ['á', 'A', 'a'], 'A a á'],
  [{ sensitivity: 'case' }, ['A', 'á', 'a'], 'á a A'],
  [{ locale: 'sv', usage: 'sort', localeMatcher: 'lookup' }, ['Åsa', 'Zoe'], 'Zoe Åsa'],
  [{ caseFirst: 'upper' }, ['a', 'b', 'A'], 'A a b'],
  [{ ignorePunctuation: true }, ['a-c', 'ab'], 'ab a-c'],
  [{ locale: 'de_DE', collation: 'phonebk' }, ['Muff', 'Müller'], 'Müller Muff'],
])('%j', (collation, names, expected) => {
  expect(named(...names).ids({ name: { collation } })).toBe(expected)
})

test('equal texts tie, so the next key decides and a cursor passes them all', () => {
  const sorter = new Sorter().load(
    'tags',
    { tag: 'keyword', n: 'long' },
    { a: { tag: 'red', n: 2 }, b: { tag: 'RED', n: 1 }, c: { tag: 'Tan', n: 0 }, d: { n: 0 } },
  )
  const key = { tag: { collation: { sensitivity: 'base' } } }
  expect(sorter.paged([key, 'n'])).toEqual([
    ['b', 'RED', 1],
    ['a', 'red', 2],
    ['c', 'Tan', 0],
    ['d', null, 0],
  ])
  expect(sorter.hits([key], { search_after: ['Red'] })).toEqual([
    ['c', 'Tan'],
    ['d', null],
  ])
})

test('the mode and a missing value follow the collation', () => {
  const sorter = new Sorter().load(
    'parts',
    { v: 'keyword' },
    { a: { v: ['v9', 'v10'] }, b: {}, c: { v: ['v2', 'v100'] } },
  )
  const collation = { numeric: true }
  expect(sorter.hits({ v: { collation } })).toEqual([
    ['c', 'v2'],
    ['a', 'v9'],
    ['b', null],
  ])
  expect(sorter.hits({ v: { collation, mode: 'max', missing: 'v11' } })).toEqual([
    ['a', 'v10'],
    ['b', 'v11'],
    ['c', 'v100'],
  ])
  expect(sorter.ids({ v: { collation, order: 'desc', missing: '_first' } })).toBe('b c a')
})

test('pools nested objects, and merges indices', () => {
  const fields = {
    cast: { type: 'nested', properties: { name: { type: 'keyword' }, lead: { type: 'boolean' } } },
  }
  const sorter = new Sorter()
    .load('one', fields, {
      a: { cast: [{ name: 'Örjan', lead: true }, { name: 'Åsa', lead: true }, { name: 'Al' }] },
    })
    .load('three', { other: 'long' }, { b: {} })
    .load('two', fields, {
      c: { cast: { name: 'zoe', lead: true } },
      d: { cast: { name: 'Ärla', lead: true } },
    })
  const nested = { path: 'cast', filter: { term: { 'cast.lead': true } } }
  expect(
    sorter.paged({ 'cast.name': { collation: { locale: 'sv' }, nested, unmapped_type: 'keyword' } }),
  ).toEqual([
    ['c', 'zoe'],
    ['a', 'Åsa'],
    ['d', 'Ärla'],
    ['b', null],
  ])
})

test('icu_collation_keyword sorts by its own collation, in strict mode too', () => {
  const sorter = new Sorter({ strict: true }).load(
    'names',
    { name: { type: 'icu_collation_keyword', language: 'sv', numeric: true } },
    { a: { name: 'Åsa' }, b: { name: 'z10' }, c: { name: 'Z9' } },
  )
  expect(sorter.paged('name')).toEqual([
    ['c', 'Z9'],
    ['b', 'z10'],
    ['a', 'Åsa'],
  ])
  expect(sorter.refusal({ name: { collation: {} } })).toContain('[field_sort] unknown field [collation]')
})

test.each([
  [{ name: { collation: 'sv' } }, "collation doesn't support values of type: VALUE_STRING"],
  [{ name: { collation: { strength: 1 } } }, 'unknown collation option [strength]'],
  [{ name: { collation: { sensitivity: 'loose' } } }, 'invalid collation'],
  [{ name: { collation: { locale: 'no such' } } }, 'invalid collation for locale [no such]'],
  [{ name: { collation: { locale: 'xx' } } }, 'unknown collation locale [xx]'],
  [{ name: { collation: { locale: 'fr', collation: 'pinyin' } } }, 'locale [fr] has no collation [pinyin]'],
  [{ n: { collation: {}, unmapped_type: 'long' } }, 'can only be set on a keyword field'],
  [{ _doc: { collation: {} } }, '[_doc] takes neither'],
])('refuses %j', (sort, reason) => {
  expect(named('a').refusal(sort)).toContain(reason)
})
