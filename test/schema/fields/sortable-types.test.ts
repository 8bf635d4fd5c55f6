import { describe, expect, test } from 'vitest'
import { Decimal } from '../../../src/common/json.js'
import { failure, TestIndex, withField } from '../mapping/fixture.js'

const sorted = (index: TestIndex, sort, rest = {}) => index.hits({ sort, ...rest }).map((hit) => hit.sort[0])

describe('version', () => {
  const ORDER = [
    '1.2',
    '1.9.0',
    '1.10.0-2',
    '1.10.0-rc.2',
    '1.10.0-rc.11',
    '1.10.0',
    '1.10.0+b7',
    '',
    '01.2',
    'next',
  ]
  const versions = () =>
    withField({ type: 'version' }, ...ORDER.toReversed().map((text) => JSON.stringify(text)))

  test('sorts by number groups, with invalid versions last', () => {
    const index = versions()
    expect(sorted(index, 'f')).toEqual(ORDER)
    expect(sorted(index, 'f', { search_after: ['1.9.7'], size: 1 })).toEqual(['1.10.0-2'])
    expect(sorted(index.add({}), { f: { missing: '1.3' } }, { size: 3 })).toEqual(['1.2', '1.3', '1.9.0'])
  })

  test('ranges go by that order, and patterns by the text', () => {
    const found = (query) => sorted(versions(), 'f', { query })
    expect(found({ range: { f: { gt: '1.2', lt: '1.10.0-rc.3' } } })).toEqual(ORDER.slice(1, 4))
    expect(found({ match: { f: '1.10.0' } })).toEqual(['1.10.0'])
    expect(found({ prefix: { f: '1.10.0-r' } })).toEqual(ORDER.slice(3, 5))
    expect(found({ wildcard: { f: { value: '*RC.1?', case_insensitive: true } } })).toEqual(['1.10.0-rc.11'])
    expect(found({ regexp: { f: '1\\.[29].*' } })).toEqual(['1.2', '1.9.0'])
    expect(found({ fuzzy: { f: 'nest' } })).toEqual(['next'])
  })

  test('scripts and fields see the text', () => {
    const [hit] = withField({ type: 'version' }, '["10.1-a", "9"]').hits({
      fields: ['f'],
      script_fields: { s: { script: "doc['f'].value + '!'" } },
    })
    expect(hit.fields).toEqual({ f: ['10.1-a', '9'], s: ['9!'] })
  })
})

test('a wildcard holds a text of any length, and its terms have a constant score', () => {
  const long = `${'x'.repeat(40_000)}end`
  const index = withField({ type: 'wildcard' }, `"${long}"`, '"b"', '"a"')
  expect(index.find({ wildcard: { f: '*xend' } })).toEqual([0])
  expect(sorted(index, 'f')).toEqual(['a', 'b', long])
  expect(index.hits({ query: { term: { f: 'a' } } })).toMatchObject([{ _score: new Decimal('1.0') }])
})

describe('constant_keyword', () => {
  test('the first document sets the value, and then every document has it', () => {
    const index = withField({ type: 'constant_keyword' }).add({})
    expect(index.find({ exists: { field: 'f' } })).toEqual([])
    expect(sorted(index, 'f')).toEqual([null])
    index.add({ f: 'logs' })
    expect(index.mapping().properties).toEqual({ f: { type: 'constant_keyword', value: 'logs' } })
    for (const query of [{ term: { f: 'logs' } }, { prefix: { f: 'lo' } }, { range: { f: { gt: 'k' } } }])
      expect(index.find(query)).toEqual([0, 1])
    expect(index.find({ term: { f: 'metrics' } })).toEqual([])
    expect(sorted(index, 'f')).toEqual(['logs', 'logs'])
    expect(index.hits({ fields: ['f'] }).map((hit) => hit.fields)).toEqual([{ f: ['logs'] }, { f: ['logs'] }])
  })

  test('any other value is refused, in a document and in the mapping', () => {
    expect(failure(() => withField({ type: 'constant_keyword' }, '["a", "b"]'))).toContain('but got [b]')
    const index = withField({ type: 'constant_keyword', value: 'a' })
    expect(failure(() => index.add({ f: null }))).toContain("doesn't accept [null] values")
    const properties = { f: { type: 'constant_keyword', value: 'b' } }
    expect(failure(() => index.call('indices.putMapping', { properties }))).toContain('from [a] to [b]')
  })
})

describe.each([
  ['with a column of its own', 0],
  ['in the shared column', 40],
])('a key of a flattened field %s', (_, earlierKeys) => {
  const labels = () =>
    new TestIndex({ properties: { f: { type: 'flattened', null_value: 'none' } } }).add(
      { f: Object.fromEntries(Array.from({ length: earlierKeys }, (_, at) => [`k${at}`, 'z'])) },
      { f: { a: { b: [95, 'x'] }, c: true } },
      { 'f.a.b': 120 },
      { f: [{ a: { b: null } }, { 'a.bb': 95 }] },
    )

  test('sorts and pages as text', () => {
    const index = labels()
    expect(sorted(index, 'f.a.b')).toEqual(['120', '95', 'none', null])
    expect(sorted(index, { 'f.a.b': 'desc' }, { search_after: ['x'] })).toEqual(['none', '120', null])
    expect(index.stored('f.a.b')).toBe('[[],["95","x"],["120"],["none"]]')
    expect(index.mapping().properties).toEqual({ f: { type: 'flattened', null_value: 'none' } })
  })

  test('is searched apart from the others', () => {
    const index = labels()
    expect(index.find({ term: { f: 95 } })).toEqual([1, 3])
    expect(index.find({ term: { 'f.a.b': 95 } })).toEqual([1])
    expect(index.find({ exists: { field: 'f.c' } })).toEqual([1])
    expect(index.find({ prefix: { 'f.a.b': 'n' } })).toEqual([3])
    expect(index.find({ range: { 'f.a.b': { gte: '1', lt: 'a' } } })).toEqual([1, 2])
    expect(index.find({ script: { script: "doc['f.a.b'].size() == 2" } })).toEqual([1])
    expect(failure(() => index.find({ range: { 'f.c': { gte: 'a' } } }))).toContain(
      'both an upper and a lower',
    )
    expect(failure(() => index.find({ wildcard: { 'f.c': 'a*' } }))).toContain('not currently supported')
  })
})

test('a flattened field takes any number of keys, but only objects of a limited depth', () => {
  const keys = Object.fromEntries(Array.from({ length: 5000 }, (_, at) => [`k${at}`, at]))
  expect(
    withField({ type: 'flattened' })
      .add({ f: keys })
      .find({ term: { 'f.k4999': 4999 } }),
  ).toEqual([0])
  expect(failure(() => withField({ type: 'flattened' }, '1'))).toContain(
    'expecting token of type [START_OBJECT]',
  )
  expect(failure(() => withField({ type: 'flattened', depth_limit: 1 }, '{"a": {"b": 1}}'))).toContain(
    'depth limit',
  )
})

test('fields shows a flattened object without its overlong values, and a constant in each nested object', () => {
  const kids = { type: 'nested', properties: { c: { type: 'constant_keyword', value: 'x' } } }
  const index = new TestIndex({ properties: { f: { type: 'flattened', ignore_above: 2 }, kids } })
  const [hit] = index.add({ f: { a: 'long', b: ['ok', 'long', 1] }, kids: [{}] }).hits({ fields: ['*'] })
  expect(hit.fields).toEqual({ f: [{ b: ['ok', 1] }], kids: [{ c: ['x'] }] })
})

test('token_count counts words, and stop words unless told otherwise', () => {
  const count = { type: 'token_count', analyzer: 'stop', null_value: 7 }
  const values = ['"the cat and the"', '""', 'null']
  expect(withField(count, ...values).stored('f')).toBe('[[4],[0],[7]]')
  expect(withField({ ...count, enable_position_increments: false }, ...values).stored('f')).toBe(
    '[[1],[0],[7]]',
  )
  expect(withField(count, ...values).find({ range: { f: { gte: 4 } } })).toEqual([0, 2])
})

test('a join field is searched by role and by parent', () => {
  const index = withField({ type: 'join', relations: { question: 'answer' } }, '"question"')
  const child = { f: { name: 'answer', parent: '0' } }
  expect(failure(() => index.add(child))).toContain('[routing] is missing for join field [f]')
  expect(failure(() => index.add({ f: 'other' }))).toContain('unknown join name [other]')
  index.call('index', { id: '1', routing: '0', document: child })
  expect(index.find({ term: { f: 'answer' } })).toEqual([1])
  expect(index.find({ term: { 'f#question': '0' } })).toEqual([0, 1])
})

test('a bound beyond what a float holds is an open one', () => {
  for (const type of ['float', 'half_float']) {
    const index = withField({ type }, '1', '-1')
    expect(index.find({ range: { f: { gt: 0, lte: Number.MAX_VALUE } } })).toEqual([0])
    expect(index.find({ range: { f: { lt: -1e39 } } })).toEqual([])
    expect(index.find({ term: { f: 1e39 } })).toEqual([])
  }
})

test("a point's multi-field gets its geohash", () => {
  const index = withField(
    { type: 'geo_point', fields: { hash: { type: 'keyword' } } },
    '[10.40744, 57.64911]',
  )
  expect(index.find({ prefix: { 'f.hash': 'u4pruydqqvj' } })).toEqual([0])
})
