// A search runs synchronously, so nothing can interrupt it from outside. Long loops ask instead.

/** Throws if the work that is running must stop. */
export type DeadlineCheck = () => void

let checks: readonly DeadlineCheck[] = []

/** Runs `work` under one more check, such as a search's `timeout` or a worker's abort flag. */
export function withDeadline<T>(check: DeadlineCheck, work: () => T): T {
  const outer = checks
  checks = [...outer, check]
  try {
    return work()
  } finally {
    checks = outer
  }
}

/** Call this about once a millisecond from any loop whose length the request or the data decides. */
export function checkDeadline(): void {
  for (const check of checks) check()
}

const STEPS_PER_CHECK = 256

/** For a loop of short steps, which are counted from 0. A short loop never asks. */
export function checkDeadlineAt(step: number): void {
  if (step % STEPS_PER_CHECK === STEPS_PER_CHECK - 1) checkDeadline()
}

/** Whether anything may stop the running work. If not, a statement need not pay for asking. */
export function hasDeadline(): boolean {
  return checks.length > 0
}

/** What `runUntil` returns in place of a result. */
export const TIMED_OUT = Symbol('timed out')

/** Runs `work`, and abandons it at its first check after `deadline`, which is a time of `performance.now()`. */
export function runUntil<T>(deadline: number, work: () => T): T | typeof TIMED_OUT {
  if (deadline === Number.POSITIVE_INFINITY) return work()
  // This is no `SortliteError`, so neither `lenient` nor `ignore_failure` nor a script's `catch` swallows it.
  let stop: Error | undefined
  const check = (): void => {
    if (performance.now() <= deadline) return
    stop ??= new Error('the deadline has passed')
    throw stop
  }
  try {
    return withDeadline(check, work)
  } catch (error) {
    if (stop && error === stop) return TIMED_OUT
    throw error
  }
}
