import { addAbortSignal, Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { LIMITS } from '../../common/limits.js'
import { decodeBody } from '../rest/decode-body.js'
import { requestTo } from '../rest/dispatch.js'
import { errorResponse, type RestResponse } from '../rest/response.js'
import { type Send, TimeoutError } from '../rest/send.js'

interface ClientRequest {
  readonly method: string
  readonly path: string
  readonly querystring?: string
  readonly headers?: Readonly<Record<string, string | undefined>>
  readonly body?: string | Buffer | Readable | null
}

interface RequestOptions {
  readonly asStream?: boolean
  readonly signal?: AbortSignal
  /** The client's `requestTimeout`, in milliseconds. 0 is none. */
  readonly timeout?: number
  /** In bytes. As over HTTP, it does not apply to a stream. */
  readonly maxResponseSize?: number
}

/** The client knows this failure by its name, and throws its own class of that name in its place. */
class RequestAbortedError extends Error {
  override readonly name = 'RequestAbortedError'
}

interface ClientResponse {
  readonly statusCode: number
  readonly headers: Record<string, string>
  readonly body: string | Readable
}

interface Node {
  readonly url: URL
  readonly id?: string
}

/** What the official client's pool and transport need of a connection. */
class StoreConnection {
  readonly url: URL
  readonly id: string
  readonly headers = {}
  status = 'alive'
  deadCount = 0
  resurrectTimeout = 0
  weight = 0
  readonly #send: Send

  constructor(send: Send, { url, id = url.href }: Node) {
    this.#send = send
    this.url = url
    this.id = id
  }

  async request(request: ClientRequest, options: RequestOptions): Promise<ClientResponse> {
    const { signal, maxResponseSize = Number.POSITIVE_INFINITY } = options
    const { status, headers, body } = await this.#answer(request, options).catch((error) => {
      if (error instanceof TimeoutError) throw error
      return errorResponse(error)
    })
    if (signal?.aborted) throw new RequestAbortedError('Request aborted')
    const size = options.asStream ? 0 : Buffer.byteLength(body)
    if (size > maxResponseSize) {
      throw new RequestAbortedError(
        `The content length (${size}) is bigger than the maximum allowed string (${maxResponseSize})`,
      )
    }
    return {
      statusCode: status,
      headers: { ...headers },
      body: options.asStream ? Readable.from(Buffer.from(body), { objectMode: false }) : body,
    }
  }

  /** The store is its opener's to close. */
  async close(): Promise<void> {}

  async #answer(request: ClientRequest, { signal, timeout }: RequestOptions): Promise<RestResponse> {
    const { method, path, querystring, headers, body } = request
    // This wait also lets the caller abort right after the call, before anything is written.
    const bytes = await readBody(body ?? '', signal)
    signal?.throwIfAborted()
    const text = decodeBody(bytes, headers?.['content-encoding'], LIMITS.bodyBytes)
    return this.#send(requestTo(method, querystring ? `${path}?${querystring}` : path, text), signal, timeout)
  }
}

async function readBody(body: string | Buffer | Readable, signal: AbortSignal | undefined): Promise<Buffer> {
  if (typeof body === 'string' || Buffer.isBuffer(body)) return Buffer.from(body)
  return buffer(signal ? addAbortSignal(signal, body) : body)
}

/** A class for the client's `Connection` option. */
export function connectionTo(send: Send): new (node: Node) => StoreConnection {
  return class extends StoreConnection {
    constructor(node: Node) {
      super(send, node)
    }
  }
}
