import { existsSync } from 'node:fs'
import { type Command, InvalidArgumentError, Option } from 'commander'
import type { Store } from '../../api/store.js'
import type { SortliteError } from '../../common/errors.js'
import { printable } from '../../common/printable.js'
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  FORMATS,
  type ImportOptions,
  type ImportSummary,
  type PointFields,
  type ReadOptions,
} from '../../files/options.js'
import { placeText } from '../../files/problems.js'
import { commaList, readCreateBody } from '../arguments.js'
import { CliError, errorLines } from '../failure.js'
import { listFields } from '../field-list.js'
import { dataOption, examples, mappingOption, wholeNumber } from '../options.js'
import { addFormatFlags, chosenFormat, type FormatFlags } from '../output/formats.js'
import { ProgressBar } from '../progress.js'
import { type StoreFlags, withStore } from '../stores.js'
import { counted, print, remark, report } from '../terminal.js'

interface Flags
  extends StoreFlags,
    ReadOptions,
    FormatFlags<(typeof FORMATS)[number]>,
    Pick<ImportOptions, 'id' | 'dynamic' | 'rejects'> {
  readonly mapping?: string
  readonly point?: readonly PointFields[]
  readonly type?: ReadonlyMap<string, string>
}

/** On a terminal, more refusals than this would only push the summary out of sight. */
const SHOWN_REJECTS = 20

const DATA_FILE = /\.(csv|tsv|txt|(nd|geo)?json|jsonl)(\.gz)?$/i

export function registerImport(program: Command): void {
  const command = program
    .command('import')
    .description('load JSON, NDJSON, CSV, TSV, bulk, elasticdump or GeoJSON files')
    .argument('<index>', 'the index, which is created if need be')
    .argument('<file...>', 'plain or gzip; - for standard input')
    .addOption(dataOption())
    .option('--id <field>', "the field that holds each document's id", parseIdField)
    .option('--rejects <file>', 'carry on after bad rows, and write them to this file')
    .optionsGroup('Field types (default: inferred from all the values):')
    .addOption(mappingOption())
    .option('--type <field=type>', 'such as zip=keyword; repeat it for more fields', parseType)
    .option('--point <field=lat,lon>', 'make a geo_point of two fields; repeat it for more', parsePoint)
    .option('--dynamic', "use Elasticsearch's dynamic mapping, not inference")
    .optionsGroup('Reading (default: found out from each file):')
  addFormatFlags(command, FORMATS, 'what the files are')
    .option('--encoding <name>', 'such as windows-1251 or shift_jis')
    .addOption(new Option('--date-order <order>', 'of dates like 03/04/2024').choices(DATE_ORDERS))
    .option('--records <path>', 'JSON: the array that holds the documents')
    .option('--delimiter <character>', 'CSV: what is between cells; tab for a tab', parseDelimiter)
    .addOption(new Option('--decimal <mark>', 'CSV: what comes before a fraction').choices(DECIMAL_MARKS))
    .option('--header <line>', 'CSV: the line with the column names', wholeNumber(1))
    .option('--columns <names>', 'CSV: the column names, if the file has none', commaList)
    .option('--skip <rows>', 'CSV: how many rows to leave out below the header', wholeNumber(0))
    .option('--footer <rows>', 'CSV: how many rows to leave out at the end', wholeNumber(0, 10_000))
    .addHelpText(
      'after',
      examples(
        'import cities cities.csv --id id --point location=lat,lon',
        'import logs logs-*.ndjson.gz --type status=keyword --rejects bad.ndjson',
      ),
    )
    .action(run)
}

async function run(index: string, files: string[], flags: Flags): Promise<void> {
  checkArguments(index, files, flags)
  const mapping = flags.mapping === undefined ? undefined : await readCreateBody(flags.mapping)
  const options = {
    ...flags,
    index,
    files,
    mapping,
    types: flags.type,
    points: flags.point,
    format: chosenFormat(flags, FORMATS),
  }
  await withStore(flags, 'create', async (store) => {
    const summary = await importWithProgress(store, options)
    if (summary.failure || summary.rejected > 0) process.exitCode = 1
    await printSummary(summary, options)
  })
}

function checkArguments(index: string, files: readonly string[], { mapping }: Flags): void {
  if ([...files, mapping].filter((file) => file === '-').length > 1)
    throw new CliError('standard input can be read only once')
  // `import *.csv` would name the index after the first file, and leave that file out.
  if (DATA_FILE.test(index) && !files.includes(index) && existsSync(index))
    throw new CliError(
      `[${index}] is a file, and not the name of an index`,
      'write: sortlite import INDEX FILE...',
    )
}

type Request = Omit<ImportOptions, 'stdin'>

async function importWithProgress(store: Store, options: Request): Promise<ImportSummary> {
  const { importFiles } = await import('../../files/import/import-files.js')
  const bar = new ProgressBar()
  const interruption = new AbortController()
  const interrupt = (): void => interruption.abort()
  let isListening = false
  let rejected = 0
  try {
    return await importFiles(store, {
      ...options,
      stdin: { [Symbol.asyncIterator]: () => process.stdin[Symbol.asyncIterator]() },
      signal: interruption.signal,
      onProgress(progress) {
        // Until there is something to report, and at a second Ctrl-C, the process just ends.
        if (!isListening) process.once('SIGINT', interrupt)
        isListening = true
        bar.update(progress)
      },
      onReject(message) {
        if (++rejected > SHOWN_REJECTS && process.stderr.isTTY) return
        bar.clear()
        remark(`refused: ${message}`)
      },
    })
  } finally {
    process.off('SIGINT', interrupt)
    bar.clear()
  }
}

async function printSummary(summary: ImportSummary, { index, rejects }: Request): Promise<void> {
  const { stored, replaced, deleted, rejected, last, milliseconds, mapping, notes, failure } = summary
  if (failure) report('error', new CliError(errorLines(failure), failureHint(failure)))
  const seconds = `${(milliseconds / 1000).toFixed(milliseconds < 10_000 ? 2 : 1)} s`
  const lines = [
    failure && !last
      ? 'Nothing was stored.'
      : `Stored ${counted(stored, 'document')} in [${index}] in ${seconds}.`,
    failure && last && `The last row stored is ${placeText(last)}; nothing after it was.`,
    replaced > 0 && `${replaced} of them replaced a document with the same id.`,
    deleted > 0 && `Deleted ${counted(deleted, 'document')}.`,
    rejected > 0 && `Refused ${counted(rejected, 'row')}, now in ${rejects}.`,
  ].flatMap((line) => (line ? printable(line) : []))
  const { mappingLines } = await import('../output/mapping-table.js')
  const table = mappingLines(listFields(mapping))
  await print(...lines, ...(table.length > 0 && !failure ? ['', ...table] : []))
  for (const note of notes) remark(`note: ${note}`)
}

function failureHint({ type, reason }: SortliteError): string | undefined {
  if (type === 'bad_row_exception') return '--rejects FILE carries on, and writes the bad rows there'
  return /mapper type \[.*\] .* does not exist/.test(reason)
    ? 'the common types are keyword, text, long, double, date, boolean, ip, version, geo_point and nested'
    : undefined
}

function parseIdField(field: string, earlier: string | undefined): string {
  // Taking the last would let rows replace each other that the two fields together tell apart.
  if (earlier !== undefined) throw new InvalidArgumentError(`An id is one field, and that is [${earlier}].`)
  return field
}

function parseType(
  text: string,
  earlier: ReadonlyMap<string, string> = new Map(),
): ReadonlyMap<string, string> {
  const [, field, type] = /^(.+)=(\w+)$/s.exec(text) ?? []
  if (!field || !type) throw new InvalidArgumentError('Expected FIELD=TYPE, such as zip=keyword.')
  return new Map([...earlier, [field, type]])
}

function parsePoint(text: string, earlier: readonly PointFields[] = []): PointFields[] {
  const [, field, lat, lon] = /^(.+)=([^,]+),([^,]+)$/s.exec(text) ?? []
  if (!field || !lat || !lon)
    throw new InvalidArgumentError('Expected three field names, such as location=lat,lon.')
  return [...earlier, { field, lat, lon }]
}

function parseDelimiter(text: string): string {
  const delimiter = text === 'tab' || text === '\\t' ? '\t' : text
  if (/^[^"\r\n]$/u.test(delimiter)) return delimiter
  throw new InvalidArgumentError('Expected one character other than a quote, or tab.')
}
