import type { Command } from 'commander'
import { readTextFile } from '../arguments.js'
import { CliError } from '../failure.js'
import { dataOption, examples, idSortOption, strictOption } from '../options.js'
import { type StoreFlags, withStore } from '../stores.js'
import { counted, remark, warn } from '../terminal.js'

interface Flags extends StoreFlags {
  readonly temporary?: boolean
  readonly bail?: boolean
}

export function registerRun(program: Command): void {
  program
    .command('run')
    .description("replay requests in the notation of Elasticsearch's documentation")
    .argument('<file>', 'requests such as PUT /index, each with its body; - for standard input')
    .addOption(dataOption())
    .option('--temporary', 'use an empty store that is thrown away afterwards')
    .option('--bail', 'stop at the first request that fails')
    .addOption(strictOption())
    .addOption(idSortOption())
    .addHelpText('after', examples('run example.txt --temporary'))
    .action(run)
}

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  if (flags.temporary && command.getOptionValueSource('data') === 'cli')
    throw new CliError('--data has no use with --temporary')
  const { parseConsole } = await import('../console-notation.js')
  const { createsStore, send } = await import('../send.js')
  const { requests, skipped } = parseConsole(await readTextFile(file))
  for (const { line, text } of skipped) warn(`line ${line}: skipped text that is no request: ${text}`)
  if (requests.length === 0)
    throw new CliError(`there is no request in ${file}`, 'one starts like this: GET /index/_search')

  const where = flags.temporary ? { ...flags, data: undefined } : flags
  await withStore(where, requests.some(createsStore) ? 'create' : 'existing', async (store) => {
    const failed: number[] = []
    for (const request of requests) {
      remark(`# ${request.method} ${request.url}`)
      if (await send(store, request)) continue
      if (flags.bail) throw new CliError(`stopped at the request on line ${request.line}`)
      failed.push(request.line)
    }
    if (failed.length === 0) return
    throw new CliError(
      `${failed.length} of ${counted(requests.length, 'request')} failed, first on line ${failed[0]}`,
    )
  })
}
