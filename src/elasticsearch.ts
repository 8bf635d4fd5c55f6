// The entry point `sortlite/elasticsearch`. It names the official client for its types only.
import type { ClientOptions } from '@elastic/elasticsearch'
import { checkOptions, oneOf } from './api/check-options.js'
import type { Store } from './api/store.js'
import type { WorkerStore } from './api/worker/worker-store.js'
import { connectionTo } from './server/client/connection.js'
import { losslessSerializer } from './server/client/serializer.js'
import { senderTo } from './server/rest/send.js'

export interface InProcessOptions {
  /**
   * How the client returns an integer beyond 2^53: as a decimal `string` (the default), as a `bigint`, or
   * `rounded` as it does over HTTP, which breaks `search_after` on a missing date there too.
   */
  readonly integers?: 'string' | 'bigint' | 'rounded'
}

/**
 * Options that make the official client call a store in this process, with no socket and no timer.
 *
 * ```ts
 * const client = new Client(clientOptions(open()))
 * await client.index({ index: 'shop', document: { price: 4 } }) // { result: 'created', ... }
 * ```
 */
export function clientOptions(store: Store | WorkerStore, options: InProcessOptions = {}): ClientOptions {
  const send = senderTo(store)
  checkOptions(options, { integers: oneOf('string', 'bigint', 'rounded') })
  const { integers = 'string' } = options
  const classes = {
    Connection: connectionTo(send),
    ...(integers !== 'rounded' && { Serializer: losslessSerializer(integers === 'bigint') }),
  }
  // The client's types ask for subclasses of its own classes, but it uses only the members that these have.
  // Its default timeout is meant for a network, and would make every search look at the clock.
  return { node: 'http://sortlite.invalid', requestTimeout: 0, ...(classes as unknown as ClientOptions) }
}
