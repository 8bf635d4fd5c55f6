import { Command } from 'commander'
import { SortliteError } from '../common/errors.js'
import { printable } from '../common/printable.js'
import { registerImport } from './commands/import.js'
import { registerPull } from './commands/pull.js'
import { registerPush } from './commands/push.js'
import { registerServe } from './commands/serve.js'

/** Runs the CLI on a whole `process.argv`. */
export async function main(argv: readonly string[]): Promise<void> {
  const program = new Command('sortlite').description("Elasticsearch's search and sort, in SQLite files")
  for (const register of [registerImport, registerServe, registerPush, registerPull]) register(program)
  try {
    await program.parseAsync(argv)
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    process.stderr.write(`error: ${printable(error.message)}\n`)
    process.exitCode = 1
  }
}
