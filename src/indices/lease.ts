// Looking at the catalog and at a file's mark takes longer than a quick search, and they seldom change. So a look
// is trusted for a moment, and whoever changes either waits for that long before going on. A call that starts after
// the change has returned thus never relies on a look from before it.

const LEASE_SECONDS = 0.0005

// A user's tests may fake the other clocks, or replace this one later.
const { uptime } = process

/** When a look that is about to be taken stops being trusted. */
export function startLease(): number {
  return uptime() + LEASE_SECONDS
}

export function isLeased(until: number | undefined): boolean {
  return until !== undefined && uptime() < until
}

/** Call it after a change. It spins, because the wait is short and some threads may not sleep. */
export function outwaitLeases(): void {
  const until = startLease()
  while (isLeased(until));
}
