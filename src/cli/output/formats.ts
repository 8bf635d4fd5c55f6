import { type Command, Option } from 'commander'
import { nearestName } from '../../common/nearest.js'
import { commaList } from '../arguments.js'
import type { ListedField } from '../field-list.js'
import { warn } from '../terminal.js'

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

export const TABLE_OR_JSON = ['table', 'json'] as const
export const BY_TERMINAL = 'default: table on a terminal, json into a pipe'

export function formatByTerminal(): 'table' | 'json' {
  return process.stdout.isTTY ? 'table' : 'json'
}

export function addFieldsFlag(command: Command): Command {
  const collect = (text: string, earlier: readonly string[] = []): string[] => [
    ...earlier,
    ...commaList(text),
  ]
  return command.option('-f, --fields <names>', 'only these fields, with commas; * is a wildcard', collect)
}

/** A source may hold what no mapping has, so a doubtful name is not an error. */
export function warnOfUnknownFields(chosen: readonly string[], fields: readonly ListedField[]): void {
  const names = fields.map(({ name }) => name)
  for (const name of names.length > 0 ? chosen : []) {
    if (/^_|\*/.test(name) || names.some((known) => name === known || name.startsWith(`${known}.`))) continue
    const nearest = nearestName(name, names)
    warn(`the mapping has no field [${name}]${nearest ? `; did you mean [${nearest}]?` : ''}`)
  }
}
