import { nearestName } from '../common/nearest.js'
import { isContainer, type ListedField } from './field-list.js'

type Hint = (name: string, fields: readonly ListedField[]) => string | undefined

/** Each pattern finds, in one of Elasticsearch's messages, the name that its hint is about. */
const HINTS: readonly (readonly [RegExp, Hint])[] = [
  [/(?:No mapping found|No field found|failed to find mapper) for \[(.*?)\] (?:in|for) /, unknownField],
  [/Fielddata is disabled on \[(.*?)\] in /, textField],
  [/nested sort field: \[(.*)\]\./, nestedField],
  [/failed to find nested object under path \[(.*?)\]/, notNested],
  [/(sort on geo_point field)/, () => 'sort by distance with --near LAT,LON'],
  [/(Fielddata access on the _id field)/, () => 'pass --allow-id-sort'],
  [
    /(Result window is too large)/,
    () => '--all streams every hit, and --after or --cursor gives the next page',
  ],
  [/(in geohash) \[/, () => 'a point is LAT,LON in degrees, such as 59.33,18.07'],
  [/For input string: "(\d{4}-\d\d-\d\d)/, () => 'as a missing value, a date is milliseconds since 1970'],
  [/(incompatible sort types)/, () => 'for numbers, --numeric-type double after the --sort makes them alike'],
  [/(doesn't have a value for a field)/, () => "give such documents a default in the script: $('FIELD', 0)"],
]

export function hintFor(message: string, fields: readonly ListedField[]): string | undefined {
  for (const [pattern, hint] of HINTS) {
    const name = pattern.exec(message)?.[1]
    if (name !== undefined) return hint(name, fields)
  }
  return undefined
}

function unknownField(name: string, fields: readonly ListedField[]): string | undefined {
  const names = [...new Set(fields.filter((field) => !isContainer(field)).map((field) => field.name))]
  if (names.includes(name))
    return 'other indices have it; give its type with --unmapped-type to count it as missing here'
  const inside = names.find((other) => other.startsWith(`${name}.`))
  if (inside) return `[${name}] is an object; name a field in it, such as [${inside}]`
  const bare = name.replace(/^-|\.keyword$|[: ]\w*$/, '')
  if (names.includes(bare)) {
    return name.endsWith('.keyword') ? `[${bare}] sorts by its own name` : `write ${bare}:asc or ${bare}:desc`
  }
  if (name.includes(',')) return 'give each key a --sort of its own'
  const nearest = nearestName(name, names)
  if (nearest) return `did you mean [${nearest}]?`
  const main = names.filter((other) => fields.some((field) => field.name === other && !field.parent))
  return main.length > 0
    ? `the fields are ${main.slice(0, 20).join(', ')}${main.length > 20 ? ', ...' : ''}`
    : undefined
}

function textField(name: string, fields: readonly ListedField[]): string {
  const root = fields.find((field) => field.name === name)?.parent ?? name
  const keyword = fields.find(
    (field) => (field.parent ?? field.name) === root && field.type.endsWith('keyword'),
  )
  return keyword
    ? `sort by [${keyword.name}]`
    : `import the data into a new index with --type ${name}=keyword`
}

function nestedField(name: string, fields: readonly ListedField[]): string | undefined {
  const path = fields.find((field) => field.name === name)?.nestedPath
  return path && `add --nested ${path} after the key, or in a body: "nested": {"path": "${path}"}`
}

function notNested(path: string, fields: readonly ListedField[]): string | undefined {
  const isPlainObject = fields.some(({ name, type }) => name === path && type === 'object')
  return isPlainObject ? `import the data into a new index with --type ${path}=nested` : undefined
}
