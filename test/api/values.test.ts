import { describe, expect, test } from 'vitest'
import { clientOptions } from '../../src/elasticsearch.js'
import { double, type Property, type Sort, type SortValue, type Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'

function roundTrip(store: Store, document: unknown): unknown {
  store.indices.create({ index: 'any', mappings: { dynamic: false } })
  store.index({ index: 'any', id: '1', document })
  return store.getSource({ index: 'any', id: '1' })
}

describe('values', () => {
  const integers = { safe: 2n ** 53n - 1n, beyond: [2n ** 53n + 1n, -(2n ** 63n)], text: '12345678901234567' }

  test('integers beyond 2^53 come back as strings', () => {
    expect(roundTrip(testStore(), integers)).toEqual({
      safe: 2 ** 53 - 1,
      beyond: ['9007199254740993', '-9223372036854775808'],
      text: integers.text,
    })
  })

  test('or as bigint', () => {
    expect(roundTrip(testStore({ bigint: true }), integers)).toEqual({ ...integers, safe: 2 ** 53 - 1 })
  })

  test('dates, toJSON and undefined go in as JSON.stringify has them', () => {
    const document = {
      at: new Date(0),
      own: { toJSON: () => 'x' },
      absent: undefined,
      list: [undefined],
      huge: 1e300,
    }
    expect(roundTrip(testStore(), document)).toEqual(JSON.parse(JSON.stringify(document)))
  })

  test('__proto__, NUL and lone surrogates are data', () => {
    const text = '{"__proto__":{"polluted":"a\\u0000\\ud800"},"constructor":1}'
    expect(JSON.stringify(roundTrip(testStore(), JSON.parse(text)))).toBe(text)
    expect({}).not.toHaveProperty('polluted')
  })

  const cycle: Record<string, unknown> = {}
  cycle.self = [cycle]
  const deep = Array.from({ length: 5000 }).reduce((inner) => ({ inner }), {})

  test.each([
    [{ a: [1, Number.NaN] }, 'NaN, found at [document.a.1]'],
    [{ a: new Map() }, 'an instance of Map, found at [document.a]'],
    [{ a: new Date('never') }, 'an invalid Date'],
    [{ a: () => 1 }, 'a function'],
    [cycle, 'a circular reference, found at [document.self.0]'],
    [deep, 'nested deeper than 1000 levels'],
  ])('what JSON cannot hold is refused (%#)', (document, reason) => {
    expect(failure(() => roundTrip(testStore(), document)).reason).toContain(reason)
  })

  test('double() tells 4.0 from 4', () => {
    const store = testStore()
    store.index({ index: 'shop', document: { price: 10, weight: double(4) } })
    expect(store.indices.getMapping().shop?.mappings.properties?.weight).toEqual({ type: 'float' })
    const quotient = (n: unknown): unknown => {
      const script = { source: "doc['price'].value / params.n", params: { n } }
      return store.search({ sort: { _script: { type: 'number', script } } }).hits.hits[0]?.sort
    }
    expect([quotient(4), quotient(double(4))]).toEqual([[2], [2.5]])
  })
})

describe.each([{}, { bigint: true }])('sort values go back into search_after, with %j', (options) => {
  test.each<[Property, unknown[]]>([
    [{ type: 'long' }, [2n ** 62n, 2n ** 62n + 1n]],
    [{ type: 'unsigned_long' }, [2n ** 64n - 3n, 2n ** 64n - 2n]],
    [{ type: 'double' }, [-0, 0, 1e19, 1e300]],
    [{ type: 'float' }, [0.1, 0.3]],
    [{ type: 'date', format: 'yyyy-MM-dd' }, ['2024-01-01', '2024-01-02']],
    [{ type: 'date_nanos' }, ['2024-01-01T00:00:00.000000001Z', '2024-01-01T00:00:00.000000002Z']],
    [{ type: 'keyword' }, ['9223372036854775807', 'a']],
    [{ type: 'boolean' }, [false, true]],
  ])('%j', (property, values) => {
    const store = testStore(options)
    store.indices.create({ index: 'any', mappings: { properties: { value: property } } })
    for (const [n, value] of [...values, null, null].entries())
      store.index({ index: 'any', document: { n, value } })
    const seen: unknown[] = []
    let after: SortValue[] | undefined
    do {
      const [hit] = store.search<{ n: number }>({ sort: ['value', 'n'], size: 1, search_after: after }).hits
        .hits
      if (hit) seen.push(hit._source?.n)
      after = hit?.sort
    } while (after && seen.length < 10)
    expect(seen).toEqual([...Array(values.length + 2).keys()])
  })
})

describe("the official client's spellings", () => {
  test('a body may hold the members', () => {
    const store = testStore()
    store.index({ index: 'shop', id: 'a', body: { x: 1, y: 1 } })
    store.index({ index: 'shop', id: 'b', body: { x: 1, y: 2 } })
    const ids = (sort: Sort, inBody: Sort): string[] =>
      store.search({ sort, body: { sort: inBody } }).hits.hits.map((hit) => hit._id)
    expect(ids('y:desc', ['x'])).toEqual(['b', 'a'])
    expect(failure(() => ids(['y'], ['x'])).reason).toBe('[sort] is given both in [body] and beside it')
  })

  test('filter_path trims the response', () => {
    const store = testStore()
    expect(store.index({ index: 'shop', id: 'a', document: {}, filter_path: 'result' })).toEqual({
      result: 'created',
    })
    expect(store.search({ filter_path: ['hits.hits._id'] })).toEqual({ hits: { hits: [{ _id: 'a' }] } })
  })

  test('transport options are refused, not ignored', () => {
    const remove = testStore().indices.delete as (request: object, options: object) => unknown
    expect(failure(() => remove({ index: 'shop' }, { ignore: [404] })).reason).toContain('transport options')
  })

  test('clientOptions refuses a misspelt option, and what is no store', () => {
    expect(failure(() => clientOptions(testStore(), { integer: 'bigint' } as never)).reason).toContain(
      'unknown option [integer]',
    )
    expect(failure(() => clientOptions('./data' as never)).reason).toContain('expected a store')
  })

  test('an older spelling is reported, or refused in strict mode', () => {
    const request = {
      index: 'shop',
      include_type_name: true,
      mappings: { item: { properties: { n: { type: 'long' } } } },
    }
    const messages: string[] = []
    const store = testStore({ onDeprecation: (message) => messages.push(message) })
    store.indices.create(request as never)
    expect(store.indices.getMapping().shop?.mappings).toEqual(request.mappings.item)
    expect(messages).toEqual([expect.stringContaining('[include_type_name]')])
    expect(failure(() => testStore({ strict: true }).indices.create(request as never)).reason).toContain(
      'unrecognized parameter',
    )
  })
})
