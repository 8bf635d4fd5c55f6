// What `push` and `pull` share.
import type { Command } from 'commander'
import { SortliteError } from '../common/errors.js'
import { printable } from '../common/printable.js'
import type { CopyOptions, CopySummary } from '../remote/copy-index.js'
import { addClusterOptions, type ClusterFlags } from './cluster-options.js'
import { CliError, errorLines } from './failure.js'
import { dataOption, wholeNumber } from './options.js'
import { addQueryFlag, type QueryFlags, queryOf } from './query-flag.js'
import type { StoreFlags } from './stores.js'
import { counted, print, remark } from './terminal.js'

export interface CopyFlags
  extends StoreFlags,
    ClusterFlags,
    QueryFlags,
    Pick<CopyOptions, 'as' | 'append' | 'limit' | 'batchSize'> {}

export function addCopyOptions(command: Command): Command {
  command
    .addOption(dataOption())
    .option('--as <index>', 'give the copy another name')
    .option('--append', 'copy only documents, into an index that exists')
  addQueryFlag(command)
    .option('--limit <n>', 'copy at most this many documents', wholeNumber(0))
    .option('--batch-size <n>', 'documents in one request (default: 1000)', wholeNumber(1, 10_000))
  return addClusterOptions(command)
}

/** Runs a copy and says what it stored and what it did not. */
export async function reportCopy(
  index: string,
  flags: CopyFlags,
  copy: (options: CopyOptions) => Promise<CopySummary>,
): Promise<void> {
  const { as = index, append, limit, batchSize } = flags
  const { copied, failed, failure } = await copy({
    index,
    as,
    append,
    limit,
    batchSize,
    query: queryOf(flags),
    onFailure: (id, error) => remark(`document [${id}]: ${error.message}`),
    onNote: (text) => remark(`note: ${text}`),
  }).catch(suggestFlags)

  const refused = failed > 0 ? `; ${failed} failed` : ''
  await print(`Copied ${counted(copied, 'document')} to [${printable(as)}]${refused}`)
  if (failure) throw failure
  if (failed > 0) process.exitCode = 1
}

function suggestFlags(error: unknown): never {
  if (!(error instanceof SortliteError)) throw error
  // A missing index may be the cluster's, so this also keeps the store's names from being offered for it.
  const isTaken = error.type === 'resource_already_exists_exception'
  throw new CliError(
    errorLines(error),
    isTaken ? 'add to it with --append, or name the copy with --as' : undefined,
  )
}
