// Names that Elasticsearch takes without a word, and then finds nothing for.
import { nearestName } from '../common/nearest.js'
import type { ListedField } from './field-list.js'
import { warn } from './terminal.js'

/** A source may hold what no mapping has, so a doubtful name is not an error. */
export function warnOfUnknownFields(chosen: readonly string[], fields: readonly ListedField[]): void {
  if (fields.length === 0) return
  const names = fields.map(({ name }) => name)
  for (const name of new Set(chosen)) {
    if (/^_|\*/.test(name) || fields.some((field) => holds(field, name))) continue
    const own = name.replace(/\.keyword$/, '')
    const nearest = names.includes(own) ? own : nearestName(name, names)
    warn(`the mapping has no field [${name}]${nearest ? `; did you mean [${nearest}]?` : ''}`)
  }
}

export function warnOfQueriedFields(queried: readonly string[], fields: readonly ListedField[]): void {
  warnOfUnknownFields(queried, fields)
  for (const name of new Set(queried)) {
    const path = fields.find((field) => field.name === name)?.nestedPath
    if (path)
      warn(`[${name}] is nested, so it is found only by {"nested": {"path": "${path}", "query": ...}}`)
  }
}

function holds({ name, type, options }: ListedField, wanted: string): boolean {
  const hidesMembers = type === 'geo_point' || type === 'flattened' || options.enabled === false
  return wanted === name || (hidesMembers && wanted.startsWith(`${name}.`))
}
