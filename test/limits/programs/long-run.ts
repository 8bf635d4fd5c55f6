// Sends requests that never repeat, and prints the heap after the caches have filled and again much later.
import { open, SortliteError } from '../../../src/index.js'
import { times } from '../../support/lists.js'

const store = open()
const index = 'shop'
const properties = { tag: { type: 'keyword' }, text: { type: 'text' }, day: { type: 'date' } } as const
store.indices.create({ index, mappings: { properties } })

/** Whatever keeps one of these for each request shows at once. */
const long = (n: number): string => String(n).padEnd(900, 'x')

function send(n: number): void {
  store.index({ index, id: String(n % 10), document: { tag: long(n), text: `w${n}`, day: n, n } })
  const should = times(12, (bit) =>
    (n >> bit) & 1 ? { range: { n: { gt: n } } } : { term: { tag: long(n) } },
  )
  const { _scroll_id = '' } = store.search({
    index,
    query: { bool: { should, must_not: { wildcard: { tag: `*${long(n)}` } } } },
    sort: [
      { day: { format: `yyyy'${long(n)}'` } },
      { [long(n)]: { unmapped_type: 'long' } },
      { _script: { type: 'number', script: `doc.n.value + '${long(n)}'.length()` } },
    ],
    _source: [`${long(n)}*`],
    scroll: n % 20 === 0 ? '1m' : undefined,
  })
  if (_scroll_id) store.clearScroll({ scroll_id: _scroll_id })
  try {
    store.count({ index: long(n) })
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
  }
}

function heapAfter(first: number, count: number): number {
  for (let n = first; n < first + count; n++) send(n)
  // V8 lets go of compiled regular expressions only after several collections.
  times(4, () => gc?.())
  return process.memoryUsage().heapUsed
}

const count = Number(process.argv[2])
console.log(JSON.stringify([heapAfter(0, count), heapAfter(count, count)]))
