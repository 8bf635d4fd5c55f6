import { type Command, Option } from 'commander'
import { isObject, type Json, type JsonObject } from '../../common/json.js'
import { readList, readObject } from '../../common/read.js'
import { listedFailures, unlistedGaps } from '../../remote/partial-answer.js'
import { addClusterOptions, type ClusterFlags, clusterAt } from '../cluster-options.js'
import { addFacets } from '../facets.js'
import { CliError } from '../failure.js'
import { fieldsByHeading } from '../field-list.js'
import { warnOfUnknownFields } from '../field-warnings.js'
import { hintAtNoHits } from '../no-hits.js'
import { dataOption, examples, idSortOption, strictOption } from '../options.js'
import {
  addFieldsFlag,
  addOutputFlag,
  addTableFlags,
  chosenFormat,
  type FormatFlags,
  formatByName,
  formatByTerminal,
  type OutputFlags,
  withOutput,
} from '../output/formats.js'
import { LimitedHits } from '../output/limited-hits.js'
import { MARKING_HIGHLIGHT, showsMarks } from '../output/matched-words.js'
import { printArray, printLines } from '../output/print-json.js'
import { addSearchFlags, type SearchFlags, searchParams } from '../search-flags.js'
import { ClusterSearcher, type HitBatches, type Searcher, StoreSearcher } from '../searcher.js'
import type { WrittenKey } from '../sort-flags.js'
import { withStore } from '../stores.js'
import { counted, printJson, remark, report, warn } from '../terminal.js'

const FORMATS = ['table', 'json', 'ndjson', 'csv', 'tsv'] as const
type Format = (typeof FORMATS)[number]

/** The default of `index.max_result_window`. A higher `--limit` is streamed. */
const MAX_PAGE = 10_000

interface Flags extends SearchFlags, ClusterFlags, OutputFlags, FormatFlags<Format> {
  readonly all?: boolean
  readonly facet?: readonly string[]
  readonly fields?: readonly string[]
  readonly url?: string
}

export function registerSearch(program: Command): void {
  const command = program.command('search').description('find and sort documents')
  const keys = addSearchFlags(command)
  command.addOption(
    new Option('--all', 'every hit, streamed in order').conflicts([
      'size',
      'from',
      'before',
      'cursor',
      'facet',
    ]),
  )
  addTableFlags(addFieldsFlag(addOutputFlag(command.optionsGroup('Output:'))), FORMATS)
  command.option(
    '--facet <field>',
    'count the matches by this field; repeatable',
    (name: string, earlier: readonly string[] = []) => [...earlier, name],
  )
  command
    .optionsGroup('Where to search:')
    .addOption(dataOption())
    .addOption(strictOption())
    .addOption(idSortOption())
    .addOption(
      new Option('--url <url>', 'a cluster, in place of the store').conflicts(['strict', 'allowIdSort']),
    )
  addClusterOptions(command)
    .addHelpText(
      'after',
      examples(
        'search cities -q country:SE --sort population:desc --size 5',
        'search cities --near 59.33,18.07 --fields name,country',
        'search cities -q name:san --facet country --facet population',
        'search cities --sort country --sort name --collation sv --all --csv',
        `search cities --script "doc['name'].value.length()" --desc`,
      ),
    )
    .action(async (index: string, flags: Flags) => {
      refuseStrayFlags(command, flags)
      const written = keys()
      const run = (searcher: Searcher): Promise<void> =>
        withOutput(flags, () => searcher.withHints(() => search(searcher, flags, written)))
      if (flags.url !== undefined) await run(new ClusterSearcher(clusterAt(flags.url, flags), index))
      else await withStore(flags, 'existing', (store) => run(new StoreSearcher(store, index)))
    })
}

async function search(searcher: Searcher, flags: Flags, keys: readonly WrittenKey[]): Promise<void> {
  const format = chosenFormat(flags, FORMATS) ?? formatByName(flags, FORMATS) ?? formatByTerminal()
  const { limit, all = false } = flags
  const isOnePage = (flags.from ?? flags.before ?? flags.cursor) !== undefined
  const isStream = all || (limit !== undefined && limit > MAX_PAGE && !isOnePage)
  const chosen = flags.fields && (await fieldsByHeading(flags.fields, () => searcher.fields()))
  const params = await searchParams(isStream ? { ...flags, limit: undefined } : flags, keys, searcher)
  if (isStream && params.size !== undefined)
    throw new CliError('--all gives every hit, so the body may not have a [size]')
  if (chosen) warnOfUnknownFields(chosen, await searcher.fields())
  if (chosen && format.endsWith('json')) params._source = [...chosen]
  const isLocalPage = !isStream && flags.url === undefined
  const marksMatches = format === 'table' && isLocalPage && !params.highlight && showsMarks()
  if (marksMatches) params.highlight = MARKING_HIGHLIGHT

  const printPages = async (pages: HitBatches): Promise<void> => {
    if (format === 'json') return printArray(pages, (hit) => hit, '{"hits":{"hits":[', ']}}')
    if (format === 'ndjson') return printLines(pages, (hit) => [hit])
    const { printDelimited, printTable } = await import('../output/print-hits.js')
    const view = { sort: params.sort, chosen, isStream, marksMatches, fields: await searcher.fieldsByIndex() }
    return format === 'table' ? printTable(pages, view) : printDelimited(pages, view, format)
  }
  if (isStream && flags.facet)
    throw new CliError(`--facet goes with a page of hits, so --limit may be at most ${MAX_PAGE}`)
  if (isStream) {
    const hits = new LimitedHits(searcher.scan(params), limit)
    await printPages(hits)
    if (hits.count === 0 && limit !== 0) await hintAtNoHits(flags, searcher)
    return
  }

  const facets = await addFacets(params, flags.facet ?? [], searcher)
  const response = await searcher.search(params)
  if (format === 'json') await printJson(response)
  else {
    const { hits: list = [], total } = readObject(response.hits, 'hits')
    const hits = readList(list).map((hit) => readObject(hit, 'hit'))
    await printPages([hits])
    const { previous, next } = readObject(response.cursor ?? {}, 'cursor')
    const isPaging = (flags.cursor ?? flags.after ?? flags.before ?? flags.from) !== undefined
    if (format === 'table') remark(totalText(hits.length, total, isPaging))
    if (previous) remark(`Previous page: --cursor ${previous}`)
    if (next) remark(`Next page: --cursor ${next}`)
    if (facets.length > 0) {
      const { printFacets } = await import('../output/facet-table.js')
      await printFacets(facets, response.aggregations, format === 'table')
    } else if (response.aggregations) remark('The aggregations are shown only with --json')
  }
  await warnOfMissingHits(searcher, response)
  const { total } = isObject(response.hits) ? response.hits : {}
  if ((isObject(total) ? total.value : total) === 0) await hintAtNoHits(flags, searcher)
}

export async function warnOfMissingHits(searcher: Searcher, response: JsonObject): Promise<void> {
  for (const gap of unlistedGaps(response)) warn(`hits may be missing: ${gap}`)
  for (const failure of listedFailures(response)) {
    const { index, reason } = readObject(failure, 'failure')
    const { lines, hint } = await searcher.hinted(readObject(reason, 'reason'))
    report('warning', {
      lines: [`the hits of [${index}] are left out: ${lines[0]}`, ...lines.slice(1)],
      hint,
    })
  }
}

function totalText(shown: number, total: Json | undefined, isPaging: boolean): string {
  const { value, relation } = isObject(total) ? total : { value: total ?? shown, relation: 'eq' }
  if (value === shown) return counted(shown, 'hit')
  const more = isPaging ? '' : '; for more, pass --size, --cursor or --all'
  return `${shown} of ${relation === 'gte' ? 'over ' : ''}${counted(Number(value), 'hit')}${more}`
}

function refuseStrayFlags(command: Command, { url }: Flags): void {
  const strays = url === undefined ? ['apiKey', 'user', 'retries'] : ['data']
  const stray = command.options.find((option) => {
    const name = option.attributeName()
    return strays.includes(name) && command.getOptionValueSource(name) === 'cli'
  })
  if (stray) throw new CliError(`${stray.long} has no use ${url === undefined ? 'without' : 'with'} --url`)
}
