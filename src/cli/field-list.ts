import { entriesOf, isObject, type Json, type JsonObject } from '../common/json.js'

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
  return membersOf(mappings, 'properties').flatMap(([key, definition]) => {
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

export function isContainer({ type }: ListedField): boolean {
  return type === 'object' || type === 'nested'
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

function membersOf(definition: Json | undefined, key: 'properties' | 'fields'): [string, Json][] {
  const members = isObject(definition) ? definition[key] : undefined
  return isObject(members) ? entriesOf(members) : []
}
