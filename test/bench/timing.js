import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]

export async function timed(work) {
  const start = performance.now()
  const pending = work()
  const result = pending instanceof Promise ? await pending : pending
  return { ms: performance.now() - start, result }
}

/** Repeats `work` for `ms`, and gives its median time and its result. `Driver.java` does the same. */
export async function measure(work, ms, untimedBefore) {
  const runs = []
  let result
  for (const end = performance.now() + ms; runs.length === 0 || performance.now() < end; ) {
    untimedBefore?.()
    const run = await timed(work)
    runs.push(run.ms)
    result = run.result
  }
  return { ms: median(runs), result }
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

function start(command, args) {
  const started = performance.now()
  const child = spawn(command, args, { env })
  let errors = ''
  child.stderr.on('data', (chunk) => (errors += chunk))
  let megabytes = 0
  const watch = setInterval(() => (megabytes = Math.max(megabytes, privateMegabytes(child.pid))), 50)
  const ended = once(child, 'close')
    .finally(() => clearInterval(watch))
    .then(([code]) => {
      if (code !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${errors}`)
      return { ms: performance.now() - started, megabytes }
    })
  return { child, ended }
}

/** Runs a whole process, and gives its time and its peak memory. */
export function runProcess(command, args) {
  const { child, ended } = start(command, args)
  child.stdout.resume()
  return ended
}

/** Starts a process that answers each line of JSON with a line of JSON. */
export function converse(command, args) {
  const { child, ended } = start(command, args)
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
  return {
    async ask(question) {
      child.stdin.write(`${JSON.stringify(question)}\n`)
      const { value, done } = await lines.next()
      return done ? ended : JSON.parse(value)
    },
    close() {
      child.stdin.end()
      return ended
    },
  }
}

export function megabytesIn(folder) {
  return readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size / 1e6, 0)
}
