import { describe, expect, test } from 'vitest'
import type { Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'

function storeWith(...indices: string[]): Store {
  const store = testStore()
  for (const index of indices) store.index({ index, id: index, document: { name: index } })
  return store
}

const idsIn = (store: Store, index: string): string[] =>
  store.search({ index }).hits.hits.map((hit) => hit._id)

describe('index expressions', () => {
  test.each<[string, object, string[]]>([
    ['_all', {}, ['a1', 'a2', 'b']],
    ['b,a1,b', {}, ['a1', 'b']],
    ['*,-a2', {}, ['a1', 'b']],
    ['a*,-a*,a2', {}, ['a2']],
    ['c*', {}, []],
    ['b,c', { ignore_unavailable: true }, ['b']],
    ['*', { expand_wildcards: 'all' }, ['.secret', 'a1', 'a2', 'b']],
    ['*', { expand_wildcards: 'closed' }, []],
    ['.s*', {}, ['.secret']],
    ['pair', {}, ['a1', 'b']],
    ['p*', {}, ['a1', 'b']],
  ])('%s with %j', (index, options, expected) => {
    const store = storeWith('b', 'a2', 'a1')
    store.indices.create({ index: '.secret', settings: { hidden: true } })
    store.indices.putAlias({ index: 'a1,b', name: 'pair' })
    expect(Object.keys(store.indices.getMapping({ index, ...options }))).toEqual(expected)
    expect(store.search({ index, ...options })._shards.total).toBe(expected.length)
    expect(store.count({ index, ...options })._shards.total).toBe(expected.length)
  })

  test('a search reaches a hidden index only by its name or an alias', () => {
    const store = storeWith('a1', 'a2')
    store.indices.putSettings({ index: 'a2', settings: { hidden: true } })
    expect(idsIn(store, 'a*')).toEqual(['a1'])
    expect(idsIn(store, 'a*,a2')).toEqual(['a1', 'a2'])
    expect(failure(() => store.search({ index: 'a2*', allow_no_indices: false })).status).toBe(404)
    expect(failure(() => store.search({ index: 'a*', sort: 'nothing' })).reason).toBe('all shards failed')

    store.indices.putAlias({ index: 'a2', name: 'none', filter: { match_none: {} } })
    expect(store.search({ index: 'a*,none' })).toMatchObject({
      _shards: { total: 2 },
      hits: { hits: [{ _id: 'a1' }] },
    })
  })

  test.each<[string, object, string]>([
    ['a,c', {}, 'no such index [c]'],
    ['a,-a', {}, 'no such index [-a]'],
    ['a,c*', { allow_no_indices: false }, 'no such index [c*]'],
    ['_a', {}, "must not start with '_'"],
    ['<a-{now/d>', {}, 'date math placeholder is open ended'],
    ['*', { expand_wildcards: 'some' }, 'No valid expand wildcard value [some]'],
  ])('%s with %j fails', (index, options, reason) => {
    expect(failure(() => storeWith('a').indices.get({ index, ...options })).reason).toContain(reason)
  })
})

describe('indices', () => {
  test.each(['A', '../a', 'a\\b', '_a', '-a', 'a b', 'a:b', 'a#b', 'a*', '..', 'é'.repeat(128), '\ud800'])(
    '%j is no name',
    (index) => {
      expect(failure(() => testStore().indices.create({ index })).type).toBe('invalid_index_name_exception')
    },
  )

  test('a name is taken once', () => {
    const store = storeWith('a')
    store.indices.putAlias({ index: 'a', name: 'b' })
    expect(failure(() => store.indices.create({ index: 'a' })).type).toBe('resource_already_exists_exception')
    expect(failure(() => store.indices.create({ index: 'b' })).reason).toContain('already exists as alias')
    expect(failure(() => store.indices.putAlias({ index: 'a', name: 'a' })).type).toBe(
      'invalid_alias_name_exception',
    )
  })

  test('deleting takes names, not aliases, and wildcards only by leave', () => {
    const store = storeWith('a1', 'a2', 'b')
    store.indices.putAlias({ index: 'b', name: 'c' })
    expect(failure(() => store.indices.delete({ index: 'c' })).reason).toContain('matches an alias')
    expect(failure(() => store.indices.delete({ index: 'a*' })).reason).toBe(
      'Wildcard expressions or all indices are not allowed',
    )
    store.cluster.putSettings({ persistent: { action: { destructive_requires_name: false } } })
    store.indices.delete({ index: 'a*' })
    expect(Object.keys(store.indices.getMapping())).toEqual(['b'])
  })

  test('a mapping changes in all indices or in none', () => {
    const store = storeWith('a', 'b')
    store.indices.putMapping({ index: 'b', properties: { n: { type: 'long' } } })
    expect(
      failure(() => store.indices.putMapping({ index: '*', properties: { n: { type: 'date' } } })).reason,
    ).toContain('cannot be changed')
    expect(store.indices.getFieldMapping({ fields: 'n' })).toEqual({
      a: { mappings: {} },
      b: { mappings: { n: { full_name: 'n', mapping: { n: { type: 'long' } } } } },
    })
  })

  test('settings are shown, changed, reset and obeyed', () => {
    const store = storeWith('a')
    store.indices.putSettings({ index: 'a', settings: { index: { max_result_window: 3 } } })
    store.indices.putSettings({ index: 'a', settings: { max_result_window: 4 }, preserve_existing: true })
    expect(store.indices.getSettings({ name: 'index.max*' })).toEqual({
      a: { settings: { index: { max_result_window: '3' } } },
    })
    expect(failure(() => store.search()).message).toContain('Result window is too large')
    store.indices.putSettings({ body: { 'index.max_result_window': null } })
    expect(store.indices.getSettings({ name: 'index.max*' })).toEqual({})
  })

  test('a block stops writes until it is lifted', () => {
    const store = storeWith('a')
    store.indices.putSettings({ index: 'a', settings: { 'blocks.read_only': true } })
    expect(failure(() => store.index({ index: 'a', document: {} }))).toMatchObject({
      type: 'cluster_block_exception',
      status: 403,
    })
    expect(failure(() => store.indices.delete({ index: 'a' })).status).toBe(403)
    store.indices.putSettings({ index: 'a', settings: { 'blocks.read_only': false } })
    expect(store.index({ index: 'a', document: {} }).result).toBe('created')
  })

  test('analyze shows what a field makes of a text', () => {
    const store = storeWith('a')
    const tokens = (field: string): string[] =>
      store.indices.analyze({ index: 'a', field, text: 'Two Words' }).tokens.map(({ token }) => token)
    expect([tokens('name'), tokens('name.keyword')]).toEqual([['two', 'words'], ['Two Words']])
  })
})

describe('aliases', () => {
  test('filters apply to searches, joined by or, unless the index is named too', () => {
    const store = storeWith('a')
    for (const id of ['x', 'y']) {
      store.index({ index: 'a', id, document: {} })
      store.indices.putAlias({ index: 'a', name: id, filter: { ids: { values: [id] } } })
    }
    expect([idsIn(store, 'x'), idsIn(store, 'x,y'), idsIn(store, 'x,a')]).toEqual([
      ['x'],
      ['x', 'y'],
      ['a', 'x', 'y'],
    ])
  })

  test('writes go to the write index', () => {
    const store = storeWith('a1', 'a2')
    store.indices.updateAliases({ actions: [{ add: { index: 'a*', alias: 'all' } }] })
    expect(failure(() => store.index({ index: 'all', document: {} })).reason).toContain(
      'no write index is defined for alias [all]',
    )
    expect(failure(() => store.get({ index: 'all', id: '1' })).reason).toContain('more than one index')
    store.indices.putAlias({ index: 'a2', name: 'all', is_write_index: true })
    expect(store.index({ index: 'all', document: {} })._index).toBe('a2')
    expect(
      failure(() => store.indices.putAlias({ index: 'a1', name: 'all', is_write_index: true })).reason,
    ).toContain('more than one write index')
  })

  test('actions apply together or not at all', () => {
    const store = storeWith('old', 'new')
    const add = { add: { index: 'new', alias: 'old' } }
    expect(
      failure(() =>
        store.indices.updateAliases({
          actions: [{ remove_index: { index: 'old' } }, add, { add: { index: 'none', alias: 'x' } }],
        }),
      ).status,
    ).toBe(404)
    expect(idsIn(store, 'old')).toEqual(['old'])
    store.indices.updateAliases({ actions: [add, { remove_index: { index: 'old' } }] })
    expect(idsIn(store, 'old')).toEqual(['new'])
  })

  test('they are listed and removed, and go with their index', () => {
    const store = storeWith('b')
    store.indices.create({ index: 'a', aliases: { one: { routing: '1' }, two: {} } })
    expect(store.indices.getAlias({ name: 'o*' })).toEqual({
      a: { aliases: { one: { index_routing: '1', search_routing: '1' } } },
    })
    store.indices.deleteAlias({ index: 'a', name: 'one' })
    expect(failure(() => store.indices.deleteAlias({ index: 'a', name: 'one' })).type).toBe(
      'aliases_not_found_exception',
    )
    expect(failure(() => store.indices.getAlias({ name: 'one' })).reason).toBe('alias [one] missing')
    expect(store.cat.aliases({ h: 'alias,index' })).toEqual([{ alias: 'two', index: 'a' }])
    store.indices.delete({ index: 'a' })
    store.indices.create({ index: 'a' })
    expect(store.indices.existsAlias({ name: 'two' })).toBe(false)
  })
})

describe('the cluster', () => {
  test('automatic creation follows its setting', () => {
    const store = testStore()
    store.cluster.putSettings({ transient: { 'action.auto_create_index': '-logs-x,logs-*' } })
    expect(store.index({ index: 'logs-a', document: {} }).result).toBe('created')
    expect(failure(() => store.index({ index: 'logs-x', document: {} })).reason).toContain(
      'contains [-logs-x]',
    )
    expect(failure(() => store.index({ index: 'shop', document: {} })).status).toBe(404)
    store.cluster.putSettings({ transient: { '*': null } })
    expect(store.cluster.getSettings()).toEqual({ persistent: {}, transient: {} })
    expect(failure(() => store.cluster.putSettings({ persistent: { colour: 'red' } })).reason).toBe(
      'persistent setting [colour], not recognized',
    )
  })

  test('sorting by _id needs the setting or the option', () => {
    const store = storeWith('a')
    expect(failure(() => store.search({ sort: '_id' })).message).toContain('indices.id_field_data.enabled')
    expect(testStore({ idFieldData: true }, store.dir).search({ sort: '_id' }).hits.hits[0]?.sort).toEqual([
      'a',
    ])
    store.cluster.putSettings({ persistent: { 'indices.id_field_data.enabled': true } })
    expect(store.search({ sort: '_id' }).hits.hits[0]?.sort).toEqual(['a'])
  })

  test('health and cat count what there is', () => {
    const store = storeWith('a', 'b')
    store.index({ index: 'b', document: {} })
    expect(store.cluster.health({ wait_for_status: 'green', wait_for_nodes: '>=1' })).toMatchObject({
      status: 'green',
      active_shards: 2,
      timed_out: false,
    })
    expect(store.cluster.health({ index: 'none' })).toMatchObject({ status: 'red', timed_out: true })
    expect(store.cat.indices({ h: 'index,dc', s: 'docs.count:desc' })).toEqual([
      { index: 'b', dc: '2' },
      { index: 'a', dc: '1' },
    ])
    expect(store.cat.count()[0]?.count).toBe('3')
    expect(store.cat.health({ h: 'status,unassign,asp' })).toEqual([
      { status: 'green', unassign: '0', asp: '100.0%' },
    ])
  })

  test('a stored script sorts until it is deleted', () => {
    const store = storeWith('a')
    const script = { lang: 'painless', source: 'params.n * 2' } as const
    store.putScript({ id: 'twice', script })
    expect(store.getScript({ id: 'twice' })).toEqual({ _id: 'twice', found: true, script })
    const sort = { _script: { type: 'number', script: { id: 'twice', params: { n: 2 } } } } as const
    expect(store.search({ sort }).hits.hits[0]?.sort).toEqual([4])
    store.deleteScript({ id: 'twice' })
    expect(store.getScript({ id: 'twice' }).found).toBe(false)
    expect(failure(() => store.putScript({ id: 'bad', script: { ...script, source: '1 +' } })).type).toBe(
      'script_exception',
    )
  })
})
