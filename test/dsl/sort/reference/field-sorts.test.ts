import { describe, expect, test } from 'vitest'
import { KEYWORD, LONG, LONG_MAX, type Rest, testRest } from './support.js'

describe('several keys', () => {
  const DAY = 86_400_000
  const query = { term: { club: 'otters' } }
  const score = expect.closeTo(Math.log(1 + 1.5 / 4.5), 6)

  function swims(): Rest {
    const rest = testRest()
    rest.load(
      'swims',
      { day: { type: 'date' }, club: KEYWORD, swimmer: KEYWORD, laps: { type: 'integer' } },
      {
        late: { day: '1970-01-03', club: 'otters', swimmer: 'Ada', laps: 1 },
        short: { day: '1970-01-02', club: 'otters', swimmer: 'Bo', laps: 9 },
        rival: { day: '1970-01-01', club: 'seals', swimmer: 'Di', laps: 5 },
        long: { day: '1970-01-02', club: 'otters', swimmer: 'Bo', laps: 30 },
        cy: { day: '1970-01-02', club: 'otters', swimmer: 'Cy', laps: 2 },
      },
    )
    return rest
  }

  test('each key breaks the ties of those before it', () => {
    const sort = [{ day: { order: 'asc' } }, 'club', { swimmer: 'desc' }, { laps: 'desc' }, '_score']
    expect(swims().order({ sort, query }, 'swims')).toEqual([
      ['cy', DAY, 'otters', 'Cy', 2, score],
      ['long', DAY, 'otters', 'Bo', 30, score],
      ['short', DAY, 'otters', 'Bo', 9, score],
      ['late', 2 * DAY, 'otters', 'Ada', 1, score],
    ])
  })

  test('keys may share one object, with empty options', () => {
    expect(swims().order({ sort: { day: { order: 'desc' }, laps: {}, _score: {} }, query, size: 2 })).toEqual(
      [
        ['late', 2 * DAY, 1, score],
        ['cy', DAY, 2, score],
      ],
    )
  })

  test('groups ascend while their members descend', () => {
    const sort = [{ club: { order: 'asc' } }, { laps: { order: 'desc' } }]
    const ids = swims()
      .order({ query: { match_all: {} }, sort })
      .map(([id]) => id)
    expect(ids).toEqual(['long', 'short', 'cy', 'late', 'rival'])
  })

  test.each([{ order: 'asc' }, {}])('a date with %j is shown in its format', (options) => {
    const sort = [{ day: { ...options, format: 'strict_date_optional_time_nanos' } }, { laps: 'desc' }]
    expect(swims().order({ sort, query, from: 2 })).toEqual([
      ['cy', '1970-01-02T00:00:00.000Z', 2],
      ['late', '1970-01-03T00:00:00.000Z', 1],
    ])
  })

  test('a field sort has scores only with track_scores', () => {
    const rest = swims()
    const body = { sort: [{ day: { order: 'desc' } }, { swimmer: 'desc' }, { laps: 'desc' }], query, size: 2 }
    const hits = (_score: unknown): object[] => ['late', 'cy'].map((_id) => ({ _id, _score }))
    expect(rest.search(body).hits).toMatchObject({ max_score: null, hits: hits(null) })
    expect(rest.search({ ...body, track_scores: true }).hits).toMatchObject({
      max_score: score,
      hits: hits(score),
    })
  })

  test('search_after continues from a hit', () => {
    const body = { sort: ['swimmer', 'laps'], search_after: ['Bo', 9], size: 2 }
    expect(swims().order(body)).toEqual([
      ['long', 'Bo', 30],
      ['cy', 'Cy', 2],
    ])
  })

  test('a scroll by _doc follows the order of writing', () => {
    const rest = swims()
    const first = rest.send('GET /swims/_search?scroll=1m', { sort: ['_doc'], size: 3 }).json
    const { _scroll_id: id } = first as { _scroll_id: string }
    expect(first).toMatchObject({ hits: { hits: [{ _id: 'late' }, { _id: 'short' }, { _id: 'rival' }] } })
    expect(rest.send('POST /_search/scroll', { scroll_id: id }).json).toMatchObject({
      hits: { hits: [{ _id: 'long' }, { _id: 'cy' }] },
    })
  })
})

describe('fields with several values, or none', () => {
  const query = { term: { kind: 'tea' } }

  function teas(): Rest {
    const rest = testRest()
    const documents = {
      unpriced: { kind: 'tea' },
      assam: { kind: 'tea', cents: [90, 10, 20] },
      mocha: { kind: 'coffee', cents: 1 },
      sencha: { kind: 'tea', cents: [30, 44] },
    }
    rest.load('drinks', {}, documents)
    return rest
  }

  test.each([
    [{ order: 'asc' }, ['assam', 10, 'sencha', 30]],
    [{ order: 'asc', mode: 'min' }, ['assam', 10, 'sencha', 30]],
    [{ order: 'desc' }, ['assam', 90, 'sencha', 44]],
    [{ order: 'asc', mode: 'max' }, ['sencha', 44, 'assam', 90]],
    [{ order: 'asc', mode: 'sum' }, ['sencha', 74, 'assam', 120]],
    [{ order: 'asc', mode: 'avg' }, ['sencha', 37, 'assam', 40]],
    [{ order: 'asc', mode: 'median' }, ['assam', 20, 'sencha', 37]],
    [{ missing: 15 }, ['assam', 10, 'unpriced', 15]],
    [{ missing: '_first', order: 'desc' }, ['unpriced', LONG_MAX, 'assam', 90]],
  ])('%j', (options, expected) => {
    const body = { query, sort: [{ cents: options }], size: 2 }
    expect(teas().order(body).flat()).toEqual(expected)
  })

  test.each([{}, { missing: '_last' }, { order: 'asc', missing: '_last' }])(
    'with %j a document without the field is last',
    (options) => {
      expect(teas().order({ query, sort: [{ cents: options }], from: 2 })).toEqual([['unpriced', LONG_MAX]])
    },
  )
})

describe('numeric_type', () => {
  const by = (type?: string): object => ({ sort: [{ at: { numeric_type: type } }] })

  test('joins a long and a double, which otherwise do not mix', () => {
    const rest = testRest()
    rest.load('whole', { at: LONG }, { two: { at: 2 }, minus: { at: -1 } })
    rest.load('real', { at: { type: 'double' } }, { above: { at: 2.5 }, below: { at: -1.5 } })

    expect(rest.send('POST /whole,real/_search', by())).toMatchObject({
      status: 400,
      text: expect.stringContaining('incompatible sort types'),
    })
    expect(rest.order(by('double'), 'whole,real').join(' ')).toBe('below,-1.5 minus,-1 two,2 above,2.5')
    expect(rest.order(by('long'), 'whole,real').join(' ')).toBe('below,-1 minus,-1 above,2 two,2')
  })

  test('puts milliseconds and nanoseconds on one scale', () => {
    const rest = testRest()
    rest.load('coarse', { at: { type: 'date' } }, { later: { at: '1970-01-01T00:00:02Z' } })
    rest.load('fine', { at: { type: 'date_nanos' } }, { sooner: { at: '1970-01-01T00:00:01.000000007Z' } })

    expect(rest.order(by(), 'coarse,fine').flat()).toEqual(['later', 2000, 'sooner', 1e9 + 7])
    expect(rest.order(by('date_nanos'), 'coarse,fine').flat()).toEqual(['sooner', 1e9 + 7, 'later', 2e9])
    expect(rest.order(by('date'), 'coarse,fine').flat()).toEqual(['sooner', 1000, 'later', 2000])
  })

  test.each(['1969-07-20', '2263-01-01'])('%s does not fit in nanoseconds', (at) => {
    const rest = testRest()
    rest.load('far', { at: { type: 'date' } }, { only: { at } })
    expect(rest.send('POST /far/_search', by('date_nanos'))).toMatchObject({
      status: 400,
      text: expect.stringContaining('cannot be converted to nanoseconds'),
    })
  })
})
