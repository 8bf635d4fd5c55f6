import { perform } from '../../../src/api/perform.js'
import { stringifyJson } from '../../../src/common/json-writer.js'
import type { OpenOptions } from '../../../src/index.js'
import { load } from '../../search/support.js'
import { failure, testStore } from '../../support/store.js'

const TEAS = {
  1: {
    maker: 'oak',
    kinds: ['green', 'black'],
    price: 4.5,
    stock: 10,
    sold: '2024-01-15',
    fresh: true,
    name: 'spring green',
  },
  2: {
    maker: 'elm',
    kinds: 'black',
    price: 9,
    stock: [1, 3],
    sold: '2024-01-31T23:30:00Z',
    fresh: false,
    name: 'night black',
  },
  3: {
    maker: 'oak',
    kinds: 'white',
    price: 12,
    stock: 30,
    sold: '2024-04-02',
    fresh: true,
    name: 'white and green',
  },
  4: { maker: 'yew', stock: 3, name: 'plain' },
  5: { maker: 'elm', kinds: 'green', price: 1.5, sold: '2024-04-20', name: 'green green' },
}

const TYPES = {
  maker: 'keyword',
  kinds: 'keyword',
  price: 'double',
  stock: 'long',
  sold: 'date',
  fresh: 'boolean',
  name: 'text',
}

/** A store whose index `shop` has these fields and documents, by default five teas. */
export function shop(
  types: Record<string, string | object> = TYPES,
  documents: object = TEAS,
  options: OpenOptions = {},
) {
  const store = testStore(options)
  const properties = Object.entries(types).map(([name, type]) => [
    name,
    typeof type === 'string' ? { type } : type,
  ])
  load(store, 'shop', Object.fromEntries(properties), { ...documents })
  const request = (aggregation, more) => ({ index: 'shop', size: 0, aggs: { a: aggregation }, ...more })
  return {
    store,
    /** The answer of one aggregation. */
    ask: (aggregation: object, more = {}) =>
      store.search<unknown, never>(request(aggregation, more)).aggregations?.a,
    /** The same as JSON text, which tells `4.0` from `4`. */
    text: (aggregation: object, more = {}) =>
      stringifyJson(perform(store, 'search', request(aggregation, more)).aggregations.a),
    refusal: (aggregation: object, more = {}) => failure(() => store.search(request(aggregation, more))),
  }
}

/** `oak:2 elm:1` */
export const counts = ({ buckets }) =>
  buckets.map(({ key, key_as_string, doc_count }) => `${key_as_string ?? key}:${doc_count}`).join(' ')
