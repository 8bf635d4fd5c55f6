import type { SortliteError } from '../common/errors.js'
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
}

/** Far below the 100 MB that a cluster takes. */
const BULK_CHARACTERS = 5_000_000

/** Indexes hits under their own ids, so that sending one twice does no harm. */
export async function* writeHits(
  to: Endpoint,
  index: string,
  hits: readonly JsonObject[],
  retry: RetryOptions,
): AsyncGenerator<Outcome> {
  for (let pending of batches(hits.map(writeOf))) {
    for (let attempt = 0; pending.length > 0; attempt++) {
      if (attempt > 0) await backOff(attempt - 1, retry)
      const errors = await bulk(to, index, pending)
      const postponed: Write[] = []
      for (const [at, write] of pending.entries()) {
        const error = errors[at]
        if (error && shouldRetry(error.status, attempt, retry)) postponed.push(write)
        else yield { id: write.id, error }
      }
      pending = postponed
    }
  }
}

function writeOf({ _id, _routing, _source }: JsonObject): Write {
  const id = readString(_id, '_id')
  if (_source === undefined) throw remoteError(`the document [${id}] has no [_source] to copy`)
  return { id, lines: `${stringifyJson({ index: { _id, routing: _routing } })}\n${stringifyJson(_source)}\n` }
}

function* batches(writes: readonly Write[]): Generator<Write[]> {
  let batch: Write[] = []
  let size = 0
  for (const write of writes) {
    if (size + write.lines.length > BULK_CHARACTERS) {
      yield batch
      batch = []
      size = 0
    }
    batch.push(write)
    size += write.lines.length
  }
  yield batch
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
