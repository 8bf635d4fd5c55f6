// What `sortlite sort` does: read the files, search them in a throw-away store, and print their rows in order.
import { statSync } from 'node:fs'
import { sessionOf } from '../api/perform.js'
import type { Store } from '../api/store.js'
import { entriesOf, type JsonObject } from '../common/json.js'
import { FileSet } from '../files/formats/file-set.js'
import { Notes } from '../files/notes.js'
import type { Format } from '../files/options.js'
import { FileSorter } from '../files/sort/file-sorter.js'
import { ANY_POINT } from '../files/sort/sort-mapping.js'
import { readTextArgument } from './arguments.js'
import { CliError } from './failure.js'
import { type ListedField, listFields } from './field-list.js'
import { interruptibly, removeIfInterrupted } from './interruption.js'
import { hintAtNoHits } from './no-hits.js'
import {
  chosenFormat,
  extensionOf,
  type FormatFlags,
  formatByName,
  type OutputFlags,
} from './output/formats.js'
import { ROW_FORMATS, type RowFormat } from './output/row-output.js'
import { chooseRowOutput } from './output/sorted-rows.js'
import { ProgressBar } from './progress.js'
import { type ReadFlags, readOptionsOf } from './read-flags.js'
import { paramsOf, type SearchFlags, searchParams } from './search-flags.js'
import { StoreSearcher } from './searcher.js'
import type { WrittenKey } from './sort-flags.js'
import { withStore } from './stores.js'
import { isTerminal, remark } from './terminal.js'

export interface SortFlags extends SearchFlags, ReadFlags, OutputFlags, FormatFlags<RowFormat> {
  readonly inputFormat?: Format
  readonly fields?: readonly string[]
}

/** What a `--body` may have. The rest of a search shapes a response, and there is none. */
const BODY_MEMBERS = ['query', 'sort', 'post_filter', 'min_score', 'runtime_mappings', 'size', 'from']

export async function sortFiles(
  named: readonly string[],
  given: SortFlags,
  writtenKeys: readonly WrittenKey[],
): Promise<void> {
  const paths = named.length > 0 ? named : ['-']
  checkStandardInput(named, given, writtenKeys)
  // The search is put together twice, and a pipe can be read only once.
  const flags = { ...given, body: given.body && (await readTextArgument(given.body)) }
  const keys = await Promise.all(
    writtenKeys.map(async (key) =>
      key.flag === 'script' ? { ...key, text: await readTextArgument(key.text) } : key,
    ),
  )
  const bar = new ProgressBar()
  const notes = new Notes((note) => {
    bar.clear()
    remark(`note: ${note}`)
  })
  const files = new FileSet({
    ...readOptionsOf(flags),
    files: paths,
    format: flags.inputFormat,
    needsRecords: true,
    onProgress: (progress) => bar.update(progress),
  })
  try {
    const draft = await draftSearch(flags, keys)
    await files.open(notes)
    refuseToReplaceBinary(files, paths, flags)
    await withStore({ allowIdSort: true }, 'create', async (store) => {
      const forget = removeIfInterrupted(store.dir)
      const sorter = new FileSorter(sessionOf(store), files, draft, notes)
      try {
        await sortAndPrint({ store, sorter, files, paths, flags, keys, notes, bar })
      } finally {
        sorter.close()
        store.close()
        forget()
      }
    })
  } finally {
    bar.clear()
    files.close()
  }
}

interface SortRun {
  readonly store: Store
  readonly sorter: FileSorter
  readonly files: FileSet
  readonly paths: readonly string[]
  readonly flags: SortFlags
  readonly keys: readonly WrittenKey[]
  readonly notes: Notes
  readonly bar: ProgressBar
}

async function sortAndPrint({
  store,
  sorter,
  files,
  paths,
  flags,
  keys,
  notes,
  bar,
}: SortRun): Promise<void> {
  const choices = {
    format: outputFormat(flags, paths),
    fields: flags.fields,
    isNamed: (name: string) => sorter.needed.names(name),
  }
  const output = chooseRowOutput(files.files, choices, notes.add)
  const surveys = await sorter.map({ ...readOptionsOf(flags), surveysAll: output.needsTypes })
  const searcher = new RowSearcher(store, sorter)
  let skipped = 0
  // Without a row there is no field to sort by, and that is no mistake.
  if (![...surveys.values()].some(({ records }) => records > 0)) return output.print(sorter.rows.chosen())

  await searcher.withHints(async () => {
    const { size = Number.POSITIVE_INFINITY, from = 0, ...params } = await searchParams(flags, keys, searcher)
    const search: JsonObject = { ...params, sort: params.sort ?? ['_doc'] }
    if (!params.sort && !params.query)
      notes.add('with no --sort, --near or --script, the rows keep their order')
    // A mistake in the search shows on the empty index, before the rows are read a second time.
    await searcher.search({ ...search, size: 1 })
    await sorter.load(output.rowText(surveys))
    bar.clear()
    skipped = Number(from)
    await interruptibly(() => sorter.order(search, skipped + Number(size)))
    if (sorter.rows.chosenCount === 0 && size !== 0) await hintAtNoHits(flags, searcher)
  })
  await output.print(sorter.rows.chosen(skipped))
}

/** The search as far as it can be known before the files are read. It shows which fields are needed. */
async function draftSearch(flags: SortFlags, keys: readonly WrittenKey[]): Promise<JsonObject> {
  const points = flags.point?.map(({ field }) => field) ?? [ANY_POINT]
  const fields = listFields({
    properties: Object.fromEntries(points.map((name) => [name, { type: 'geo_point' }])),
  })
  const draft = await paramsOf(flags, keys, async () => fields)
  for (const [member, value] of entriesOf(draft)) {
    if (!BODY_MEMBERS.includes(member))
      throw new CliError(
        `sort has no use for [${member}] in --body`,
        'import the files, and use sortlite search',
      )
    if ((member === 'size' || member === 'from') && !(Number.isInteger(value) && Number(value) >= 0))
      throw new CliError(`[${member}] in --body must be a whole number from 0 on`)
  }
  return draft
}

function outputFormat(flags: SortFlags, [input = '']: readonly string[]): RowFormat | undefined {
  // A file named like the input is to be like it, even if a `.csv` has semicolons.
  const byName =
    extensionOf(flags.output ?? '') === extensionOf(input) ? undefined : formatByName(flags, ROW_FORMATS)
  return chosenFormat(flags, ROW_FORMATS) ?? byName ?? (isTerminal() ? 'table' : undefined)
}

function checkStandardInput(
  named: readonly string[],
  { body }: SortFlags,
  keys: readonly WrittenKey[],
): void {
  if (named.length === 0 && process.stdin.isTTY)
    throw new CliError(
      'there is no file to sort',
      'write: sortlite sort FILE --sort FIELD, or pipe the rows in',
    )
  const scripts = keys.filter(({ flag }) => flag === 'script').map(({ text }) => text)
  if ([...(named.length > 0 ? named : ['-']), body, ...scripts].filter((path) => path === '-').length > 1)
    throw new CliError('standard input can be read only once')
}

/** The text of one sheet or one member is not the whole of a workbook or an archive. */
function refuseToReplaceBinary({ files }: FileSet, paths: readonly string[], { output }: SortFlags): void {
  const identity = (path: string): string => {
    const stats = statSync(path, { throwIfNoEntry: false })
    return stats ? `${stats.dev} ${stats.ino}` : path
  }
  for (const [at, { madeFrom, text }] of files.entries()) {
    const path = paths[at] ?? '-'
    if (path === '-' || output === undefined || (!madeFrom && text.name === path)) continue
    if (identity(path) === identity(output))
      throw new CliError(`${output} is not a text file, and -o would replace it by one`, 'name another file')
  }
}

/** For hints, it knows the files' other fields too, which the index leaves out. */
class RowSearcher extends StoreSearcher {
  private readonly sorter: FileSorter

  constructor(store: Store, sorter: FileSorter) {
    super(store, FileSorter.INDEX)
    this.sorter = sorter
  }

  override async fields(): Promise<ListedField[]> {
    const mapped = await super.fields()
    const known = new Set(mapped.map(({ name }) => name))
    const others = [...this.sorter.needed.offered].filter((name) => !known.has(name))
    return [
      ...mapped,
      ...others.map((name) => ({
        name,
        type: 'unknown',
        options: {},
        nestedPath: undefined,
        parent: undefined,
      })),
    ]
  }
}
