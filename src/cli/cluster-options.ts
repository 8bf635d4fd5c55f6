import { type Command, Option } from 'commander'
import type { Cluster } from '../remote/cluster.js'
import { wholeNumber } from './options.js'

export type ClusterFlags = Pick<Cluster, 'apiKey' | 'user' | 'retries'>

/** How to reach a cluster. The variables keep a secret out of the shell's history and the list of processes. */
export function addClusterOptions(command: Command): Command {
  return command
    .addOption(new Option('--api-key <key>', "the cluster's API key, encoded").env('SORTLITE_REMOTE_API_KEY'))
    .addOption(new Option('--user <name:password>', 'basic authentication').env('SORTLITE_REMOTE_USER'))
    .option(
      '--retries <n>',
      'how often to try again after a 429, 502, 503 or 504 (default: 6)',
      wholeNumber(0),
    )
}

export function clusterAt(url: string, { apiKey, user, retries }: ClusterFlags): Cluster {
  // A variable that is set but empty gives no credentials.
  return { url, apiKey: apiKey || undefined, user: user || undefined, retries }
}
