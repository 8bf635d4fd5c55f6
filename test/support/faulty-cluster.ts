import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'
import type { Store } from '../../src/index.js'
import { dispatch, requestTo } from '../../src/server/rest/dispatch.js'
import type { RestResponse } from '../../src/server/rest/response.js'

export interface Seen {
  /** Such as `POST /shop/_bulk`. */
  readonly line: string
  readonly headers: IncomingHttpHeaders
  readonly body: string
}

/** Answers in the store's place, or leaves it to the store by returning nothing. `answer` runs a body there. */
export type Fault = (
  request: Seen,
  answer: (body: string) => RestResponse,
) => Partial<RestResponse> | 'hang up' | undefined

/** A server on loopback that stands for a cluster with troubles, and notes what it was asked. */
export async function faultyCluster(store: Store, fault: Fault): Promise<{ url: string; seen: Seen[] }> {
  const seen: Seen[] = []
  const server = createServer(async (incoming, outgoing) => {
    const { method = '', url = '', headers } = incoming
    const request = { line: `${method} ${url}`, headers, body: await text(incoming) }
    seen.push(request)
    const answer = (body: string): RestResponse => dispatch(store, requestTo(method, url, body))
    const response = fault(request, answer) ?? answer(request.body)
    if (response === 'hang up') outgoing.destroy()
    else outgoing.writeHead(response.status ?? 200, response.headers).end(response.body)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, seen }
}
