import { resetBudget } from './budget.js'

/** Chance and the clock. They come from the search, so a script that runs twice on a document agrees with itself. */
interface Host {
  random(): number
  /** Epoch milliseconds. */
  readonly now: number
}

const running: { host: Host } = { host: { random: Math.random, now: 0 } }

export function startRun(host: Host): void {
  running.host = host
  resetBudget()
}

export const currentHost = (): Host => running.host
