// The entry point `sortlite/elasticsearch`. It names the official client for its types only.
import type { ClientOptions } from '@elastic/elasticsearch'
import { connectionTo } from './client/connection.js'
import { losslessSerializer } from './client/serializer.js'
import { illegalArgument } from './common/errors.js'
import type { Store } from './store/store.js'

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
export function clientOptions(store: Store, { integers = 'string' }: InProcessOptions = {}): ClientOptions {
  if (!['string', 'bigint', 'rounded'].includes(integers)) {
    throw illegalArgument(`[integers] must be [string], [bigint] or [rounded], but was [${integers}]`)
  }
  const classes = {
    Connection: connectionTo(store),
    ...(integers !== 'rounded' && { Serializer: losslessSerializer(integers === 'bigint') }),
  }
  // The client's types ask for subclasses of its own classes, but it uses only the members that these have.
  return { node: 'http://sortlite.invalid', ...(classes as unknown as ClientOptions) }
}
