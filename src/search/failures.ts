import { type Details, isJavaException, SortliteError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'

/** Why one index gave no answer. `index` is `null` where the search has lost track of its indices. */
export interface Failure {
  readonly index: string | null
  readonly error: SortliteError
}

const TIMEOUT_TYPE = 'search_timeout_exception'

/** Runs one index's part of a search. If it fails, the failure is noted and the other indices go on. */
export function attemptIndex<T>(index: string, failures: Failure[], work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    failures.push({ index, error })
    return undefined
  }
}

/** Fails the whole search if no index answered, or if one did not and that is not allowed. */
export function checkFailures(total: number, failures: readonly Failure[], allowsPartial: boolean): void {
  if (failures.length === 0) return
  if (failures.length === total) throw allShardsFailed(failures)
  if (!allowsPartial) throw phaseError('Partial shards failure', failures, undefined)
}

/** Fails the whole search if any of its indices ran out of time. */
export function refuseTimeouts(total: number, timedOut: readonly string[]): void {
  checkFailures(total, timedOut.map(timeoutFailure), false)
}

export function timeoutFailure(index: string): Failure {
  return { index, error: new SortliteError(TIMEOUT_TYPE, 'Time exceeded', { status: 504 }) }
}

/** Whether a search failed because it ran out of time. */
export function isTimeout(error: unknown): boolean {
  return error instanceof SortliteError && error.rootCauses().some(({ type }) => type === TIMEOUT_TYPE)
}

export function allShardsFailed(failures: readonly Failure[]): SortliteError {
  const first = failures[0]?.error
  const root = first?.rootCauses()[0]
  // Elasticsearch shows the root cause once more, unless it is the failure itself; Java's own comes wrapped.
  if (root && isJavaException(root)) {
    return phaseError(
      'all shards failed',
      failures,
      new SortliteError(root.type, root.reason, { cause: root }),
    )
  }
  return phaseError('all shards failed', failures, root === first ? undefined : root)
}

function phaseError(
  reason: string,
  failures: readonly Failure[],
  cause: SortliteError | undefined,
): SortliteError {
  const errors = failures.map(({ error }) => error)
  return new SortliteError('search_phase_execution_exception', reason, {
    status: (errors.find(({ status }) => status >= 500) ?? errors[0])?.status,
    cause,
    details: { phase: 'query', grouped: true, failed_shards: failures.map(failureJson) },
    rootCauses: errors.flatMap((error) => error.rootCauses()),
  })
}

/** Every index answered, but the answers do not go together. */
export function mergeError(cause: SortliteError): SortliteError {
  const details = { phase: 'fetch', grouped: true, failed_shards: [] }
  return new SortliteError('search_phase_execution_exception', '', { cause, details, rootCauses: [] })
}

/** A response's `_shards`. */
export function shardsJson(total: number, failures: readonly Failure[]): JsonObject {
  const failed = failures.length
  const shards: JsonObject = { total, successful: total - failed, skipped: 0, failed }
  if (failed > 0) shards.failures = failures.map(failureJson)
  return shards
}

function failureJson({ index, error }: Failure): Details {
  const reason = error.toJSON()
  return index === null ? { shard: -1, index, reason } : { shard: 0, index, node: 'sortlite', reason }
}
