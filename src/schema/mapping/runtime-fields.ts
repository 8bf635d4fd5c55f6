// The `runtime` section of a mapping, and a search's `runtime_mappings`. `dsl/scripts` computes their values.
import { illegalArgument } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readList, readObject, readString } from '../../common/read.js'
import type { RuntimeOrigin } from '../fields/field.js'
import { readScript } from '../fields/field-script.js'
import type { FieldDefaults } from '../fields/field-spec.js'
import { createField, findFieldType } from '../fields/field-types.js'
import type { LeafField } from '../fields/leaf-field.js'
import { META, mappingError, oneOf, type Parameters, quote, readDefinition } from '../fields/parameters.js'
import { SCALAR, UnindexedField } from '../fields/unindexed/unindexed-field.js'

/** One member of the section. A `composite` gives several fields, and any other type one. */
export interface RuntimeDefinition {
  /** As `GET _mapping` shows it. */
  readonly json: JsonObject
  readonly fields: readonly LeafField[]
}

const TEXT = { read: readString }
const SCRIPTED: Parameters = {
  script: { read: readScript },
  on_script_error: oneOf('fail', 'continue'),
  meta: META,
}

const PARAMETERS = new Map<string, Parameters>([
  ...['boolean', 'double', 'geo_point', 'ip', 'keyword', 'long'].map((type) => [type, SCRIPTED] as const),
  ['date', { ...SCRIPTED, format: TEXT, locale: TEXT }],
  ['composite', { ...SCRIPTED, fields: { read: readObject } }],
  [
    'lookup',
    {
      target_index: TEXT,
      input_field: TEXT,
      target_field: TEXT,
      fetch_fields: { read: readList },
      meta: META,
    },
  ],
])

/** `null` asks for a field to be removed. */
export function parseRuntimeFields(
  section: Json,
  defaults: FieldDefaults,
): Map<string, RuntimeDefinition | null> {
  if (!isObject(section)) throw mappingError('runtime must be a map type')
  return new Map(
    entriesOf(section).map(([name, written]) => [
      name,
      written === null ? null : parseRuntimeField(name, written, defaults),
    ]),
  )
}

export function parseRuntimeField(name: string, written: Json, defaults: FieldDefaults): RuntimeDefinition {
  const json = readRuntimeDefinition(name, written)
  const script = json.script as JsonObject | undefined
  const origin: RuntimeOrigin = {
    kind: 'runtime',
    script: script && { source: String(script.source), params: readObject(script.params ?? {}, 'params') },
    ignoresErrors: json.on_script_error === 'continue',
  }
  if (json.type !== 'composite') return { json, fields: [runtimeField(name, json, origin, defaults)] }

  if (!script) throw illegalArgument(`composite runtime field [${name}] must declare a [script]`)
  if (!isObject(json.fields))
    throw illegalArgument(`composite runtime field [${name}] must declare its [fields]`)
  const fields = entriesOf(json.fields).map(([member, definition]) => {
    const own = readRuntimeDefinition(member, definition)
    if (own.type === 'composite' || own.type === 'lookup')
      throw illegalArgument(
        `Composite field [${name}] cannot have a sub-field [${member}] of type [${own.type}]`,
      )
    if (own.script)
      throw illegalArgument(
        `Cannot use [script] parameter on sub-field [${member}] of composite field [${name}]`,
      )
    return runtimeField(`${name}.${member}`, own, { ...origin, member }, defaults)
  })
  return { json, fields }
}

function readRuntimeDefinition(name: string, written: Json): JsonObject {
  if (!isObject(written))
    throw mappingError(`Expected map for runtime field [${name}] definition but got [${quote(written)}]`)
  if (written.type === undefined) throw mappingError(`No type specified for runtime field [${name}]`)
  const type = quote(written.type)
  const parameters = PARAMETERS.get(type)
  if (!parameters) {
    throw mappingError(
      `The mapper type [${type}] declared on runtime field [${name}] does not exist. It might have been created within a future version or requires a plugin to be installed. Check the documentation.`,
    )
  }
  const unknown = entriesOf(written).find(([key]) => key !== 'type' && !Object.hasOwn(parameters, key))
  if (unknown)
    throw mappingError(`unknown parameter [${unknown[0]}] on runtime field [${name}] of type [${type}]`)
  return readDefinition(name, type, parameters, written)
}

/** An ordinary field of the type, but for where its values come from. No index setting makes it drop one. */
function runtimeField(
  name: string,
  json: JsonObject,
  origin: RuntimeOrigin,
  settings: FieldDefaults,
): LeafField {
  const { type, format, locale } = json
  const { analysis, similarities } = settings
  const defaults = {
    analysis,
    similarities,
    coerce: true,
    ignoreMalformed: false,
    ignoreAbove: Number.POSITIVE_INFINITY,
  }
  const site = { name, nestedPath: '', defaults, origin }
  const fieldType = findFieldType(String(type))
  if (fieldType) return createField(fieldType, { type, format, locale }, site)
  return new UnindexedField(
    { ...site, definition: json },
    `the runtime field type [${type}]`,
    { check: SCALAR.check },
    false,
  )
}
