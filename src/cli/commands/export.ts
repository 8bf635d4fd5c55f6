import type { Command } from 'commander'
import type { Json, JsonObject } from '../../common/json.js'
import { fieldsByHeading } from '../field-list.js'
import { warnOfUnknownFields } from '../field-warnings.js'
import { hintAtNoHits } from '../no-hits.js'
import { dataOption, examples, idSortOption } from '../options.js'
import {
  addFieldsFlag,
  addFormatFlags,
  addOutputFlag,
  chosenFormat,
  type FormatFlags,
  formatByName,
  type OutputFlags,
  withOutput,
} from '../output/formats.js'
import { LimitedHits } from '../output/limited-hits.js'
import { printArray, printLines } from '../output/print-json.js'
import { addQueryFlag } from '../query-flag.js'
import { limitOption, type SearchFlags, searchParams } from '../search-flags.js'
import { type Searcher, StoreSearcher } from '../searcher.js'
import { addSortFlags, type WrittenKey } from '../sort-flags.js'
import { withStore } from '../stores.js'

const FORMATS = ['elasticdump', 'bulk', 'ndjson', 'json', 'csv', 'tsv'] as const

interface Flags extends SearchFlags, OutputFlags, FormatFlags<(typeof FORMATS)[number]> {
  readonly fields?: readonly string[]
}

export function registerExport(program: Command): void {
  const command = program
    .command('export')
    .description('print every document, in a format that import reads')
    .argument('<index>', 'an index, an alias or a wildcard')
    .addOption(dataOption())
  const keys = addSortFlags(addQueryFlag(command.addOption(idSortOption())))
  addFieldsFlag(
    addOutputFlag(command.optionsGroup('Output:').addOption(limitOption('only the first documents'))),
  )
  addFormatFlags(command, FORMATS, 'default: elasticdump, a hit a line; ndjson and json have no ids')
    .addHelpText(
      'after',
      examples('export cities > cities.ndjson', 'export cities -q country:SE --sort name -o swedish.csv'),
    )
    .action((index: string, flags: Flags) => {
      const written = keys()
      return withStore(flags, 'existing', (store) => {
        const searcher = new StoreSearcher(store, index)
        return withOutput(flags, () => searcher.withHints(() => exportAll(searcher, flags, written)))
      })
    })
}

async function exportAll(searcher: Searcher, flags: Flags, keys: readonly WrittenKey[]): Promise<void> {
  // A file named `.ndjson` stays in the default format, which is a hit a line and keeps the ids.
  const format = chosenFormat(flags, FORMATS) ?? formatByName(flags, ['csv', 'tsv', 'json']) ?? 'elasticdump'
  const chosen = flags.fields && (await fieldsByHeading(flags.fields, () => searcher.fields()))
  const params = { sort: ['_doc'], ...(await searchParams({ ...flags, limit: undefined }, keys, searcher)) }
  if (chosen) warnOfUnknownFields(chosen, await searcher.fields())
  const isDelimited = format === 'csv' || format === 'tsv'
  const hits = new LimitedHits(
    searcher.scan({ ...params, _source: chosen && !isDelimited ? [...chosen] : undefined }),
    flags.limit,
  )
  if (isDelimited) {
    const { printDelimited } = await import('../output/print-hits.js')
    await printDelimited(hits, { chosen, isStream: true, fields: await searcher.fieldsByIndex() }, format)
  } else await (format === 'json' ? printArray(hits, sourceOf, '[', ']') : printLines(hits, LINES[format]))
  if (hits.count === 0 && flags.limit !== 0) await hintAtNoHits(flags, searcher)
}

const sourceOf = (hit: JsonObject): Json => hit._source ?? {}

const LINES = {
  elasticdump: ({ _index, _id, _routing, _source }) => [{ _index, _id, _routing, _source }],
  bulk: (hit) => [{ index: { _index: hit._index, _id: hit._id, routing: hit._routing } }, sourceOf(hit)],
  ndjson: (hit) => [sourceOf(hit)],
} satisfies Record<string, (hit: JsonObject) => Json[]>
