import { spawn } from 'node:child_process'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'

/** `Driver.java` has the same figures. */
const WARM_MS = 1000
const MEASURE_MS = 500
const LEAST_RUNS = 5

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]

export async function timed(work) {
  const start = performance.now()
  const pending = work()
  const result = pending instanceof Promise ? await pending : pending
  return { ms: performance.now() - start, result }
}

/** The median time of `work` once it is warm, and its result. */
export async function measure(work, warmMs = WARM_MS) {
  const repeat = async (ms, least) => {
    const times = []
    for (const end = performance.now() + ms; performance.now() < end || times.length < least; ) {
      times.push((await timed(work)).ms)
    }
    return times
  }
  await repeat(warmMs, 1)
  return { ms: median(await repeat(MEASURE_MS, LEAST_RUNS)), result: await work() }
}

/** Memory without mapped files, in MB. Only Linux tells it apart. */
function privateMegabytes(pid) {
  try {
    return Number(/RssAnon:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1000
  } catch {
    return 0
  }
}

// Extra certificates take Node longer to load than a search takes, and would flatter the start-up ratio.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env

/** Runs a whole process: its time, its peak memory and what it printed. */
export function runProcess(command, args) {
  return new Promise((resolve, reject) => {
    const start = performance.now()
    const child = spawn(command, args, { env, stdio: ['ignore', 'pipe', 'pipe'] })
    const printed = { stdout: '', stderr: '' }
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => (printed[stream] += chunk))
    let megabytes = 0
    const watch = setInterval(() => (megabytes = Math.max(megabytes, privateMegabytes(child.pid))), 50)
    child.on('error', reject).on('close', (code) => {
      clearInterval(watch)
      if (code === 0) resolve({ ms: performance.now() - start, megabytes, output: printed.stdout })
      else reject(new Error(`${command} ${args.join(' ')} failed:\n${printed.stderr}`))
    })
  })
}

export function megabytesIn(folder) {
  return readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size / 1e6, 0)
}
