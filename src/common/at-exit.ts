// One listener serves all, and it is on the process only while something waits for the exit.
const waiting = new Set<() => void>()

function runAll(): void {
  for (const close of waiting) close()
}

/** Calls `close` when the process exits, unless the returned function is called first. */
export function closeAtExit(close: () => void): () => void {
  if (waiting.size === 0) process.on('exit', runAll)
  waiting.add(close)
  return () => {
    waiting.delete(close)
    if (waiting.size === 0) process.off('exit', runAll)
  }
}
