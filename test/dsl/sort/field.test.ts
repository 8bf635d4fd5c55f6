import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sortFromUrl } from '../../../src/dsl/sort/sort.js'
import { Sorter } from './support.js'

describe('whatever a hit shows goes back into search_after', () => {
  const nanos = ['2030-01-01T00:00:00.000000002Z', '2030-01-01T00:00:00.000000001Z']
  const days = ['2030-01-02', '2030-01-01']

  test.each([
    ['integer', [2, 1], {}],
    ['long', [2n ** 62n + 1n, 2n ** 62n], {}],
    ['long', [2, 1], { numeric_type: 'double' }],
    ['unsigned_long', [2n ** 63n + 1n, 2n ** 63n], {}],
    ['boolean', [true, false], {}],
    ['double', [0, -0.5], {}],
    ['half_float', [0.2, 0.1], {}],
    [{ type: 'scaled_float', scaling_factor: 100 }, [0.58, 0.57], {}],
    ['ip', ['10.0.0.1', '::2'], {}],
    ['date', days, {}],
    [{ type: 'date', format: 'yyyy-MM-dd' }, days, {}],
    ['date', days, { format: 'strict_date_optional_time' }],
    ['date', days, { format: 'dd.MM.yyyy' }],
    ['date', days, { format: 'epoch_second' }],
    ['date', days, { numeric_type: 'date_nanos' }],
    ['date_nanos', nanos, {}],
    ['date_nanos', nanos, { format: 'strict_date_optional_time_nanos' }],
  ])('%j %s with %j', (type, [high, low], options) => {
    const sorter = new Sorter().load(
      'values',
      { v: type, n: 'long' },
      { high: { v: high, n: 1 }, none: { n: 2 }, low: { v: low, n: 3 }, nil: { n: 4 } },
    )
    const ids = (order: string): string[] =>
      sorter.paged([{ v: { order, ...options } }, 'n']).map(([id]) => id)
    expect(ids('asc')).toEqual(['low', 'high', 'none', 'nil'])
    expect(ids('desc')).toEqual(['high', 'low', 'none', 'nil'])
  })
})

describe('_id', () => {
  const documents = { b: {}, a10: {}, a9: {} }

  test('sorts behind its setting, as a keyword does', () => {
    const sorter = new Sorter({ idFieldData: true }).load('one', {}, documents).load('two', {}, { a5: {} })
    expect(sorter.paged({ _id: 'desc' })).toEqual([
      ['b', 'b'],
      ['a9', 'a9'],
      ['a5', 'a5'],
      ['a10', 'a10'],
    ])
    expect(sorter.ids({ _id: { collation: { numeric: true } } })).toBe('a5 a9 a10 b')
  })

  test('is refused without it, even with a collation', () => {
    expect(new Sorter().load('one', {}, documents).refusal({ _id: { collation: {} } })).toContain(
      'indices.id_field_data.enabled',
    )
  })
})

describe('nested', () => {
  const bed = { type: 'nested', properties: { kg: { type: 'long' } } }
  const farms = (plot: object = {}): Sorter =>
    new Sorter().load(
      'farms',
      {
        n: 'long',
        shed: bed,
        plot: { type: 'nested', properties: { size: { type: 'long' }, bed }, ...plot },
      },
      { a: { n: 1, shed: { kg: 1 }, plot: [{ size: 7, bed: { kg: 2 } }, { size: 3 }] } },
    )

  test.each([
    ['plot.bed.kg', { path: 'plot' }],
    ['n', { path: 'plot' }],
    ['plot.size', {}],
    ['plot.size', { path: 'plot', max_children: 0 }],
    ['shed.kg', { path: 'plot', nested: { path: 'shed' } }],
  ])('%s has no values under %j', (field, nested) => {
    expect(farms().hits({ [field]: { nested, missing: -1 } })).toEqual([['a', -1]])
  })

  test('include_in_root makes the option needless', () => {
    expect(farms({ include_in_root: true }).hits('plot.size')).toEqual([['a', 3]])
  })

  test('inner hits sort within their own object', () => {
    const query = { nested: { path: 'plot', query: { match_all: {} }, inner_hits: { sort: ['plot.size'] } } }
    const [hit] = farms().store.search({ query }).hits.hits
    expect(hit?.inner_hits?.plot?.hits.hits.map((inner) => inner.sort)).toEqual([[3], [7]])
  })
})

describe('bad input', () => {
  const load = (): Sorter =>
    new Sorter().load(
      'things',
      { n: 'long', i: 'integer', k: 'keyword', at: 'date', ip: 'ip', ok: 'boolean', spot: 'geo_point' },
      { a: { n: 1, i: 1, k: 'x', at: -1, ip: '::1', ok: true, spot: [1, 1] }, b: {} },
    )

  test.each([
    [{ n: 1 }, '[field_sort] Expected START_OBJECT but was: VALUE_NUMBER'],
    [{ n: { order: 1 } }, "order doesn't support values of type: VALUE_NUMBER"],
    [{ n: { missing: [] } }, "missing doesn't support values of type: START_ARRAY"],
    [{ i: { missing: '3000000000' } }, 'For input string: "3000000000"'],
    [{ n: { nested: { paths: 'x' } } }, 'malformed nested sort format, unknown field name [paths]'],
    [{ at: { numeric_type: 'date_nanos' } }, 'milliSeconds [-1] are before the epoch in 1970'],
    [{ at: { format: 'nonsense' } }, 'Invalid format: [nonsense]'],
    [Array(65).fill('n'), 'at most [64] keys'],
  ])('refusal %#', (sort, reason) => {
    expect(load().refusal(sort)).toContain(reason)
  })

  test.each([
    ['n', null, 'null_pointer_exception'],
    ['i', '1.5', 'Failed to parse search_after value for field [i].'],
    ['ok', 'yes', 'Cannot parse boolean [yes]'],
    ['ip', 'home', "'home' is not an IP string literal."],
    ['at', 'now-1d', 'now() is not allowed in [search_after] key'],
  ])('%s cannot resume after %j', (field, value, reason) => {
    expect(load().refusal(field, { search_after: [value] })).toContain(reason)
  })

  test('any mix of options ends in hits or a typed error', () => {
    const sorter = load()
    const words = [
      'asc',
      'desc',
      'avg',
      'median',
      'long',
      'double',
      'date_nanos',
      'number',
      '_first',
      '1',
      '1,2',
      'yyyy',
    ]
    const value = fc.oneof(
      { arbitrary: fc.constantFrom(...words), weight: 3 },
      fc.constantFrom(1e300, -0.5, 2n ** 70n, true, null, [], [1, 'x'], {}, { path: 'n' }),
    )
    const option = fc.constantFrom(
      ...'order mode missing unmapped_type numeric_type format nested collation ranking reverse type script spot'.split(
        ' ',
      ),
    )
    const name = fc.constantFrom(
      ...'n i k at ip ok spot ghost _doc _index _score _script _geo_distance __proto__'.split(' '),
    )
    fc.assert(
      fc.property(
        name,
        fc.dictionary(option, value, { maxKeys: 3 }),
        fc.option(value),
        (key, options, after) => {
          const outcome = sorter.refusal({ [key]: options }, after === null ? {} : { search_after: [after] })
          expect(outcome).not.toMatch(/SQLITE|sqlite_|TypeError|RangeError/)
        },
      ),
      { seed: 1, numRuns: 600 },
    )
  })
})

test('a URL entry splits at its last colon, and is dropped without a direction', () => {
  expect(sortFromUrl('a,dc:title:desc,b:DESC,__proto__:asc')).toEqual([
    'a',
    { 'dc:title': 'desc' },
    { ['__proto__']: 'asc' },
  ])
})
