import { SortliteError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { stringifyJson } from '../common/json-writer.js'
import { readInteger, readList, readObject, readString } from '../common/read.js'
import { backOff, type RetryOptions, shouldRetry } from './back-off.js'
import { type Endpoint, indexPath, readError, remoteError } from './endpoint.js'

interface Outcome {
  readonly id: string
  /** Absent if the document was stored. */
  readonly error?: SortliteError
}

interface Write {
  readonly id: string
  /** Its two lines of a bulk request. */
  readonly lines: string
  readonly bytes: number
}

/** Far below the 100 MB that a cluster takes by default. */
const BULK_BYTES = 5_000_000

const TOO_LARGE = 413

/** Indexes hits under their own ids, so that sending one twice does no harm. */
export class HitWriter {
  readonly #to: Endpoint
  readonly #index: string
  readonly #retry: RetryOptions
  /** It shrinks for good each time that a request is refused as too large. */
  #bulkBytes = BULK_BYTES

  constructor(to: Endpoint, index: string, retry: RetryOptions) {
    this.#to = to
    this.#index = index
    this.#retry = retry
  }

  async *write(hits: readonly JsonObject[]): AsyncGenerator<Outcome> {
    let pending = hits.map(writeOf)
    for (let attempt = 0; pending.length > 0; attempt++) {
      if (attempt > 0) await backOff(attempt - 1, this.#retry)
      const postponed: Write[] = []
      for await (const [write, error] of this.#send(pending)) {
        if (error && shouldRetry(error.status, attempt, this.#retry)) postponed.push(write)
        else yield { id: write.id, error }
      }
      pending = postponed
    }
  }

  /** Sends the writes in order, in as few requests as the other side takes. */
  async *#send(writes: readonly Write[]): AsyncGenerator<[Write, SortliteError | undefined]> {
    for (let sent = 0; sent < writes.length; ) {
      const { batch, bytes } = nextBatch(writes, sent, this.#bulkBytes)
      const errors = await bulk(this.#to, this.#index, batch).catch((error: unknown) => {
        if (!(error instanceof SortliteError) || error.status !== TOO_LARGE) throw error
        // One document cannot be split, so it fails by itself.
        return batch.length === 1 ? [error] : undefined
      })
      if (!errors) {
        this.#bulkBytes = bytes / 2
        continue
      }
      for (const [at, write] of batch.entries()) yield [write, errors[at]]
      sent += batch.length
    }
  }
}

function writeOf({ _id, _routing, _source }: JsonObject): Write {
  const id = readString(_id, '_id')
  if (_source === undefined) throw remoteError(`the document [${id}] has no [_source] to copy`)
  const lines = `${stringifyJson({ index: { _id, routing: _routing } })}\n${stringifyJson(_source)}\n`
  return { id, lines, bytes: Buffer.byteLength(lines) }
}

/** The writes from `start` on that fit in `maxBytes`, and at least one. */
function nextBatch(
  writes: readonly Write[],
  start: number,
  maxBytes: number,
): { batch: Write[]; bytes: number } {
  const batch: Write[] = []
  let bytes = 0
  for (let write = writes[start]; write; write = writes[start + batch.length]) {
    if (batch.length > 0 && bytes + write.bytes > maxBytes) break
    batch.push(write)
    bytes += write.bytes
  }
  return { batch, bytes }
}

/** The error of each write, if it has one. */
async function bulk(
  to: Endpoint,
  index: string,
  writes: readonly Write[],
): Promise<(SortliteError | undefined)[]> {
  const answer = await to('POST', `${indexPath(index)}/_bulk`, writes.map(({ lines }) => lines).join(''))
  const items = readList(answer.items ?? [])
  if (items.length !== writes.length) {
    throw remoteError(`a bulk request of ${writes.length} documents was answered with ${items.length} items`)
  }
  return items.map((item) => {
    const { status, error } = readObject(readObject(item, 'item').index, 'item.index')
    return error ? readError(error, readInteger(status, 'status')) : undefined
  })
}
