// A long page of a walk reads its entries as JSON, which must not change any kind of value.
import { expect, test } from 'vitest'
import { testStore } from '../../support/store.js'

const around = (middle) => Array.from({ length: 40 }, (_, at) => middle - 20n + BigInt(at))

/** Each list is ascending. */
const VALUES = {
  long: [-(2n ** 63n) + 21n, -(2n ** 53n), 0n, 2n ** 53n, 2n ** 63n - 21n].flatMap(around),
  double: [-1e300, -5e-324, 0, 5e-324, 1e-310, ...Array.from({ length: 200 }, (_, at) => (at + 1) / 7)],
  keyword: ['', '\0', '"', '1', '\\', 'é', '\uffff', '😀']
    .flatMap((start) => Array.from({ length: 25 }, (_, at) => `${start}\0${100 + at}`))
    .sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))),
}

test.each(Object.entries(VALUES))('a long page by a %s has every value exactly', (type, values) => {
  const store = testStore({ bigint: true })
  store.indices.create({ index: 'all', mappings: { properties: { value: { type } } } })
  store.bulk({ index: 'all', operations: values.toReversed().flatMap((value) => [{ index: {} }, { value }]) })
  for (const order of ['asc', 'desc']) {
    const request = { index: 'all', sort: { value: order }, size: 180 }
    expect(
      JSON.stringify(store.explainSort(request), (_, json) => (typeof json === 'bigint' ? 0 : json)),
    ).toContain('json_group_array(doc), json_group_array(')
    const shown = store
      .search(request)
      .hits.hits.map(({ sort }) => (type === 'long' ? BigInt(sort[0]) : sort[0]))
    expect(shown).toEqual((order === 'asc' ? values : values.toReversed()).slice(0, 180))
  }
})
