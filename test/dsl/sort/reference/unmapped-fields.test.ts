import { describe, expect, test } from 'vitest'
import { KEYWORD, LONG_MAX, type Rest, testRest } from './support.js'

function noMapping(field: string, index: string): object {
  const reason = `No mapping found for [${field}] in order to sort on`
  return { type: 'query_shard_exception', reason, index_uuid: expect.stringMatching(/^[\w-]{22}$/), index }
}

function shardFailure(field: string, index: string): object {
  return { shard: 0, index, node: expect.any(String), reason: noMapping(field, index) }
}

describe('in one index', () => {
  const body = { sort: { colour: 'desc' } }

  test('a field that nothing has mapped fails the search', () => {
    const rest = testRest()
    rest.send('PUT kites')
    rest.send('POST kites/_doc', { span: 2 })
    const { status, json } = rest.send('POST kites/_search', body)
    expect(status).toBe(400)
    expect(json).toEqual({
      error: {
        root_cause: [noMapping('colour', 'kites')],
        type: 'search_phase_execution_exception',
        reason: 'all shards failed',
        phase: 'query',
        grouped: true,
        failed_shards: [shardFailure('colour', 'kites')],
      },
      status: 400,
    })
  })

  test('a mapped field sorts although no document has it', () => {
    const rest = testRest()
    rest.send('PUT kites', { mappings: { properties: { colour: KEYWORD } } })
    const { _id } = rest.send('POST kites/_doc', { span: 2 }).json as { _id: string }
    expect(rest.search(body, 'kites')).toEqual({
      took: expect.any(Number),
      timed_out: false,
      _shards: { total: 1, successful: 1, skipped: 0, failed: 0 },
      hits: {
        total: { value: 1, relation: 'eq' },
        max_score: null,
        hits: [{ _index: 'kites', _id, _score: null, _source: { span: 2 }, sort: [null] }],
      },
    })
  })
})

describe('behind an alias', () => {
  const byLoad = { sort: { tonnes: 'desc' } }

  function fleet(): Rest {
    const rest = testRest()
    rest.send('PUT fleet-bikes-01/_doc/bike', { seen: '1970-01-01T00:00:01Z', bell: true })
    rest.send('PUT fleet-vans-01/_doc/van', { seen: '1970-01-01T00:00:02Z', tonnes: 3 })
    rest.send('PUT depots/_doc/yard', { seen: '1970-01-01T00:00:03Z', tonnes: 900 })
    const { json } = rest.send('POST _aliases', { actions: [{ add: { index: 'fleet*', alias: 'fleet' } }] })
    expect(json).toMatchObject({ acknowledged: true })
    return rest
  }

  test('a field of every index sorts them together', () => {
    expect(fleet().search({ sort: { seen: 'desc' } }, 'fleet')).toMatchObject({
      _shards: { total: 2, successful: 2, skipped: 0, failed: 0 },
      hits: {
        total: { value: 2, relation: 'eq' },
        hits: [
          { _index: 'fleet-vans-01', _id: 'van', sort: [2000] },
          { _index: 'fleet-bikes-01', _id: 'bike', sort: [1000] },
        ],
      },
    })
  })

  test('an index without the field fails alone', () => {
    const { _shards, hits } = fleet().search(byLoad, 'fleet')
    const failures = [shardFailure('tonnes', 'fleet-bikes-01')]
    expect(_shards).toEqual({ total: 2, successful: 1, skipped: 0, failed: 1, failures })
    expect(hits).toMatchObject({ total: { value: 1 }, hits: [{ _id: 'van', sort: [3] }] })
  })

  test.each(['fleet-bikes-01', 'fleet'])('mapping the field in %s cures that', (target) => {
    const rest = fleet()
    const { json } = rest.send(`PUT ${target}/_mapping`, { properties: { tonnes: { type: 'long' } } })
    expect(json).toEqual({ acknowledged: true })
    expect(rest.search(byLoad, 'fleet')).toMatchObject({
      _shards: { successful: 2, failed: 0 },
      hits: { hits: [{ _id: 'van' }, { _id: 'bike' }] },
    })
  })

  test('so does unmapped_type', () => {
    const body = { sort: [{ tonnes: { unmapped_type: 'long' } }] }
    expect(fleet().order(body, 'fleet').flat()).toEqual(['van', 3, 'bike', LONG_MAX])
  })
})
