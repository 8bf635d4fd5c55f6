import type { Command } from 'commander'
import { CliError } from '../failure.js'
import { dataOption, examples } from '../options.js'
import { ask, type StoreFlags, withStore } from '../stores.js'
import { printJson } from '../terminal.js'

export function registerGet(program: Command): void {
  program
    .command('get')
    .description('print a document')
    .argument('<index>', 'the index')
    .argument('<id>', "the document's id")
    .addOption(dataOption())
    .option('--source', 'print only its source')
    .addHelpText('after', examples('get cities 1 --source'))
    .action(run)
}

function run(index: string, id: string, flags: StoreFlags & { readonly source?: boolean }): Promise<void> {
  return withStore(flags, 'existing', (store) => {
    const response = ask(store, 'get', { index, id })
    if (!response.found) throw new CliError(`[${index}] has no document [${id}]`)
    return printJson(flags.source ? (response._source ?? {}) : response)
  })
}
