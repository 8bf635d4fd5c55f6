import { existsSync } from 'node:fs'
import { type Command, InvalidArgumentError } from 'commander'
import { sessionOf } from '../../api/perform.js'
import type { Store } from '../../api/store.js'
import type { SortliteError } from '../../common/errors.js'
import { printable } from '../../common/printable.js'
import { FORMATS, type Format, type ImportRequest, type ImportSummary } from '../../files/options.js'
import { placeText } from '../../files/problems.js'
import { readCreateBody } from '../arguments.js'
import { CliError, errorLines } from '../failure.js'
import { listFields } from '../field-list.js'
import { dataOption, examples, mappingOption } from '../options.js'
import { addFormatFlags, chosenFormat, type FormatFlags } from '../output/formats.js'
import { ProgressBar } from '../progress.js'
import { addReadFlags, addTypeFlags, type ReadFlags, readOptionsOf } from '../read-flags.js'
import { type StoreFlags, withStore } from '../stores.js'
import { counted, print, remark, report } from '../terminal.js'

interface Flags
  extends StoreFlags,
    ReadFlags,
    FormatFlags<Format>,
    Pick<ImportRequest, 'id' | 'dynamic' | 'rejects' | 'replace' | 'dryRun'> {
  readonly mapping?: string
}

/** On a terminal, more refusals than this would only push the summary out of sight. */
const SHOWN_REJECTS = 20

const DATA_FILE = /\.(csv|tsv|txt|(nd|geo)?json|jsonl|xlsx|parquet|zip)(\.gz)?$/i

export function registerImport(program: Command): void {
  const command = program
    .command('import')
    .description('load CSV, TSV, JSON, NDJSON, xlsx, Parquet and other files')
    .argument('<index>', 'the index, which is created if need be')
    .argument('<file...>', 'plain, gzip or zip; - for standard input')
    .addOption(dataOption())
    .option('--id <field>', "the field that holds each document's id", parseIdField)
    .option('--rejects <file>', 'carry on after bad rows, and write them to this file')
    .option('--replace', "replace the index's documents and mapping, if the import succeeds")
    .option('--dry-run', 'read and check everything, and change nothing')
    .optionsGroup('Field types (default: inferred from all the values):')
    .addOption(mappingOption())
  addTypeFlags(command)
    .option('--dynamic', "use Elasticsearch's dynamic mapping, not inference")
    .optionsGroup('Reading (default: found out from each file):')
  addReadFlags(addFormatFlags(command, FORMATS, 'what the files are'))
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
  const { id, dynamic, rejects, replace, dryRun } = flags
  const format = chosenFormat(flags, FORMATS)
  const request = {
    ...readOptionsOf(flags),
    index,
    files,
    format,
    mapping,
    id,
    dynamic,
    rejects,
    replace,
    dryRun,
  }
  // A dry run does not start a store, and can read one that it may not write.
  const data = dryRun && !existsSync(flags.data ?? '') ? undefined : flags.data
  await withStore({ ...flags, data }, dryRun ? 'existing' : 'create', async (store) => {
    const summary = await importWithProgress(store, request)
    if (summary.failure || summary.rejected > 0) process.exitCode = 1
    await printSummary(summary, request)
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

async function importWithProgress(store: Store, request: ImportRequest): Promise<ImportSummary> {
  const { runImport } = await import('../../files/import/import-files.js')
  const bar = new ProgressBar()
  const interruption = new AbortController()
  const interrupt = (): void => interruption.abort()
  let isListening = false
  let rejected = 0
  try {
    return await runImport(sessionOf(store), {
      ...request,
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

async function printSummary(summary: ImportSummary, request: ImportRequest): Promise<void> {
  const { mapping, notes, failure } = summary
  if (failure) report('error', new CliError(errorLines(failure), failureHint(failure)))
  const lines = (request.dryRun ? dryRunLines : outcomeLines)(summary, request).flatMap((line) =>
    line ? printable(line) : [],
  )
  const { mappingLines } = await import('../output/mapping-table.js')
  const table = mappingLines(listFields(mapping))
  await print(...lines, ...(table.length > 0 && !failure ? ['', ...table] : []))
  for (const note of notes) remark(`note: ${note}`)
}

type Lines = (string | false | undefined)[]

function outcomeLines(summary: ImportSummary, { index, rejects, replace }: ImportRequest): Lines {
  const { stored, replaced, deleted, rejected, existing, last, milliseconds, failure } = summary
  if (failure && !last)
    return [existing > 0 ? `Nothing was stored, and [${index}] is as it was.` : 'Nothing was stored.']
  const seconds = `${(milliseconds / 1000).toFixed(milliseconds < 10_000 ? 2 : 1)} s`
  const before = counted(existing, 'document')
  return [
    `Stored ${counted(stored, 'document')} in [${index}] in ${seconds}.`,
    failure && last && `The last row stored is ${placeText(last)}; nothing after it was.`,
    replaced > 0 && `${replaced} of them replaced a document with the same id.`,
    deleted > 0 && `Deleted ${counted(deleted, 'document')}.`,
    rejected > 0 && `Refused ${counted(rejected, 'row')}, now in ${rejects}.`,
    existing > 0 &&
      (replace
        ? `They take the place of the ${before} that it had.`
        : `It had ${before} already, and now has ${counted(existing + stored - replaced - deleted, 'document')}; --replace starts afresh.`),
  ]
}

function dryRunLines(summary: ImportSummary, { index, replace }: ImportRequest): Lines {
  const { stored, replaced, deleted, rejected, existing, failure } = summary
  if (failure) return ['This was a dry run: nothing was changed.']
  const before = counted(existing, 'document')
  return [
    `This dry run would store ${counted(stored, 'document')} in [${index}]; nothing was changed.`,
    replaced > 0 && `${replaced} of them would replace a document with the same id.`,
    deleted > 0 && `It would delete ${counted(deleted, 'document')}.`,
    rejected > 0 && `It would refuse ${counted(rejected, 'row')}.`,
    existing > 0 &&
      (replace
        ? `They would take the place of the ${before} that it has.`
        : `It has ${before} already; --replace starts afresh.`),
  ]
}

function failureHint({ type, reason }: SortliteError): string | undefined {
  if (type === 'bad_row_exception') {
    const advice = '--rejects FILE carries on, and writes the bad rows there'
    return / is not a (number|date)/.test(reason)
      ? `${advice}; --null TEXT names a value that means none`
      : advice
  }
  return /mapper type \[.*\] .* does not exist/.test(reason)
    ? 'the common types are keyword, text, long, double, date, boolean, ip, version, geo_point and nested'
    : undefined
}

function parseIdField(field: string, earlier: string | undefined): string {
  // Taking the last would let rows replace each other that the two fields together tell apart.
  if (earlier !== undefined) throw new InvalidArgumentError(`An id is one field, and that is [${earlier}].`)
  return field
}
