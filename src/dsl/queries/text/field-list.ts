import type { Json } from '../../../common/json.js'
import { parseDouble, readList, readString } from '../../../common/read.js'
import type { Field } from '../../../schema/fields/field.js'
import type { Mapping } from '../../../schema/mapping/mapping.js'
import type { ResolveContext } from '../../resolved/context.js'
import { checkClauseCount } from '../clauses/compound.js'
import { readBoost } from '../define-query.js'

/** Names and patterns, each with its boost. */
export type FieldList = ReadonlyMap<string, number>

export type WeightedFields = ReadonlyMap<Field, number>

/** Reads `["title^3", "*_name"]`. */
export function readFieldList(json: Json): FieldList {
  const list = new Map<string, number>()
  for (const item of readList(json)) {
    const text = readString(item, 'fields')
    const caret = text.indexOf('^')
    if (caret < 0) list.set(text, 1)
    else list.set(text.slice(0, caret), readBoost(parseDouble(text.slice(caret + 1)), 'fields'))
  }
  checkClauseCount(list.size)
  return list
}

/** An empty list stands for `index.query.default_field`. */
export function orDefaultFields(list: FieldList, context: ResolveContext): FieldList {
  return list.size > 0 ? list : readFieldList([...context.settings.defaultFields])
}

/** The mapped fields in a list. A field that several entries name gets the product of their boosts. */
export function expandFields(list: FieldList, mapping: Mapping): WeightedFields {
  const fields = new Map<Field, number>()
  for (const [pattern, boost] of list) {
    for (const field of new Set(mapping.fieldNames(pattern).map((name) => mapping.field(name)))) {
      if (!field || (pattern.includes('*') && !field.matchable)) continue
      if (pattern === '*' && field.name.startsWith('_')) continue
      fields.set(field, Math.fround(boost * (fields.get(field) ?? 1)))
    }
  }
  return fields
}
