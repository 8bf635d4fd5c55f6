// Sources are stored as text, as codes and deflated, and long pages are read in another order than they are shown.
import { expect, test } from 'vitest'
import { testStore } from '../support/store.js'

const COUNT = 5000

/** Every fiftieth is long: some deflate to a few bytes, and the others stay beyond what one statement takes. */
function documentOf(n) {
  const noise = (length) => Array.from({ length }, (_, at) => ((n + at) ** 2 * 7919).toString(36)).join('')
  const note = n % 100 === 0 ? noise(2000) : n % 50 === 0 ? 'é'.repeat(5000) : `plain "${n}" 😀`
  return { n, rank: (n * 7919) % COUNT, note }
}

function filledStore() {
  const store = testStore()
  const expected = Array.from({ length: COUNT }, (_, n) => ({
    _index: n % 3 ? 'a' : 'b',
    _id: `"é\n${n}`,
    _version: 1 + n,
    _source: documentOf(n),
  }))
  const mappings = { dynamic: false, properties: { rank: { type: 'integer' } } }
  for (const index of ['a', 'b']) store.indices.create({ index, mappings })
  for (let at = 0; at < COUNT; at += 500) {
    const operations = expected
      .slice(at, at + 500)
      .flatMap(({ _index, _id, _version, _source }) => [
        { index: { _index, _id, version: _version, version_type: 'external' } },
        _source,
      ])
    expect(store.bulk({ operations }).errors).toBe(false)
  }
  return { store, expected: expected.sort((a, b) => a._source.rank - b._source.rank) }
}

test('scans, scrolls and long pages give each hit its own id, version and source', () => {
  const { store, expected } = filledStore()
  const request = { index: 'a,b', sort: 'rank', version: true }
  const shown = (hits) =>
    hits.map(({ _index, _id, _version, _source }) => ({ _index, _id, _version, _source }))

  expect(shown(store.search({ ...request, size: COUNT }).hits.hits)).toEqual(expected)
  for (const size of [7, 256, 3000]) expect(shown([...store.scan({ ...request, size })])).toEqual(expected)
  const ids = [...store.scan({ ...request, _source: false })].map(({ _id }) => _id)
  expect(ids).toEqual(expected.map(({ _id }) => _id))

  const scrolled = []
  let page = store.search({ ...request, size: 300, scroll: '1m' })
  store.deleteByQuery({ index: 'a', query: { range: { rank: { gte: 4000 } } } })
  for (; page.hits.hits.length > 0; page = store.scroll({ scroll_id: page._scroll_id, scroll: '1m' }))
    scrolled.push(...page.hits.hits)
  expect(shown(scrolled)).toEqual(expected)
})
