import { once } from 'node:events'
import type { Server as HttpServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Duplex } from 'node:stream'
import { checkOptions, ofType, type Rules } from '../../api/check-options.js'
import type { Store } from '../../api/store.js'
import type { WorkerStore } from '../../api/worker/worker-store.js'
import { illegalArgument, SortliteError } from '../../common/errors.js'
import { LIMITS } from '../../common/limits.js'
import { errorResponse } from '../rest/response.js'
import { senderTo } from '../rest/send.js'
import { answer } from './answer.js'
import { isLoopback, keyGuard } from './guards.js'

export interface ServeOptions {
  /** Default: 9200. With 0 the system picks a free one. */
  readonly port?: number
  /** Default: 127.0.0.1. Any address but loopback needs a `key`. */
  readonly host?: string
  /** What every request must send: as an API key, a bearer token, or the password of any user. */
  readonly key?: string
  /** The largest request body, before and after decompression. Default and maximum: 100 MiB. */
  readonly maxBodyBytes?: number
}

export interface Server {
  /** Such as `http://127.0.0.1:9200`. */
  readonly url: string
  /** Stops listening and finishes the requests under way. The store stays open. */
  close(): Promise<void>
}

const OPTIONS: Rules<ServeOptions> = {
  port: ofType('number'),
  host: ofType('string'),
  key: ofType('string'),
  maxBodyBytes: ofType('number'),
}

/** How long `close` waits for a client that is still sending or receiving. */
const GRACE_MS = 3000

/**
 * Serves a store's REST API over HTTP. With a store from `openWorker`, health checks are answered during a slow
 * search, and a client that hangs up stops its search.
 *
 * ```ts
 * const server = await serve(store, { port: 0 })
 * await fetch(`${server.url}/shop/_search?sort=price:desc`)
 * await server.close()
 * ```
 */
export async function serve(store: Store | WorkerStore, options: ServeOptions = {}): Promise<Server> {
  const send = senderTo(store)
  checkOptions(options, OPTIONS)
  const { port = 9200, host = '127.0.0.1', key, maxBodyBytes = LIMITS.bodyBytes } = options
  const loopback = isLoopback(host)
  if (key !== undefined && !/^[!-~]+$/.test(key)) {
    throw illegalArgument('the key must be one or more ASCII characters, without blanks')
  }
  if (!loopback && key === undefined) {
    throw illegalArgument(`a key is needed to listen on [${host}], which other machines may reach`)
  }
  if (!(maxBodyBytes >= 1 && maxBodyBytes <= LIMITS.bodyBytes)) {
    throw illegalArgument(`[maxBodyBytes] must be from 1 to ${LIMITS.bodyBytes}, but was [${maxBodyBytes}]`)
  }

  // Loaded here, as most programs that open a store never serve it.
  const { createServer } = await import('node:http')
  const policy = { loopback, maxBodyBytes, checkKey: key === undefined ? undefined : await keyGuard(key) }
  // An idle connection stays open, as in Elasticsearch: closing it would race with the client's next request.
  const server = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const hangUp = new AbortController()
    response.on('close', () => {
      if (!response.writableEnded) hangUp.abort()
    })
    const { status, headers, body } = await answer(send, request, policy, hangUp.signal)
    if (!server.listening) response.setHeader('connection', 'close')
    response.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(body) }).end(body)
  })
  server.on('clientError', refuseMalformed)
  await listen(server, host, port)

  const bound = server.address() as AddressInfo
  const address = bound.family === 'IPv6' ? `[${bound.address}]` : bound.address
  return { url: `http://${address}:${bound.port}`, close: () => close(server) }
}

/** Node's own refusal has no body, which leaves someone who typed `?q=é` guessing. */
function refuseMalformed({ code, message }: NodeJS.ErrnoException, socket: Duplex): void {
  const hint = code === 'HPE_INVALID_URL' ? '; percent-encode blanks and characters beyond ASCII' : ''
  const { body } = errorResponse(illegalArgument(`cannot read the HTTP request: ${message}${hint}`))
  const head = 'HTTP/1.1 400 Bad Request\r\ncontent-type: application/json\r\nconnection: close'
  if (socket.writable) socket.write(`${head}\r\ncontent-length: ${Buffer.byteLength(body)}\r\n\r\n${body}`)
  socket.destroy()
}

async function listen(server: HttpServer, host: string, port: number): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening')
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    const problem = code === 'EADDRINUSE' ? 'the port is in use' : message
    throw new SortliteError('bind_http_exception', `cannot listen on [${host}:${port}]: ${problem}`, {
      status: 500,
    })
  }
}

async function close(server: HttpServer): Promise<void> {
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS)
  await new Promise((resolve) => server.close(resolve))
  clearTimeout(deadline)
}
