import { setTimeout } from 'node:timers/promises'

export interface RetryOptions {
  /** How often to try again after a 429, 502, 503 or 504. Default: 6. */
  readonly retries?: number
  /** The first wait, in milliseconds; each further one is twice as long. Default: 500. */
  readonly retryDelay?: number
}

const LONGEST_WAIT_MS = 60_000

/** The cluster is busy, or a proxy could not reach it. */
const TEMPORARY = [429, 502, 503, 504]

/** Whether a status says "not now" rather than "no", and attempts are left. `attempt` counts from 0. */
export function shouldRetry(status: number, attempt: number, { retries = 6 }: RetryOptions): boolean {
  return TEMPORARY.includes(status) && attempt < retries
}

/** Waits after a failed attempt, and at least for `askedSeconds`, the server's `Retry-After`. */
export function backOff(
  attempt: number,
  { retryDelay = 500 }: RetryOptions,
  askedSeconds = 0,
): Promise<void> {
  return setTimeout(Math.min(Math.max(retryDelay * 2 ** attempt, askedSeconds * 1000), LONGEST_WAIT_MS))
}
