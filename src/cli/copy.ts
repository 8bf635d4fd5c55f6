// What `push` and `pull` share.
import type { Command } from 'commander'
import { SortliteError } from '../common/errors.js'
import { parseJson } from '../common/json-parser.js'
import { printable } from '../common/printable.js'
import type { CopyOptions, CopySummary } from '../remote/copy-index.js'
import { addClusterOptions, type ClusterFlags } from './cluster-options.js'
import { dataOption, wholeNumber } from './options.js'

export interface CopyFlags extends ClusterFlags, Pick<CopyOptions, 'as' | 'append' | 'limit' | 'batchSize'> {
  readonly data: string
  readonly query?: string
}

export function addCopyOptions(command: Command): Command {
  command
    .addOption(dataOption())
    .option('--as <index>', 'give the copy another name')
    .option('--append', 'copy only documents, into an index that exists')
    .option('--query <json>', 'copy only the documents that match this query')
    .option('--limit <n>', 'copy at most this many documents', wholeNumber(0))
    .option('--batch-size <n>', 'documents in one request (default: 1000)', wholeNumber(1, 10_000))
  return addClusterOptions(command)
}

/** Runs a copy and says what it stored and what it did not. */
export async function reportCopy(
  index: string,
  { as = index, append, query, limit, batchSize }: CopyFlags,
  copy: (options: CopyOptions) => Promise<CopySummary>,
): Promise<void> {
  const { copied, failed, failure } = await copy({
    index,
    as,
    append,
    limit,
    batchSize,
    query: query === undefined ? undefined : parseJson(query),
    onFailure: (id, error) => process.stderr.write(`${printable(`document [${id}]: ${error.message}`)}\n`),
  }).catch(suggestFlags)

  const refused = failed > 0 ? `; ${failed} failed` : ''
  process.stdout.write(
    `Copied ${copied} ${copied === 1 ? 'document' : 'documents'} to [${printable(as)}]${refused}\n`,
  )
  if (failure) throw failure
  if (failed > 0) process.exitCode = 1
}

function suggestFlags(error: unknown): never {
  if (!(error instanceof SortliteError) || error.type !== 'resource_already_exists_exception') throw error
  throw new SortliteError(error.type, `${error.reason}; add to it with --append, or name the copy with --as`)
}
