import type { Command } from 'commander'
import type { Json, JsonObject } from '../../common/json.js'
import { warnOfUnknownFields } from '../field-warnings.js'
import { dataOption, examples } from '../options.js'
import { addFieldsFlag, addFormatFlags, chosenFormat, type FormatFlags } from '../output/formats.js'
import { printArray, printLines } from '../output/print-json.js'
import { addQueryFlag } from '../query-flag.js'
import { type SearchFlags, searchParams } from '../search-flags.js'
import { type Searcher, StoreSearcher } from '../searcher.js'
import { withStore } from '../stores.js'

const FORMATS = ['elasticdump', 'bulk', 'ndjson', 'json', 'csv', 'tsv'] as const

interface Flags extends SearchFlags, FormatFlags<(typeof FORMATS)[number]> {
  readonly fields?: readonly string[]
}

export function registerExport(program: Command): void {
  const command = program
    .command('export')
    .description('print every document, in a format that import reads')
    .argument('<index>', 'an index, an alias or a wildcard')
    .addOption(dataOption())
  addFieldsFlag(addQueryFlag(command))
  addFormatFlags(command, FORMATS, 'default: elasticdump, a hit a line; ndjson and json have no ids')
    .addHelpText('after', examples('export cities > cities.ndjson', 'export cities -q country:SE --csv'))
    .action((index: string, flags: Flags) =>
      withStore(flags, 'existing', (store) => exportAll(new StoreSearcher(store, index), flags)),
    )
}

async function exportAll(searcher: Searcher, flags: Flags): Promise<void> {
  const format = chosenFormat(flags, FORMATS) ?? 'elasticdump'
  const { fields: chosen } = flags
  const params = { ...(await searchParams(flags, [], searcher)), sort: ['_doc'] }
  if (chosen) warnOfUnknownFields(chosen, await searcher.fields())
  if (format === 'csv' || format === 'tsv') {
    const { printDelimited } = await import('../output/print-hits.js')
    const view = { chosen, isStream: true, fields: await searcher.fieldsByIndex() }
    return printDelimited(searcher.scan(params), view, format)
  }
  const pages = searcher.scan({ ...params, _source: chosen && [...chosen] })
  return format === 'json' ? printArray(pages, sourceOf, '[', ']') : printLines(pages, LINES[format])
}

const sourceOf = (hit: JsonObject): Json => hit._source ?? {}

const LINES = {
  elasticdump: ({ _index, _id, _routing, _source }) => [{ _index, _id, _routing, _source }],
  bulk: (hit) => [{ index: { _index: hit._index, _id: hit._id, routing: hit._routing } }, sourceOf(hit)],
  ndjson: (hit) => [sourceOf(hit)],
} satisfies Record<string, (hit: JsonObject) => Json[]>
