// Requests as the manuals of Elasticsearch 0.90 to 6 taught them.
import { describe, expect, test } from 'vitest'
import { KEYWORD, LONG, type Rest, testRest } from './support.js'

function farms(strict: boolean): Rest {
  const rest = testRest({ strict })
  const herds = { type: 'nested', properties: { kind: KEYWORD, head: LONG } } as const
  rest.load(
    'farms',
    { acres: LONG, gates: { type: 'geo_point' }, herds },
    {
      dale: {
        acres: 20,
        gates: ['1,0', '9,0'],
        herds: [
          { kind: 'goat', head: 8 },
          { kind: 'cow', head: 1 },
        ],
      },
      moor: { acres: 30, gates: '4,0', herds: { kind: 'goat', head: 5 } },
    },
  )
  return rest
}

const goats = { term: { 'herds.kind': 'goat' } }

describe.each([
  ['reverse', { acres: { reverse: true } }, { acres: 'desc' }],
  [
    'ignore_unmapped',
    [{ barns: { ignore_unmapped: true } }, { acres: 'desc' }],
    [{ barns: { unmapped_type: 'long' } }, { acres: 'desc' }],
  ],
  [
    'nested_filter',
    {
      'herds.head': {
        mode: 'avg',
        order: 'asc',
        nested_filter: { term: { 'herds.kind': 'cow' } },
        missing: 0,
      },
    },
    {
      'herds.head': {
        mode: 'avg',
        nested: { path: 'herds', filter: { term: { 'herds.kind': 'cow' } } },
        missing: 0,
      },
    },
  ],
  [
    'nested_path',
    { 'herds.head': { nested_path: 'herds', nested_filter: goats } },
    { 'herds.head': { nested: { path: 'herds', filter: goats } } },
  ],
  [
    'sort_mode',
    { _geo_distance: { gates: [0, 0], sort_mode: 'avg' } },
    { _geo_distance: { gates: [0, 0], mode: 'avg' } },
  ],
  [
    'params',
    { _script: { script: "doc['acres'].value * sign", type: 'number', params: { sign: -0.5 } } },
    {
      _script: {
        script: { source: "doc['acres'].value * params.sign", params: { sign: -0.5 } },
        type: 'number',
      },
    },
  ],
])('%s', (option, older, current) => {
  test("sorts as today's spelling does, with a warning", () => {
    const rest = farms(false)
    const order = rest.order({ sort: older })
    expect(order.map(([id]) => id)).toEqual(['moor', 'dale'])
    expect(order).toEqual(rest.order({ sort: current }))
    expect(rest.send('POST /_search', { sort: older }).warning).toMatch(new RegExp(`^299 .*\\[${option}]`))
    expect(rest.send('POST /_search', { sort: current }).warning).toBeUndefined()
  })

  test('is refused by a strict store', () => {
    expect(farms(true).send('POST /_search', { sort: older })).toMatchObject({
      status: 400,
      text: expect.stringContaining(`[${option}]`),
    })
  })
})

describe('a mapping inside a type', () => {
  const request = 'PUT /barns?include_type_name=true'
  const mappings = { properties: { built: { type: 'date' } } }

  test('is unwrapped, with a warning', () => {
    const rest = testRest()
    expect(rest.send(request, { mappings: { _doc: mappings } }).warning).toContain('include_type_name')
    expect(rest.send('GET /barns/_mapping').json).toEqual({ barns: { mappings } })
  })

  test('is refused by a strict store', () => {
    expect(testRest({ strict: true }).send(request, { mappings: { _doc: mappings } })).toMatchObject({
      status: 400,
      text: expect.stringContaining('unrecognized parameter: [include_type_name]'),
    })
  })
})

test.each([
  ['a comma after the last key', '{"sort": [{"acres": "desc"}, ]}'],
  ['an object in place of a name', '{"sort": {{"acres": "desc"}, "_score": {}}}'],
  ['a comma in place of a colon', '{"sort": {"_geo_distance": {"gates": {"lat": 1, "lon", 2}}}}'],
  ['dots in place of a query', '{"query": { ... }, "sort": "acres"}'],
])('%s is a parse error', (_, body) => {
  expect(farms(false).send('POST /_search', body).json).toMatchObject({
    error: { type: 'x_content_parse_exception' },
    status: 400,
  })
})

test('custom_score, which function_score replaced, is an unknown query', () => {
  const query = { custom_score: { query: { match_all: {} }, script: "doc['acres'].value" } }
  expect(farms(false).send('POST /_search', { query }).json).toMatchObject({
    error: { type: 'parsing_exception', reason: expect.stringContaining('unknown query [custom_score]') },
  })
})
