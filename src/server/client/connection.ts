import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import type { Store } from '../../api/store.js'
import { LIMITS } from '../../common/limits.js'
import { decodeBody } from '../rest/decode-body.js'
import { dispatch, requestTo } from '../rest/dispatch.js'
import { errorResponse, type RestResponse } from '../rest/response.js'

interface ClientRequest {
  readonly method: string
  readonly path: string
  readonly querystring?: string
  readonly headers?: Readonly<Record<string, string | undefined>>
  readonly body?: string | Buffer | Readable | null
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
  readonly #store: Store

  constructor(store: Store, { url, id = url.href }: Node) {
    this.#store = store
    this.url = url
    this.id = id
  }

  async request(request: ClientRequest, options: { readonly asStream?: boolean }): Promise<ClientResponse> {
    const { status, headers, body } = await this.#send(request).catch(errorResponse)
    return {
      statusCode: status,
      headers: { ...headers },
      body: options.asStream ? Readable.from(Buffer.from(body), { objectMode: false }) : body,
    }
  }

  /** The store is its opener's to close. */
  async close(): Promise<void> {}

  async #send({ method, path, querystring, headers, body }: ClientRequest): Promise<RestResponse> {
    const sent = body ?? ''
    const bytes = typeof sent === 'string' || Buffer.isBuffer(sent) ? Buffer.from(sent) : await buffer(sent)
    const text = decodeBody(bytes, headers?.['content-encoding'], LIMITS.bodyBytes)
    return dispatch(this.#store, requestTo(method, querystring ? `${path}?${querystring}` : path, text))
  }
}

/** A class for the client's `Connection` option. */
export function connectionTo(store: Store): new (node: Node) => StoreConnection {
  return class extends StoreConnection {
    constructor(node: Node) {
      super(store, node)
    }
  }
}
