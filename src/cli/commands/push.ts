import type { Command } from 'commander'
import { open } from '../../index.js'
import { clusterAt } from '../cluster-options.js'
import { addCopyOptions, type CopyFlags, reportCopy } from '../copy.js'

export function registerPush(program: Command): void {
  addCopyOptions(program.command('push'))
    .description("copy an index's settings, mapping and documents to a cluster")
    .argument('<index>', 'the index in the store')
    .argument('<url>', "the cluster's base URL")
    .addHelpText('after', '\nExample:\n  sortlite push shop http://localhost:9200 --as shop-v2')
    .action(run)
}

async function run(index: string, url: string, flags: CopyFlags): Promise<void> {
  const { push } = await import('../../remote/copy-index.js')
  const store = open(flags.data, { readonly: true })
  try {
    await reportCopy(index, flags, (options) => push(store, clusterAt(url, flags), options))
  } finally {
    store.close()
  }
}
