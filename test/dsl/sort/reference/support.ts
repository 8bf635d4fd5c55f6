import { expect } from 'vitest'
import type { OpenOptions, Property, SearchResponse } from '../../../../src/index.js'
import { dispatch, requestTo } from '../../../../src/server/rest/dispatch.js'
import { testStore } from '../../../support/store.js'

interface Answer {
  readonly status: number
  readonly warning: string | undefined
  readonly text: string
  /** Integers beyond 2^53 are strings here, as in the library. */
  readonly json: unknown
}

/** A fresh store, spoken to as one speaks to a cluster. */
export interface Rest {
  /** `request` is a method and a URL; a `body` that is a string goes as it is. */
  send(request: string, body?: object | string): Answer
  /** Creates an index and writes its documents, whose ids are the keys. */
  load(index: string, properties: Record<string, Property>, documents: Record<string, object>): void
  search(body: object, index?: string): SearchResponse<unknown>
  /** Each hit as its id and then its sort values. */
  order(body: object, index?: string): unknown[][]
}

export function testRest(options: OpenOptions = {}): Rest {
  const store = testStore(options)
  const send: Rest['send'] = (request, body) => {
    const [method = '', url = ''] = request.split(' ')
    const sent = typeof body === 'object' ? JSON.stringify(body) : body
    const { status, headers, body: text } = dispatch(store, requestTo(method, url, sent))
    const json: unknown = JSON.parse(text.replace(/(?<=[[,])-?\d{17,}(?=[\],])/g, '"$&"'))
    return { status, warning: headers.warning, text, json }
  }
  const succeed = (request: string, body: object): unknown => {
    const { status, text, json } = send(request, body)
    expect(status, text).toBeLessThan(300)
    return json
  }
  const search: Rest['search'] = (body, index) =>
    succeed(index ? `GET /${index}/_search` : 'POST /_search', body) as SearchResponse<unknown>
  return {
    send,
    search,
    load(index, properties, documents) {
      succeed(`PUT /${index}`, { mappings: { properties } })
      for (const [id, source] of Object.entries(documents))
        succeed(`PUT /${index}/_doc/${id}?refresh`, source)
    },
    order: (body, index) => search(body, index).hits.hits.map((hit) => [hit._id, ...(hit.sort ?? [])]),
  }
}

export const LONG_MAX = '9223372036854775807'

export const KEYWORD = { type: 'keyword' } as const
export const LONG = { type: 'long' } as const
