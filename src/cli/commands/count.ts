import type { Command } from 'commander'
import { hintAtNoHits } from '../no-hits.js'
import { dataOption, examples } from '../options.js'
import { addQueryFlag } from '../query-flag.js'
import { INDEX_HELP, type SearchFlags, searchParams } from '../search-flags.js'
import { StoreSearcher } from '../searcher.js'
import { ask, withStore } from '../stores.js'
import { print } from '../terminal.js'
import { warnOfMissingHits } from './search.js'

export function registerCount(program: Command): void {
  const command = program
    .command('count')
    .description('print how many documents match')
    .argument('<index>', INDEX_HELP)
  addQueryFlag(command)
    .addOption(dataOption())
    .addHelpText('after', examples('count cities', `count cities -q 'population:>100000'`))
    .action((index: string, flags: SearchFlags) =>
      withStore(flags, 'existing', (store) => {
        const searcher = new StoreSearcher(store, index)
        return searcher.withHints(async () => {
          const { query } = await searchParams(flags, [], searcher)
          const response = ask(store, 'count', { index, query })
          await print(String(response.count))
          await warnOfMissingHits(searcher, response)
          if (response.count === 0) await hintAtNoHits(flags, searcher)
        })
      }),
    )
}
