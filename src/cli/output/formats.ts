import { type Command, Option } from 'commander'
import { commaList } from '../arguments.js'
import { CliError } from '../failure.js'
import { isTerminal } from '../terminal.js'

export type FormatFlags<Format extends string> = { readonly format?: Format } & Partial<
  Readonly<Record<Format, boolean>>
>

const SHORTHANDS: Partial<Record<string, string>> = {
  table: '--table',
  json: '--json',
  ndjson: '--nl, --ndjson',
  csv: '--csv',
  tsv: '--tsv',
}

/** `--format`, and a short flag for each of the common formats. Only one may be given. */
export function addFormatFlags(command: Command, formats: readonly string[], help: string): Command {
  command.addOption(new Option('--format <format>', help).choices(formats))
  for (const format of formats) {
    const flags = SHORTHANDS[format]
    const others = ['format', ...formats.filter((other) => other !== format)]
    if (flags) command.addOption(new Option(flags, `short for --format ${format}`).conflicts(others))
  }
  return command
}

export function chosenFormat<Format extends string>(
  flags: FormatFlags<Format>,
  formats: readonly Format[],
): Format | undefined {
  return flags.format ?? formats.find((format) => flags[format])
}

const TABLE_OR_JSON = ['table', 'json'] as const
type TableOrJson = (typeof TABLE_OR_JSON)[number]
export type TableFlags = FormatFlags<TableOrJson>

/** The format flags of a command that prints a table for people. */
export function addTableFlags(command: Command, formats: readonly string[] = TABLE_OR_JSON): Command {
  return addFormatFlags(command, formats, 'default: table on a terminal, json into a pipe')
}

export function formatByTerminal(): TableOrJson {
  return isTerminal() ? 'table' : 'json'
}

export function wantsJson(flags: TableFlags): boolean {
  return (chosenFormat(flags, TABLE_OR_JSON) ?? formatByTerminal()) === 'json'
}

export function addFieldsFlag(command: Command): Command {
  const addNames = (text: string, earlier: readonly string[] = []): string[] => [
    ...earlier,
    ...commaList(text),
  ]
  return command.option('-f, --fields <names>', 'only these fields, with commas; * is a wildcard', addNames)
}

export interface OutputFlags {
  readonly output?: string
}

export function addOutputFlag(command: Command): Command {
  return command.option(
    '-o, --output <file>',
    'write to this file, whole or not at all; its name may give the format',
  )
}

/** Runs `work` with its answer going where `-o` says. */
export async function withOutput({ output }: OutputFlags, work: () => Promise<void>): Promise<void> {
  if (output === undefined || output === '-') return work()
  if (/^(xlsx?|xlsm|parquet|zip)$/.test(extensionOf(output)))
    throw new CliError(
      `${output} cannot be written: sortlite writes only text formats`,
      'name a .csv, .tsv, .json or .ndjson file',
    )
  const { writeOutputFile } = await import('./output-file.js')
  return writeOutputFile(output, work)
}

/** The extension of a file's name in lower case, before any `.gz`. */
export function extensionOf(path: string): string {
  return /\.(\w+?)(\.gz)?$/i.exec(path)?.[1]?.toLowerCase() ?? ''
}

/** The format that the name after `-o` stands for, if it is one of these. */
export function formatByName<Format extends string>(
  { output }: OutputFlags,
  formats: readonly Format[],
): Format | undefined {
  const extension = extensionOf(output ?? '')
  return formats.find(
    (format) => format === (extension === 'jsonl' ? 'ndjson' : extension) && format !== 'table',
  )
}
