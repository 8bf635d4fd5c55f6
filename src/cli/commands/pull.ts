import type { Command } from 'commander'
import { open } from '../../index.js'
import { clusterAt } from '../cluster-options.js'
import { addCopyOptions, type CopyFlags, reportCopy } from '../copy.js'

export function registerPull(program: Command): void {
  addCopyOptions(program.command('pull'))
    .description("copy an index's settings, mapping and documents from a cluster")
    .argument('<url>', "the cluster's base URL")
    .argument('<index>', 'the index in the cluster')
    .addHelpText(
      'after',
      `\nExample:\n  sortlite pull http://localhost:9200 shop --query '{"term": {"brand": "acme"}}' --limit 500`,
    )
    .action(run)
}

async function run(url: string, index: string, flags: CopyFlags): Promise<void> {
  const { pull } = await import('../../remote/copy-index.js')
  const store = open(flags.data)
  try {
    await reportCopy(index, flags, (options) => pull(store, clusterAt(url, flags), options))
  } finally {
    store.close()
  }
}
