// The flags that change every key of a sort, those of a body included.
import { entriesOf, isObject, type Json, type JsonObject } from '../common/json.js'
import { CliError } from './failure.js'
import type { FieldsOf, ListedField } from './field-list.js'

export interface WholeSortFlags {
  readonly reverse?: boolean
  readonly ignoreCase?: boolean
}

type Key = readonly [name: string, options: JsonObject]

/** `sort` is a request's, and may be empty. With no key, `--reverse` gives the documents from last to first. */
export async function withWholeSortFlags(
  sort: readonly Json[],
  { reverse, ignoreCase }: WholeSortFlags,
  fields: FieldsOf,
): Promise<Json[]> {
  if (!reverse && !ignoreCase) return [...sort]
  if (ignoreCase && sort.length === 0)
    throw new CliError(
      '--ignore-case needs a --sort to apply to',
      'to find words in any case, search a text field, as in -q name.text:york',
    )
  let keys = (sort.length > 0 ? sort : ['_doc']).flatMap(keysOf)
  if (reverse) keys = keys.map(reversed)
  if (ignoreCase) {
    const known = await fields()
    keys = keys.map((key) => caseless(key, known))
  }
  return keys.map(([name, options]) => ({ [name]: options }))
}

function keysOf(item: Json): Key[] {
  if (!isObject(item)) return [[String(item), {}]]
  return entriesOf(item).map(([name, options]) => [name, isObject(options) ? options : { order: options }])
}

function reversed([name, options]: Key): Key {
  const order = String(options.order ?? (name === '_score' ? 'desc' : 'asc')).toLowerCase()
  // Any other word is left for the search to refuse.
  return [name, { ...options, order: { asc: 'desc', desc: 'asc' }[order] ?? order }]
}

/** Numbers and dates have no case, and a ranking lists its values exactly. */
function caseless([name, options]: Key, fields: readonly ListedField[]): Key {
  if (name === '_script' && options.type === 'string')
    throw new CliError('--ignore-case does not apply to a script', 'let the script call toLowerCase()')
  const isText = fields.some((field) => field.name === name && field.type === 'keyword')
  if (!isText || options.ranking !== undefined) return [name, options]
  return [
    name,
    {
      ...options,
      collation: { sensitivity: 'accent', ...(isObject(options.collation) ? options.collation : {}) },
    },
  ]
}
