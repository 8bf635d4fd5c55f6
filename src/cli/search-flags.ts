// What `search` and `explain` share: from flags to the parameters of a search.
import type { Command } from 'commander'
import type { JsonObject } from '../common/json.js'
import { readList } from '../common/read.js'
import { parseListArgument, parseObjectArgument, readTextArgument } from './arguments.js'
import { CliError } from './failure.js'
import { warnOfQueriedFields } from './field-warnings.js'
import { wholeNumber } from './options.js'
import { addQueryFlag, type QueryFlags, queriedFields, queryOf } from './query-flag.js'
import type { Searcher } from './searcher.js'
import { addSortFlags, sortKey, type WrittenKey } from './sort-flags.js'
import type { StoreFlags } from './stores.js'

export interface SearchFlags extends StoreFlags, QueryFlags {
  readonly body?: string
  readonly size?: number
  readonly from?: number
  readonly after?: string
  readonly before?: string
  readonly cursor?: string | true
}

/** Returns the reader of the sort keys, for `searchParams`. */
export function addSearchFlags(command: Command): () => WrittenKey[] {
  command
    .argument('<index>', 'an index, an alias, a wildcard, or a list of them with commas')
    .optionsGroup('What to find:')
  addQueryFlag(command).option('--body <json|@file|->', 'a search body, which the flags add to')
  const keys = addSortFlags(command)
  command
    .optionsGroup('Paging:')
    .option('-n, --size <n>', 'how many hits (default: 10)', wholeNumber(0))
    .option('--from <n>', 'how many to skip', wholeNumber(0))
    .option('--after <values>', 'the hits after these sort values: a,b or a JSON array')
    .option('--before <values>', 'the hits just before them')
    .option('--cursor [token]', 'page by cursor; without a token, from the start')
  return keys
}

export async function searchParams(
  flags: SearchFlags,
  keys: readonly WrittenKey[],
  searcher: Searcher,
): Promise<JsonObject> {
  const { size, from, after, before, cursor } = flags
  const body =
    flags.body === undefined ? {} : parseObjectArgument(await readTextArgument(flags.body), '--body')
  if (body.index !== undefined) throw new CliError('--body may not name an [index]; the argument does')
  if (flags.query) warnOfQueriedFields(queriedFields(flags), await searcher.fields())
  const sort = readList(body.sort ?? []).slice()
  for (const key of keys) sort.push(await sortKey(key, () => searcher.fields()))

  const params: JsonObject = { ...body }
  const given: JsonObject = {
    query: queryOf(flags, body.query),
    sort: keys.length > 0 ? sort : undefined,
    search_after: after === undefined ? undefined : parseListArgument(after, '--after'),
    search_before: before === undefined ? undefined : parseListArgument(before, '--before'),
    size,
    from,
    cursor,
  }
  for (const [name, value] of Object.entries(given)) if (value !== undefined) params[name] = value
  return params
}
