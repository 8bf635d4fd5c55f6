import { resetBudget } from './budget.js'

/** Random numbers and the time. The search supplies them, so two runs on one document give the same result. */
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
