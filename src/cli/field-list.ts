import { entriesOf, isObject, type Json, type JsonObject } from '../common/json.js'
import { fieldForHeading, namesForHeading } from '../files/field-names.js'

/** A field of a mapping's JSON, which may have come from a cluster. */
export interface ListedField {
  readonly name: string
  /** `object` and `nested` included. */
  readonly type: string
  /** The parameters besides `type` and the fields below. */
  readonly options: JsonObject
  /** The closest nested object above it. */
  readonly nestedPath: string | undefined
  /** For a multi-field, the field whose values it indexes. */
  readonly parent: string | undefined
}

export function listFields(mappings: Json | undefined, prefix = '', nestedPath?: string): ListedField[] {
  const mapped = membersOf(mappings, 'properties').flatMap(([key, definition]) => {
    const name = prefix + key
    const field = listed(name, definition, nestedPath)
    return [
      field,
      ...membersOf(definition, 'fields').map(([sub, inner]) =>
        listed(`${name}.${sub}`, inner, nestedPath, name),
      ),
      ...listFields(definition, `${name}.`, field.type === 'nested' ? name : nestedPath),
    ]
  })
  const runtime = membersOf(mappings, 'runtime').map(([name, definition]) => {
    const field = listed(name, definition, undefined)
    return { ...field, options: { runtime: true, ...field.options } }
  })
  return [...mapped.filter(({ name }) => !runtime.some((field) => field.name === name)), ...runtime]
}

/** The fields of each index in an answer to `GET _mapping`. */
export function fieldsByIndex(response: JsonObject): Map<string, ListedField[]> {
  return new Map(
    entriesOf(response).map(([index, body]) => [
      index,
      listFields(isObject(body) ? body.mappings : undefined),
    ]),
  )
}

/** Fetches the fields of the indices that a command names, which for a cluster takes a request. */
export type FieldsOf = () => Promise<readonly ListedField[]>

/** The field that a name stands for, where that is a column's heading which no field can have, such as `No.`. */
export async function fieldByHeading(name: string, fields: FieldsOf): Promise<string> {
  if (namesForHeading(name).length === 1) return name
  const known = await fields()
  return fieldForHeading(name, (spelling) => known.some((field) => field.name === spelling))
}

export function fieldsByHeading(names: readonly string[], fields: FieldsOf): Promise<string[]> {
  return Promise.all(names.map((name) => fieldByHeading(name, fields)))
}

export function isContainer({ type }: ListedField): boolean {
  return type === 'object' || type === 'nested' || type === 'passthrough'
}

function listed(
  name: string,
  definition: Json,
  nestedPath: string | undefined,
  parent?: string,
): ListedField {
  const {
    type = 'object',
    properties: _properties,
    fields: _fields,
    ...options
  } = isObject(definition) ? definition : {}
  return { name, type: String(type), options, nestedPath, parent }
}

function membersOf(definition: Json | undefined, key: 'properties' | 'fields' | 'runtime'): [string, Json][] {
  const members = isObject(definition) ? definition[key] : undefined
  return isObject(members) ? entriesOf(members) : []
}
