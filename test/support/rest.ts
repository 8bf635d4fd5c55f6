import { type IncomingHttpHeaders, type OutgoingHttpHeaders, request } from 'node:http'
import { text } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'
import type { Store } from '../../src/index.js'
import { type ServeOptions, serve } from '../../src/server/http/serve.js'

/** Serves a store on a free loopback port until the test ends, and gives its URL. */
export async function testServer(store: Store, options: ServeOptions = {}): Promise<string> {
  const server = await serve(store, { port: 0, ...options })
  onTestFinished(() => server.close())
  return server.url
}

export interface Sent {
  readonly method?: string
  readonly headers?: OutgoingHttpHeaders
  readonly body?: string | Buffer
}

interface Received {
  readonly status: number
  readonly headers: IncomingHttpHeaders
  readonly body: string
}

/** Unlike `fetch`, this sends any header, and a body with any method. */
export function send(url: string, { method = 'GET', headers, body }: Sent = {}): Promise<Received> {
  const framing =
    body === undefined ? {} : { 'content-type': 'application/json', 'transfer-encoding': 'chunked' }
  return new Promise((resolve, reject) => {
    request(url, { method, headers: { ...framing, ...headers } }, async (response) => {
      resolve({ status: response.statusCode ?? 0, headers: response.headers, body: await text(response) })
    })
      .on('error', reject)
      .end(body)
  })
}
