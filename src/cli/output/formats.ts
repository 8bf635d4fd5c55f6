import { type Command, Option } from 'commander'
import { commaList } from '../arguments.js'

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
  return process.stdout.isTTY ? 'table' : 'json'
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
