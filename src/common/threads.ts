// Starts worker threads. Every thread runs the same program, `src/thread.ts`, and is told which role to play.
import { createRequire } from 'node:module'
import { Worker, workerData } from 'node:worker_threads'

export type ThreadRole = 'store' | 'writer'

/** What a thread finds in `workerData`. */
export interface ThreadStart {
  readonly role: ThreadRole
  readonly data: unknown
  /** Kept so that the thread can start another. */
  readonly sortliteProgram: Program
}

/** A file of the package or, where an application has bundled the package, the program's text. */
type Program = { readonly file: string } | { readonly text: string; readonly requireFrom: string }

/** Runs `text` with a `require` that looks for better-sqlite3 beside the bundle, not in the working directory. */
const RUN_TEXT = `
  const { text, requireFrom } = require('node:worker_threads').workerData.sortliteProgram
  const run = require('node:vm').compileFunction(text, ['require', 'module', '__filename'], { filename: 'sortlite-thread' })
  run(require('node:module').createRequire(requireFrom), {}, requireFrom)`

/** `data` is copied to the thread, as `postMessage` would. */
export async function startThread(role: ThreadRole, data: unknown): Promise<Worker> {
  const program = await findProgram()
  const start: ThreadStart = { role, data, sortliteProgram: program }
  // The flags of the process are not passed on: `--input-type` and loaders of TypeScript would break the thread.
  const options = { workerData: start, execArgv: [] }
  return 'file' in program
    ? new Worker(program.file, options)
    : new Worker(RUN_TEXT, { ...options, eval: true })
}

async function findProgram(): Promise<Program> {
  const inherited = (workerData as Partial<ThreadStart> | null | undefined)?.sortliteProgram
  if (inherited) return inherited
  const here = typeof __filename === 'string' ? __filename : import.meta.url
  try {
    // Both names are `imports` of package.json. This one is found only while the package is a folder of its own.
    return { file: createRequire(here).resolve('#sortlite-thread') }
  } catch {
    // A bundler follows this import, so the text is inside the bundle.
    return { text: (await import('#sortlite-thread-text')).default, requireFrom: here }
  }
}
