import { SortliteError } from '../common/errors.js'
import { CliError, errorLines } from './failure.js'
import { createProgram } from './program.js'
import { ClosedPipe, report } from './terminal.js'

/** Runs the CLI on a whole `process.argv`. */
export async function main(argv: readonly string[]): Promise<void> {
  // `print` hears of a failed write itself, and there is nowhere to report one to standard error.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})
  try {
    await createProgram().parseAsync(argv)
  } catch (error) {
    if (error instanceof ClosedPipe) return
    if (!(error instanceof CliError || error instanceof SortliteError)) throw error
    report('error', error instanceof CliError ? error : new CliError(errorLines(error)))
    process.exitCode = 1
  }
}
