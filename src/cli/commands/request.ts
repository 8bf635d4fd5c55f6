import type { Command } from 'commander'
import { readTextArgument } from '../arguments.js'
import { dataOption, examples, idSortOption, strictOption } from '../options.js'
import { type StoreFlags, withStore } from '../stores.js'

export function registerRequest(program: Command): void {
  program
    .command('request')
    .description("send one request of Elasticsearch's REST API to the store")
    .argument('<method>', 'GET, POST, PUT, DELETE or HEAD')
    .argument('<path>', 'with any query')
    .argument('[body]', 'JSON, @file, or - for standard input')
    .addOption(dataOption())
    .addOption(strictOption())
    .addOption(idSortOption())
    .addHelpText(
      'after',
      examples("request GET '/_cat/indices?v'", `request POST /cities/_search '{"sort": "name", "size": 1}'`),
    )
    .action(run)
}

async function run(
  method: string,
  path: string,
  argument: string | undefined,
  flags: StoreFlags,
): Promise<void> {
  const { plainBody } = await import('../console-notation.js')
  const { createsStore, send } = await import('../send.js')
  const url = path.replace(/^\/?/, '/')
  const body = argument === undefined ? undefined : plainBody(await readTextArgument(argument), url)
  const request = { method: method.toUpperCase(), url, body }
  await withStore(flags, createsStore(request) ? 'create' : 'existing', async (store) => {
    if (!(await send(store, request))) process.exitCode = 1
  })
}
