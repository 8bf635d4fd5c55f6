// What the commands that search share: from flags to the parameters of a search.
import { type Command, Option } from 'commander'
import type { JsonObject } from '../common/json.js'
import { readList } from '../common/read.js'
import { parseListArgument, parseObjectArgument, readTextArgument } from './arguments.js'
import { CliError } from './failure.js'
import type { FieldsOf } from './field-list.js'
import { warnOfQueriedFields } from './field-warnings.js'
import { wholeNumber } from './options.js'
import { addQueryFlag, type QueryFlags, queriedFields, queryOf, withFieldNames } from './query-flag.js'
import { addSortFlags, sortKey, type WrittenKey } from './sort-flags.js'
import type { StoreFlags } from './stores.js'
import { type WholeSortFlags, withWholeSortFlags } from './whole-sort.js'

export interface SearchFlags extends StoreFlags, QueryFlags, WholeSortFlags {
  readonly body?: string
  readonly size?: number
  readonly limit?: number
  readonly from?: number
  readonly after?: string
  readonly before?: string
  readonly cursor?: string | true
}

export const INDEX_HELP = 'an index, an alias, a wildcard, or a list of them with commas'

/** Adds the flags of the query and the sort. Returns the reader of the sort keys, for `searchParams`. */
export function addQueryAndSortFlags(command: Command): () => WrittenKey[] {
  addQueryFlag(command.optionsGroup('What to find:')).option(
    '--body <json|@file|->',
    'a search body, which the flags add to',
  )
  return addSortFlags(command)
}

export function limitOption(help: string): Option {
  return new Option('--limit <n>', help).argParser(wholeNumber(0, Number.MAX_SAFE_INTEGER)).conflicts('size')
}

/** As `addQueryAndSortFlags`, with an index and the flags of paging. */
export function addSearchFlags(command: Command): () => WrittenKey[] {
  const keys = addQueryAndSortFlags(command.argument('<index>', INDEX_HELP))
  command
    .optionsGroup('Paging:')
    .option('-n, --size <n>', 'how many hits (default: 10)', wholeNumber(0))
    .addOption(limitOption('as --size, and also beyond the 10,000 hits of one page'))
    .option('--from <n>', 'how many to skip', wholeNumber(0))
    .option('--after <values>', 'the hits after these sort values: a,b or a JSON array')
    .option('--before <values>', 'the hits just before them')
    .option('--cursor [token]', 'page by cursor; without a token, from the start')
  return keys
}

/** The parameters of the search, with a warning for each field in a `-q` that can find nothing. */
export async function searchParams(
  flags: SearchFlags,
  keys: readonly WrittenKey[],
  searcher: { fields: FieldsOf },
): Promise<JsonObject> {
  const fields: FieldsOf = () => searcher.fields()
  const query = await Promise.all((flags.query ?? []).map((text) => withFieldNames(text, fields)))
  const params = await paramsOf({ ...flags, query }, keys, fields)
  const queried = query.flatMap(queriedFields).map(({ name }) => name)
  if (flags.query) warnOfQueriedFields(queried, await fields())
  return params
}

export async function paramsOf(
  flags: SearchFlags,
  keys: readonly WrittenKey[],
  fields: FieldsOf,
): Promise<JsonObject> {
  const { size = flags.limit, from, after, before, cursor } = flags
  const body =
    flags.body === undefined ? {} : parseObjectArgument(await readTextArgument(flags.body), '--body')
  if (body.index !== undefined) throw new CliError('--body may not name an [index]; the argument does')
  const written = readList(body.sort ?? []).slice()
  for (const key of keys) written.push(await sortKey(key, fields))
  const sort = await withWholeSortFlags(written, flags, fields)

  const params: JsonObject = { ...body }
  const given: JsonObject = {
    query: queryOf(flags, body.query),
    sort: keys.length > 0 || flags.reverse || flags.ignoreCase ? sort : undefined,
    search_after: after === undefined ? undefined : parseListArgument(after, '--after'),
    search_before: before === undefined ? undefined : parseListArgument(before, '--before'),
    size,
    from,
    cursor,
  }
  for (const [name, value] of Object.entries(given)) if (value !== undefined) params[name] = value
  return params
}
