import type { Command } from 'commander'
import { readCreateBody } from '../arguments.js'
import { dataOption, examples, mappingOption } from '../options.js'
import { ask, type StoreFlags, withStore } from '../stores.js'
import { print } from '../terminal.js'

export function registerCreate(program: Command): void {
  program
    .command('create')
    .description('create an empty index')
    .argument('<index>', 'its name')
    .addOption(dataOption())
    .addOption(mappingOption())
    .addHelpText('after', examples(`create shop --mapping '{"properties": {"price": {"type": "long"}}}'`))
    .action(run)
}

async function run(index: string, flags: StoreFlags & { readonly mapping?: string }): Promise<void> {
  const body = flags.mapping === undefined ? {} : await readCreateBody(flags.mapping)
  await withStore(flags, 'create', (store) => {
    ask(store, 'indices.create', { ...body, index })
    return print(`Created [${index}]`)
  })
}
