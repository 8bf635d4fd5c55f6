// The flags that spell a sort. `--sort`, `--near` and `--script` each add a key, and the others modify the last.
import { type Command, Option } from 'commander'
import type { Json, JsonObject } from '../common/json.js'
import { commaList, parseListArgument, parseObjectArgument, readTextArgument } from './arguments.js'
import { CliError } from './failure.js'
import { type FieldsOf, fieldByHeading, type ListedField } from './field-list.js'
import { parseQueryFlag } from './query-flag.js'

const KEYS = {
  sort: ['-s, --sort <field[:desc]>', 'by a field, _score or _doc'],
  near: ['--near <[field=]lat,lon>', 'by distance from a point, nearest first'],
  script: ['--script <source|@file>', 'by a Painless script'],
} as const

type KeyFlag = keyof typeof KEYS

interface Modifier {
  readonly flags: string
  readonly help: string
  /** The keys that it fits. Default: all. */
  readonly only?: KeyFlag
  options(text: string): JsonObject
}

const MODIFIERS: readonly Modifier[] = [
  { flags: '--desc', help: 'highest first', options: () => ({ order: 'desc' }) },
  {
    flags: '--missing <first|last|value>',
    help: 'where documents without a value go',
    options: (text) => ({ missing: text === 'first' || text === 'last' ? `_${text}` : text }),
  },
  {
    flags: '--mode <mode>',
    help: 'of several values: min, max, sum, avg or median',
    options: (mode) => ({ mode }),
  },
  {
    flags: '--nested <path>',
    help: 'the nested objects that hold the values',
    options: (path) => ({ path }),
  },
  {
    flags: '--nested-filter <query>',
    help: 'only those that match: JSON, or as for -q',
    options: (text) => ({ filter: parseQueryFlag(text, '--nested-filter') }),
  },
  {
    flags: '--collation [options]',
    help: 'human order for text, such as sv,numeric,base',
    only: 'sort',
    options: (text) => ({ collation: parseCollationFlag(text) }),
  },
  {
    flags: '--ranking <values>',
    help: 'these values first, such as urgent,open',
    only: 'sort',
    options: (text) => ({ ranking: parseListArgument(text, '--ranking') }),
  },
  {
    flags: '--unmapped-type <type>',
    help: 'its type in an index that lacks the field',
    only: 'sort',
    options: (type) => ({ unmapped_type: type }),
  },
  {
    flags: '--numeric-type <type>',
    help: 'cast to long, double, date or date_nanos',
    only: 'sort',
    options: (type) => ({ numeric_type: type }),
  },
  {
    flags: '--unit <unit>',
    help: 'of a distance: km (default), m, mi, ...',
    only: 'near',
    options: (unit) => ({ unit }),
  },
  {
    flags: '--script-type <type>',
    help: 'number (default), long, string or version',
    only: 'script',
    options: (type) => ({ type }),
  },
  {
    flags: '--params <json>',
    help: "a script's parameters",
    only: 'script',
    options: (text) => ({ params: parseObjectArgument(text, '--params') }),
  },
]

export interface WrittenKey {
  readonly flag: KeyFlag
  readonly text: string
  readonly modifiers: (readonly [Modifier, string])[]
}

/** Adds the flags. Their order matters and commander does not keep it, so the result reads them back. */
export function addSortFlags(command: Command): () => WrittenKey[] {
  const keys: WrittenKey[] = []
  // Modifiers before any key belong to the first.
  const early: WrittenKey['modifiers'] = []
  command.optionsGroup('Sort keys (repeat them; earlier ones count first):')
  for (const flag of Object.keys(KEYS) as KeyFlag[]) {
    command.option(KEYS[flag][0], KEYS[flag][1])
    command.on(`option:${flag}`, (text: string) => keys.push({ flag, text, modifiers: early.splice(0) }))
  }
  command.optionsGroup('Options of the key before them:')
  for (const modifier of MODIFIERS) {
    const option = new Option(modifier.flags, modifier.help)
    command.addOption(option)
    command.on(`option:${option.name()}`, (text?: string | null) =>
      (keys.at(-1)?.modifiers ?? early).push([modifier, text ?? '']),
    )
  }
  command
    .optionsGroup('Options of all the keys:')
    .option('-r, --reverse', 'turn every key around; missing values stay last')
    .option('-i, --ignore-case', 'sort text without regard to letter case')
  return () => {
    if (early[0]) throw new CliError(`${flagOf(early[0][0])} needs a --sort, --near or --script to apply to`)
    return keys
  }
}

const flagOf = ({ flags }: Modifier): string => flags.replace(/ .*/, '')

/** One item of a request's `sort`. `fields` is asked only where a flag leaves a name out. */
export async function sortKey(key: WrittenKey, fields: FieldsOf): Promise<Json> {
  const { flag, text } = key
  const { path, filter, params, ...options } = optionsOf(key)
  const withNested = async (field?: string): Promise<JsonObject> => {
    if (path === undefined && filter === undefined) return options
    const found = path ?? (await fields()).find(({ name }) => name === field)?.nestedPath
    if (found === undefined) throw new CliError('--nested-filter needs --nested, or a key in a nested object')
    return { ...options, nested: { path: found, filter } }
  }

  if (flag === 'script') {
    const script = { source: await readTextArgument(text), params }
    return { _script: { type: 'number', script, ...(await withNested()) } }
  }
  const [, target = text, direction] = /^(.*):(asc|desc)$/is.exec(text) ?? []
  const order = direction?.toLowerCase()
  if (order === 'asc' && options.order) throw new CliError(`--desc contradicts ${text}`)
  if (flag === 'sort') {
    const name = await fieldByHeading(target, fields)
    return { [name]: { order, ...(await withNested(name)) } }
  }

  const [, named, origin = target] = /^(.*)=(.*)$/s.exec(target) ?? []
  const field = named === undefined ? onlyPointField(await fields()) : await fieldByHeading(named, fields)
  return { _geo_distance: { [field]: origin, unit: 'km', order, ...(await withNested(field)) } }
}

function optionsOf({ flag, text, modifiers }: WrittenKey): JsonObject {
  const options: JsonObject = {}
  for (const [at, [modifier, value]] of modifiers.entries()) {
    const name = flagOf(modifier)
    if ((modifier.only ?? flag) !== flag)
      throw new CliError(`${name} must follow a --${modifier.only}, not a --${flag}`)
    if (modifiers.findIndex(([other]) => other === modifier) < at) {
      throw new CliError(`--${flag} ${text} has ${name} twice`, 'an option applies to the key before it')
    }
    Object.assign(options, modifier.options(value))
  }
  return options
}

function onlyPointField(fields: readonly ListedField[]): string {
  const [only, ...others] = new Set(fields.filter(({ type }) => type === 'geo_point').map(({ name }) => name))
  if (only === undefined) {
    throw new CliError(
      '--near needs a geo_point field, and there is none',
      'import makes one with --point location=LAT,LON',
    )
  }
  if (others.length === 0) return only
  throw new CliError(
    `--near could mean ${[only, ...others].join(' or ')}`,
    `name one: --near ${only}=LAT,LON`,
  )
}

function parseCollationFlag(text: string): JsonObject {
  if (text.trimStart().startsWith('{')) return parseObjectArgument(text, '--collation')
  const options: JsonObject = {}
  for (const word of commaList(text).filter(Boolean)) {
    const isSensitivity = ['base', 'accent', 'case', 'variant'].includes(word)
    const name = word === 'numeric' ? word : isSensitivity ? 'sensitivity' : 'locale'
    if (options[name] !== undefined) {
      const hint = 'it takes a locale, numeric, and one of base, accent, case and variant; or JSON'
      throw new CliError(`--collation has both [${options[name]}] and [${word}] as its ${name}`, hint)
    }
    options[name] = word === 'numeric' || word
  }
  return options
}
