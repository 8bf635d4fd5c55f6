import type { Command } from 'commander'
import { fieldsByIndex } from '../field-list.js'
import { dataOption, examples } from '../options.js'
import {
  addFormatFlags,
  BY_TERMINAL,
  chosenFormat,
  type FormatFlags,
  formatByTerminal,
  TABLE_OR_JSON,
} from '../output/formats.js'
import { ask, type StoreFlags, withStore } from '../stores.js'
import { print, printJson } from '../terminal.js'

type Flags = StoreFlags & FormatFlags<'table' | 'json'>

export function registerMapping(program: Command): void {
  const command = program
    .command('mapping')
    .description("show an index's fields and their types")
    .argument('<index>', 'an index, an alias or a wildcard')
    .addOption(dataOption())
  addFormatFlags(command, TABLE_OR_JSON, BY_TERMINAL)
    .addHelpText('after', examples('mapping cities', 'mapping cities > mapping.json'))
    .action(run)
}

function run(index: string, flags: Flags): Promise<void> {
  return withStore(flags, 'existing', async (store) => {
    const response = ask(store, 'indices.getMapping', { index })
    if ((chosenFormat(flags, TABLE_OR_JSON) ?? formatByTerminal()) === 'json') return printJson(response)
    const { mappingLines } = await import('../output/mapping-table.js')
    for (const [at, [name, fields]] of [...fieldsByIndex(response)].entries()) {
      const heading = name === index ? [] : [...(at > 0 ? [''] : []), `[${name}]`]
      await print(...heading, ...(fields.length > 0 ? mappingLines(fields) : ['No fields yet']))
    }
  })
}
