import type { Command } from 'commander'
import type { IndexCheck } from '../../api/types/maintenance.js'
import { printable } from '../../common/printable.js'
import { CliError } from '../failure.js'
import { dataOption, examples } from '../options.js'
import { type StoreFlags, withStore } from '../stores.js'
import { print } from '../terminal.js'

export function registerCheck(program: Command): void {
  program
    .command('check')
    .description("verify a store's files, and its values against their sources")
    .argument('[index]', 'only these: names or wildcards, with commas')
    .addOption(dataOption())
    .option('--rebuild', 'index the documents of a faulty index again from their _source')
    .addHelpText('after', examples('check', 'check cities --rebuild'))
    .action(run)
}

function run(index: string | undefined, flags: StoreFlags & { readonly rebuild?: boolean }): Promise<void> {
  return withStore(flags, flags.rebuild ? 'writable' : 'existing', async (store) => {
    const { ok, indices, catalog } = store.check({ index, repair: flags.rebuild })
    const lines = [...catalog.map((problem) => `The catalog: ${problem}`), ...indices.flatMap(indexLines)]
    await print(...(lines.length > 0 ? lines.map(printable) : ['No indices']))
    if (ok) return
    const isMendable = !flags.rebuild && indices.some(({ problems }) => problems.length > 0)
    const hint = isMendable
      ? '--rebuild mends whatever can be made again from the sources'
      : 'restore the damaged files from a copy'
    throw new CliError('the store is damaged', hint)
  })
}

function indexLines({ index, problems, repaired }: IndexCheck): string[] {
  const state =
    problems.length > 0 ? 'is damaged:' : repaired.length > 0 ? 'was rebuilt, which mended:' : 'is sound'
  return [`[${index}] ${state}`, ...[...problems, ...repaired].map((problem) => `  ${problem}`)]
}
