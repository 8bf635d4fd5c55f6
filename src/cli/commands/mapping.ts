import type { Command } from 'commander'
import { fieldsByIndex } from '../field-list.js'
import { dataOption, examples } from '../options.js'
import { addTableFlags, type TableFlags, wantsJson } from '../output/formats.js'
import { ask, type StoreFlags, withStore } from '../stores.js'
import { print, printJson } from '../terminal.js'

export function registerMapping(program: Command): void {
  const command = program
    .command('mapping')
    .description("show an index's fields and their types")
    .argument('<index>', 'an index, an alias or a wildcard')
    .addOption(dataOption())
  addTableFlags(command)
    .addHelpText('after', examples('mapping cities', 'mapping cities > mapping.json'))
    .action(run)
}

function run(index: string, flags: StoreFlags & TableFlags): Promise<void> {
  return withStore(flags, 'existing', async (store) => {
    const response = ask(store, 'indices.getMapping', { index })
    if (wantsJson(flags)) return printJson(response)
    const { mappingLines } = await import('../output/mapping-table.js')
    for (const [at, [name, fields]] of [...fieldsByIndex(response)].entries()) {
      const heading = name === index ? [] : [...(at > 0 ? [''] : []), `[${name}]`]
      await print(...heading, ...(fields.length > 0 ? mappingLines(fields) : ['No fields yet']))
    }
  })
}
