import { describe, expect, test } from 'vitest'
import { KEYWORD, LONG, LONG_MAX, type Rest, testRest } from './support.js'

describe('one level', () => {
  const query = { term: { town: 'Bergen' } }
  const doubles = { path: 'rooms', filter: { term: { 'rooms.kind': 'double' } } }

  function inns(): Rest {
    const rest = testRest()
    const room = (kind: string, rate: number): object => ({ kind, rate })
    rest.load(
      'inns',
      { town: KEYWORD, rooms: { type: 'nested', properties: { kind: KEYWORD, rate: LONG } } },
      {
        hut: { town: 'Bergen', rooms: [room('single', 60)] },
        quay: { town: 'Bergen', rooms: [room('double', 120), room('single', 10), room('double', 80)] },
        away: { town: 'Oslo', rooms: [room('double', 1)] },
        hill: { town: 'Bergen', rooms: [room('double', 90), room('suite', 300)] },
      },
    )
    return rest
  }

  test.each([
    [{ order: 'desc', mode: 'avg', nested: { path: 'rooms' } }, ['hill', 195, 'quay', 70, 'hut', 60]],
    [{ order: 'asc', mode: 'avg', nested: doubles }, ['hill', 90, 'quay', 100, 'hut', LONG_MAX]],
    [{ missing: 85, nested: doubles }, ['quay', 80, 'hut', 85, 'hill', 90]],
    [{ nested: { path: 'rooms', max_children: 1 } }, ['hut', 60, 'hill', 90, 'quay', 120]],
  ])('%j', (options, expected) => {
    const body = { query, sort: [{ 'rooms.rate': options }] }
    expect(inns().order(body).flat()).toEqual(expected)
  })

  test('a script runs on each chosen child', () => {
    const script = "Math.abs(doc['rooms.rate'].value - 115)"
    const body = { query, sort: { _script: { type: 'number', script, nested: doubles } }, size: 2 }
    expect(inns().order(body).flat()).toEqual(['quay', 5, 'hill', 25])
  })

  test('a nested field is refused without the option', () => {
    const reason = 'it is mandatory to set the [nested] context on the nested sort field: [rooms.rate].'
    expect(inns().send('POST /_search', { sort: ['rooms.rate'] })).toMatchObject({
      status: 400,
      json: { error: { root_cause: [{ type: 'query_shard_exception', reason }] } },
    })
  })
})

test('two levels repeat the conditions of a nested query', () => {
  const rest = testRest()
  const deck = (level: number, ...cabins: [view: string, fare: number][]): object => ({
    level,
    cabins: cabins.map(([view, fare]) => ({ view, fare })),
  })
  rest.load(
    'ships',
    { decks: { type: 'nested', properties: { cabins: { type: 'nested' } } } },
    {
      dear: { decks: [deck(1, ['Sea view', 5]), deck(4, ['Sea view', 70], ['Inner', 6])] },
      low: { decks: [deck(2, ['Sea view', 1]), deck(5, ['Inner', 2])] },
      cheap: { decks: [deck(3, ['Sea view', 90], ['Open sea', 40])] },
    },
  )
  const upper = { range: { 'decks.level': { gte: 3 } } }
  const sea = { match: { 'decks.cabins.view': 'sea' } }
  const both = { bool: { must: upper, filter: { nested: { path: 'decks.cabins', query: sea } } } }
  const nested = { path: 'decks', filter: upper, nested: { path: 'decks.cabins', filter: sea } }
  const body = {
    query: { nested: { path: 'decks', query: both } },
    sort: [{ 'decks.cabins.fare': { mode: 'min', order: 'asc', nested } }],
  }
  expect(rest.order(body).flat()).toEqual(['cheap', 40, 'dear', 70])
})
