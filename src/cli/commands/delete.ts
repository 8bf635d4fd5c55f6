import type { Command } from 'commander'
import { printable } from '../../common/printable.js'
import { CliError } from '../failure.js'
import { dataOption, examples, repeated } from '../options.js'
import { ask, type StoreFlags, withStore } from '../stores.js'
import { counted, print } from '../terminal.js'

export function registerDelete(program: Command): void {
  program
    .command('delete')
    .description('delete an index, or documents in it')
    .argument('<index>', 'its name; a wildcard is refused')
    .addOption(dataOption())
    .option('--id <id>', 'delete only this document; repeat it for more', repeated)
    .addHelpText('after', examples('delete cities --id 2', 'delete cities'))
    .action(run)
}

function run(index: string, flags: StoreFlags & { readonly id?: readonly string[] }): Promise<void> {
  return withStore(flags, 'writable', async (store) => {
    if (!flags.id) {
      ask(store, 'indices.delete', { index })
      return print(`Deleted [${printable(index)}]`)
    }
    const ids = [...new Set(flags.id)]
    const absent = ids.filter((id) => ask(store, 'delete', { index, id }).result !== 'deleted')
    await print(`Deleted ${counted(ids.length - absent.length, 'document')} from [${printable(index)}]`)
    if (absent.length > 0) throw new CliError(`[${index}] has no document [${absent.join('] or [')}]`)
  })
}
