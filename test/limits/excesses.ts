import { LIMITS } from '../../src/common/limits.js'
import type { Store } from '../../src/index.js'
import { times } from '../support/lists.js'

type Send = (store: Store) => unknown

const search =
  (body: () => object): Send =>
  (store) =>
    store.search({ index: 'shop', ...body() })
const query = (make: () => object): Send => search(() => ({ query: make() }))
const write =
  (make: () => object): Send =>
  (store) =>
    store.index({ index: 'shop', document: make() })
const script = (source: string): Send =>
  search(() => ({ sort: { _script: { type: 'number', script: source } } }))
const bulk =
  (text: () => string): Send =>
  (store) =>
    store.bulk({ index: 'shop', body: text() } as never)
const create =
  (definition: () => object): Send =>
  (store) =>
    store.indices.create({ index: 'other', ...definition() })

const wrapped = (depth: number, wrap: (inner: object) => object, core: object = {}): object =>
  times(depth, (n) => n).reduce(wrap, core)
const keyed = (count: number, value: unknown): object =>
  Object.fromEntries(times(count, (n) => [`f${n}`, value]))
const words = (count: number): string => times(count, (n) => `w${n}`).join(' ')
const anyOf = (count: number, one: object): object => ({ bool: { should: times(count, () => one) } })

/** Requests far past each limit, with what their errors must say. */
export const EXCESSES: [name: string, send: Send, error: string][] = [
  [
    'document size',
    write(() => ({ text: 'a'.repeat(LIMITS.bodyBytes) })),
    'larger than the limit of [104857600]',
  ],
  ['depth of a value', write(() => wrapped(100_000, (inner) => [inner])), 'nested deeper than 1000'],
  ['depth of JSON text', bulk(() => `{"index":${'['.repeat(1_000_000)}\n`), 'nested deeper than 1000'],
  ['digits', bulk(() => `{"index":{"version":${'1'.repeat(1_000_000)}}}\n{}\n`), 'longer than 1000 digits'],
  ['id length', (store) => store.index({ index: 'shop', id: 'a'.repeat(513), document: {} }), '512 bytes'],
  ['keyword length', write(() => ({ tag: 'a'.repeat(1_000_000) })), '32766'],
  ['dynamic fields', write(() => keyed(100_000, 1)), 'Limit of total fields [1000]'],
  [
    'mapped fields',
    create(() => ({ mappings: { properties: keyed(20_000, { type: 'long' }) } })),
    'Limit of total fields [1000]',
  ],
  ['depth of objects', write(() => wrapped(900, (o) => ({ o }))), 'Limit of mapping depth [20]'],
  [
    'depth of a dotted name',
    write(() => ({ [`${'o.'.repeat(100_000)}n`]: 1 })),
    'Limit of mapping depth [20]',
  ],
  [
    'nested fields',
    create(() => ({ mappings: { properties: keyed(51, { type: 'nested' }) } })),
    'Limit of nested fields [50]',
  ],
  [
    'nested objects',
    write(() => ({ offers: times(200_000, () => ({})) })),
    'nested documents has exceeded the allowed limit of [10000]',
  ],
  ['clauses', query(() => anyOf(50_000, { term: { tag: 'a' } })), 'maxClauseCount is set to 4096'],
  [
    'clauses over levels',
    query(() => anyOf(4000, { match: { text: words(4000) } })),
    'maxClauseCount is set to 4096',
  ],
  ['words', query(() => ({ match: { text: words(300_000) } })), 'maxClauseCount is set to 4096'],
  [
    'query depth',
    query(() => wrapped(300, (must) => ({ bool: { must } }), { match_all: {} })),
    'max_nested_depth',
  ],
  ['brackets', query(() => ({ query_string: { query: '('.repeat(100_000) } })), 'more than [30] levels'],
  [
    'query string length',
    query(() => ({ query_string: { query: 'a '.repeat(600_000) } })),
    'more than [1000000] characters',
  ],
  ['terms', query(() => ({ terms: { tag: times(65_537, String) } })), 'allowed maximum of [65536]'],
  [
    'wildcard length',
    query(() => ({ wildcard: { tag: '*a'.repeat(100_000) } })),
    'more than [1000] characters',
  ],
  ['sort keys', search(() => ({ sort: times(10_000, () => 'tag') })), 'at most [64] keys'],
  [
    'geo origins',
    search(() => ({ sort: { _geo_distance: { at: times(50_000, () => '1,1') } } })),
    'at most [1024] origins',
  ],
  ['result window', search(() => ({ size: 2 ** 31 - 1 })), 'less than or equal to: [10000]'],
  [
    'script fields',
    search(() => ({ script_fields: keyed(33, { script: '1' }) })),
    'less than or equal to: [32]',
  ],
  ['script size', script('1+'.repeat(100_000)), 'script size in bytes [65535]'],
  ['script nesting', script('('.repeat(30_000)), 'limit of [500] levels'],
  ['script loops', script('int n = 0; while (n >= 0) { n = 1 } n'), 'maximum number of statements'],
  ['script calls', script('int f(int n) { f(n + 1) } f(0)'), 'limit of [200]'],
  [
    'script steps',
    script('int f(int n) { n == 0 ? 1 : f(n - 1) + f(n - 1) } f(100)'),
    'steps on one document',
  ],
  [
    'script memory',
    script("String s = 'a'; for (int n = 0; n < 99; n++) { s += s } 1"),
    'bytes on one document',
  ],
  [
    'open scrolls',
    (store) => times(101, () => store.search({ scroll: '1m' })),
    'less than or equal to: [100]',
  ],
]
