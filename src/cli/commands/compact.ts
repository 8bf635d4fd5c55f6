import type { Command } from 'commander'
import { printable } from '../../common/printable.js'
import { dataOption, examples } from '../options.js'
import { type StoreFlags, withStore } from '../stores.js'
import { print, sizeText } from '../terminal.js'

export function registerCompact(program: Command): void {
  program
    .command('compact')
    .description('give back the space of deleted and rewritten documents')
    .argument('[index]', 'only these: names or wildcards, with commas')
    .addOption(dataOption())
    .addHelpText('after', examples('compact cities'))
    .action(run)
}

function run(index: string | undefined, flags: StoreFlags): Promise<void> {
  return withStore(flags, 'writable', (store) => {
    const lines = store
      .compact({ index })
      .indices.map(
        (each) =>
          `[${printable(each.index)}] ${sizeText(each.bytes_before)} -> ${sizeText(each.bytes_after)}`,
      )
    return print(...(lines.length > 0 ? lines : ['No indices']))
  })
}
