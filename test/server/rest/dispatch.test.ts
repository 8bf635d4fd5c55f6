import { beforeEach, describe, expect, test } from 'vitest'
import { ACTIONS } from '../../../src/actions/actions.js'
import type { Store } from '../../../src/index.js'
import { type Dispatched, dispatch, requestTo } from '../../../src/server/rest/dispatch.js'
import { warningHeader } from '../../../src/server/rest/response.js'
import { testStore } from '../../support/store.js'

let store: Store

function call(request: string, body?: object | string): Dispatched {
  const [method = '', url = ''] = request.split(' ')
  return dispatch(store, requestTo(method, url, typeof body === 'object' ? JSON.stringify(body) : body))
}

const json = (request: string, body?: object | string): ReturnType<typeof JSON.parse> =>
  JSON.parse(call(request, body).body)

const ids = (request: string, body?: object): string[] =>
  json(request, body).hits.hits.map((hit: { _id: string }) => hit._id)

beforeEach(() => {
  store = testStore()
  call('PUT /shop', { mappings: { properties: { price: { type: 'long' }, brand: { type: 'keyword' } } } })
  call('PUT /shop/_doc/a', { price: 20, brand: 'acme' })
  call('PUT /shop/_doc/b', { price: 4, brand: 'bolt' })
  call('PUT /shop/_doc/c', { price: 9, brand: 'acme' })
})

describe('routing', () => {
  test('no two actions claim one method and path', () => {
    const claims = Object.values(ACTIONS).flatMap(({ routes }) =>
      routes.flatMap((route) => {
        const [methods, path] = route.split(' ')
        return methods.split('|').map((method) => `${method} ${path.replace(/\{\w+\}/g, '*')}`)
      }),
    )
    expect(claims).toEqual([...new Set(claims)])
  })

  test('a path is decoded after it is split, and a query reads + as a blank', () => {
    expect(json('PUT /shop/_doc/x%2Fy+%C3%A9', { brand: 'two words' })._id).toBe('x/y+é')
    expect(ids('GET /shop%2Cshop/_search/?q=brand:%22two+words%22')).toEqual(['x/y+é'])
    expect(json('GET /shop/_doc/%zz').error.reason).toBe('invalid escape sequence in [%zz]')
  })

  test('a wrong method gets the right ones', () => {
    const { status, headers, body } = call('PUT /shop/_search?pretty')
    expect([status, headers.allow]).toEqual([405, 'GET,POST'])
    expect(JSON.parse(body).error).toBe(
      'Incorrect HTTP method for uri [/shop/_search?pretty] and method [PUT], allowed: [GET, POST]',
    )
  })

  test('an unknown path has no handler', () => {
    expect(json('GET /shop/item/1')).toEqual({
      error: 'no handler found for uri [/shop/item/1] and method [GET]',
      status: 400,
    })
  })

  test.each([
    'GET /_nodes',
    'GET /_cat/nodes',
    'GET /_data_stream/_stats',
    'GET /_cluster/stats',
    'POST /shop/_validate/query',
    'POST /shop/_search/template',
    'PUT /_ingest/pipeline/p',
    'POST /_scripts/painless/_execute',
  ])('%s is refused by name', (request) => {
    expect(json(request).error.reason).toBe(`sortlite does not support the API [${request}]`)
  })
})

describe('statuses', () => {
  test.each([
    ['PUT /shop/_doc/new', {}, 201],
    ['POST /shop/_doc', {}, 201],
    ['PUT /shop/_doc/a', {}, 200],
    ['PUT /shop/_create/a', {}, 409],
    ['PUT /shop/_doc/a?op_type=create', {}, 409],
    ['PUT /shop/_doc/a?if_seq_no=0&if_primary_term=1&refresh', {}, 200],
    ['PUT /shop/_doc/a?if_seq_no=7&if_primary_term=1', {}, 409],
    ['POST /shop/_update/a', { doc: { price: 1 } }, 200],
    ['POST /shop/_update/new', { doc: { price: 1 } }, 404],
    ['POST /shop/_update/new', { doc: { price: 1 }, doc_as_upsert: true }, 201],
    ['GET /shop/_source/a', undefined, 200],
    ['GET /shop/_source/new', undefined, 404],
    ['DELETE /shop/_doc/a', undefined, 200],
    ['GET /nowhere', undefined, 404],
    ['GET /_alias/none', undefined, 404],
    ['GET /_scripts/none', undefined, 404],
    ['GET /_template/none', undefined, 404],
    ['GET /_template', undefined, 200],
    ['GET /_index_template/none', undefined, 404],
    ['GET /_cluster/health?wait_for_status=yellow&timeout=1s', undefined, 200],
    ['POST /shop/_delete_by_query?refresh&conflicts=proceed&max_docs=1', { query: { match_all: {} } }, 200],
    ['POST /_reindex?refresh', { source: { index: 'shop' }, dest: { index: 'copy' } }, 200],
    ['POST /shop/_mget?_source=price', { ids: ['a'] }, 200],
    ['PUT /shop/_settings', { index: { max_result_window: 5 } }, 200],
    ['PUT /shop/_alias/all', undefined, 200],
    ['POST /_analyze', { text: 'Two words' }, 200],
    ['POST /shop/_explain_sort?sort=price', undefined, 200],
  ])('%s %j gives %i', (request, body, status) => {
    const response = call(request, body)
    expect(response.status, response.body).toBe(status)
  })

  test('a missing document is a 404 with an ordinary body', () => {
    expect(call('GET /shop/_doc/z')).toMatchObject({
      status: 404,
      body: '{"_index":"shop","_id":"z","found":false}',
    })
    expect(call('DELETE /shop/_doc/z').status).toBe(404)
    expect(json('DELETE /shop/_doc/z').result).toBe('not_found')
  })

  test.each([
    ['/', 200],
    ['/shop', 200],
    ['/nowhere', 404],
    ['/shop/_doc/a', 200],
    ['/shop/_doc/z', 404],
    ['/nowhere/_doc/a', 404],
    ['/_alias/none', 404],
  ])('HEAD %s gives %i and no body', (path, status) => {
    expect(call(`HEAD ${path}`)).toMatchObject({
      status,
      body: '',
      headers: { 'x-elastic-product': 'Elasticsearch' },
    })
  })

  test('a scroll can be freed once', () => {
    const id = json('GET /shop/_search?scroll=1m&size=2&sort=price')._scroll_id
    expect(ids(`GET /_search/scroll/${id}?scroll=1m`)).toEqual(['a'])
    expect(call(`DELETE /_search/scroll/${id}`).status).toBe(200)
    expect(call('DELETE /_search/scroll', { scroll_id: [id] }).status).toBe(404)
  })
})

describe('parameters', () => {
  test("the URL's sort keys follow the body's, and its other parameters win", () => {
    expect(ids('POST /shop/_search?sort=price:desc', { sort: { brand: 'desc' } })).toEqual(['b', 'a', 'c'])
    expect(ids('POST /shop/_search?size=1&from=1', { sort: 'price', size: 3 })).toEqual(['c'])
  })

  test('lists and flags are read as a URL spells them', () => {
    const [hit] = json('GET /shop/_search?_source=price,size&docvalue_fields=brand,price&version').hits.hits
    expect(hit).toMatchObject({ _version: 1, fields: { brand: ['acme'], price: [20] } })
    expect(hit._source).toEqual({ price: 20 })
    expect(json('GET /shop/_search?track_total_hits=2').hits.total).toEqual({ value: 2, relation: 'gte' })
  })

  test('`source` stands in for the body of a GET', () => {
    const source = encodeURIComponent('{"sort":"price"}')
    expect(ids(`GET /shop/_search?source=${source}&source_content_type=application/json`)).toEqual([
      'b',
      'c',
      'a',
    ])
  })

  test.each([
    [
      'GET /shop/_search?sise=1',
      undefined,
      'request [/shop/_search] contains unrecognized parameter: [sise] -> did you mean [size]?',
    ],
    ['GET /_search?query=a&__proto__', undefined, 'contains unrecognized parameters: [__proto__], [query]'],
    ['GET /shop/_search?size=ten', undefined, 'Failed to parse int parameter [size] with value [ten]'],
    ['GET /_search?source=a&source_content_type=yaml', undefined, 'does not support the source_content_type'],
    ['GET /shop/_search?pretty=yes', undefined, 'Failed to parse value [yes]'],
    ['GET /shop/_search?format=yaml', undefined, 'sortlite does not support the response format [yaml]'],
    ['POST /shop/_search', { scroll: '1m' }, 'Unknown key for a VALUE_STRING in [scroll].'],
    ['POST /_search', { index: 'shop' }, 'Unknown key for a VALUE_STRING in [index].'],
    ['POST /shop/_count', { q: 'acme' }, 'request does not support [q]'],
    ['PUT /other', { timeout: '1s' }, 'unknown key [timeout] for create index'],
    ['POST /shop/_update/a', { doc: {}, id: 'b' }, 'unknown field [id]'],
    ['DELETE /shop', { query: {} }, 'request [DELETE /shop] does not support having a body'],
    ['PUT /shop/_doc/a', undefined, 'request body is required'],
    ['POST /shop/_search', '[]', 'must be an object'],
    ['POST /shop/_search', '{"size":', 'Unexpected end of input'],
  ])('%s %j is refused', (request, body, reason) => {
    expect(json(request, body)).toMatchObject({
      status: 400,
      error: { reason: expect.stringContaining(reason) },
    })
  })
})

describe('responses', () => {
  test('`filter_path` and `pretty` shape any answer', () => {
    expect(call('GET /shop/_count?filter_path=count&pretty').body).toBe('{\n  "count" : 3\n}\n')
    expect(call('GET /shop/_doc/z?filter_path=_id')).toMatchObject({ status: 404, body: '{"_id":"z"}' })
  })

  test('`error_trace` adds the stack', () => {
    expect(json('GET /nowhere?error_trace').error.stack_trace).toContain('no such index')
    expect(json('GET /nowhere?human').error).not.toHaveProperty('stack_trace')
  })

  test('`_cat` prints a table, or JSON', () => {
    call('PUT /a')
    const columns = 'h=index,docs.count&s=index:desc'
    expect(call(`GET /_cat/indices?v&${columns}`).body).toBe(
      'index docs.count\nshop           3\na              0\n',
    )
    expect(json(`GET /_cat/indices/sh*?format=json&${columns}`)).toEqual([
      { index: 'shop', 'docs.count': '3' },
    ])
  })

  test('an older spelling gets a warning', () => {
    const { headers, warnings } = call('POST /shop/_search', { sort: { price: { reverse: true } } })
    expect(warnings).toEqual([expect.stringContaining('reverse')])
    expect(headers.warning).toMatch(/^299 Elasticsearch-\S+ ".*reverse.*"$/)
  })

  test("a warning cannot break out of its header, whatever a field's name is", () => {
    expect(warningHeader(['"é"\r\n%'])).toMatch(/ "\\"%C3%A9\\"%0D%0A%25"$/)
  })
})

describe('NDJSON', () => {
  test('a document is stored as written, and a malformed one fails alone', () => {
    const source = '{"price": 9223372036854775807,  "weight":1.10}'
    const lines = [
      '{"index":{"_id":"x"}}',
      source,
      '',
      '{"delete":{"_id":"a"}}',
      '{"create":{}}',
      '{"price":',
      '',
    ]
    const { errors, items } = json('PUT /shop/_bulk', lines.join('\r\n'))
    expect(errors).toBe(true)
    expect(items).toMatchObject([
      { index: { status: 201 } },
      { delete: { status: 200 } },
      { create: { status: 400 } },
    ])
    expect(call('GET /shop/_source/x').body).toBe(source)
  })

  test('the last line needs its newline', () => {
    expect(json('POST /shop/_bulk', '{"index":{}}\n{}').error.reason).toBe(
      'The bulk request must be terminated by a newline [\\n]',
    )
  })

  test("a search's header may be blank", () => {
    const { responses } = json('POST /shop/_msearch', '\n{"size":0}\n{"index":"nowhere"}\n{}\n')
    expect(responses).toMatchObject([{ status: 200, hits: { total: { value: 3 } } }, { status: 404 }])
  })
})
