import type { Command } from 'commander'
import { clusterAt } from '../cluster-options.js'
import { addCopyOptions, type CopyFlags, reportCopy } from '../copy.js'
import { examples } from '../options.js'
import { withStore } from '../stores.js'

export function registerPull(program: Command): void {
  addCopyOptions(program.command('pull'))
    .description("copy an index's settings, mapping and documents from a cluster")
    .argument('<url>', "the cluster's base URL")
    .argument('<index>', 'the index in the cluster')
    .addHelpText('after', examples('pull http://localhost:9200 shop -q brand:acme --limit 500'))
    .action(run)
}

async function run(url: string, index: string, flags: CopyFlags): Promise<void> {
  const { pull } = await import('../../remote/copy-index.js')
  await withStore(flags, 'create', (store) =>
    reportCopy(index, flags, (options) => pull(store, clusterAt(url, flags), options)),
  )
}
