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
