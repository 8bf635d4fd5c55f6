import { expect, test } from 'vitest'
import { failure, TestIndex } from './fixture.js'

const PROPERTIES = {
  secret: { type: 'keyword', store: true },
  kids: { type: 'nested', properties: { n: { type: 'long' }, pin: { type: 'long' } } },
}
const DOCUMENT = { name: 'a', secret: 's', kids: [{ pin: 1 }, { n: 2, pin: 3 }] }
const indexWith = (_source) => new TestIndex({ _source, properties: PROPERTIES }).add(DOCUMENT)

test('what the mapping excludes is searched and stored, but is in no source', () => {
  const index = indexWith({ excludes: ['secret', '*.pin'] })
  const visible = { name: 'a', kids: [{}, { n: 2 }] }
  expect(index.call('get', { id: '0', stored_fields: 'secret,_source' })).toMatchObject({
    fields: { secret: ['s'] },
  })
  expect(index.call('get', { id: '0' })._source).toEqual(visible)
  const [hit] = index.hits({
    query: { term: { secret: 's' } },
    _source: true,
    fields: ['secret'],
    highlight: { fields: { secret: {} } },
    script_fields: { seen: { script: "params._source.containsKey('secret')" } },
  })
  expect([hit._source, hit.fields]).toEqual([visible, { seen: [false] }])
  expect(hit.highlight).toEqual({ secret: ['<em>s</em>'] })
  index.call('reindex', { index: undefined, source: { index: 'i' }, dest: { index: 'copy' } })
  expect(index.call('get', { index: 'copy', id: '0' })._source).toEqual(visible)
})

test('an inner hit is the right object, less what is left out', () => {
  const query = { nested: { path: 'kids', query: { term: { 'kids.pin': 3 } }, inner_hits: {} } }
  const [inner] = indexWith({ includes: ['kids.n'] }).hits({ query })[0].inner_hits.kids.hits.hits
  expect([inner._nested, inner._source]).toEqual([{ field: 'kids', offset: 1 }, { n: 2 }])
})

test('a rebuild keeps the excluded values, and an update loses them as in Elasticsearch', () => {
  const index = indexWith({ excludes: ['secret'] })
  index.rebuild()
  expect(index.store.check()).toMatchObject({ ok: true })
  expect(index.find({ term: { secret: 's' } })).toEqual([0])
  index.call('update', { id: '0', doc: { name: 'b' } })
  expect(index.find({ term: { secret: 's' } })).toEqual([])
})

test('without a source, what needs one is refused', () => {
  const index = indexWith({ enabled: false })
  expect(index.mapping()._source).toEqual({ enabled: false })
  expect(index.call('get', { id: '0' })).not.toHaveProperty('_source')
  expect(index.hits({ docvalue_fields: ['secret'] })).toEqual([
    expect.not.objectContaining({ _source: expect.anything() }),
  ])
  expect(failure(() => index.call('getSource', { id: '0' }))).toContain('Source not found')
  expect(failure(() => index.call('update', { id: '0', doc: {} }))).toContain('document source missing')
  expect(failure(() => index.hits({ _source: ['name'] }))).toContain('_source is disabled')
  expect(failure(() => index.hits({ fields: ['name'] }))).toContain('_source is disabled')
  const copy = { index: undefined, source: { index: 'i' }, dest: { index: 'copy' } }
  expect(failure(() => index.call('reindex', copy))).toContain("didn't store _source")
  expect(failure(() => index.call('indices.putMapping', { _source: { enabled: true } }))).toContain(
    'Cannot update parameter [enabled]',
  )
})
