import type { Command } from 'commander'
import { clusterAt } from '../cluster-options.js'
import { addCopyOptions, type CopyFlags, reportCopy } from '../copy.js'
import { examples } from '../options.js'
import { withStore } from '../stores.js'

export function registerPush(program: Command): void {
  addCopyOptions(program.command('push'))
    .description("copy an index's settings, mapping and documents to a cluster")
    .argument('<index>', 'the index in the store')
    .argument('<url>', "the cluster's base URL")
    .addHelpText('after', examples('push shop http://localhost:9200 --as shop-v2'))
    .action(run)
}

async function run(index: string, url: string, flags: CopyFlags): Promise<void> {
  const { push } = await import('../../remote/copy-index.js')
  await withStore(flags, 'existing', (store) =>
    reportCopy(index, flags, (options) => push(store, clusterAt(url, flags), options)),
  )
}
