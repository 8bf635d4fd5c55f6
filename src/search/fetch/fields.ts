// A hit's `fields`, which five options of a search add to.
import { illegalArgument, SortliteError } from '../../common/errors.js'
import { type Json, type JsonObject, setMember } from '../../common/json.js'
import type { Value } from '../../common/values.js'
import type { ResolveContext } from '../../dsl/resolved/context.js'
import type { PerDocument } from '../../dsl/resolved/doc-cursor.js'
import { checkComputable, fieldValues } from '../../dsl/scripts/field-values.js'
import { fieldScript } from '../../dsl/scripts/prepare.js'
import { docsOf } from '../../engine/plan/general.js'
import { readDocs } from '../../engine/plan/read-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import { ROOT } from '../../engine/storage/layout.js'
import type { Field } from '../../schema/fields/field.js'
import { IGNORED_FIELD, METADATA_FIELDS } from '../../schema/fields/metadata-fields.js'
import type { FieldPattern, HitOptions, ScriptField } from '../parse/hit-options.js'
import type { HitList } from '../resolve/hit-list.js'
import { type HitPart, parsedSource, setEach } from './hit-part.js'
import { ignoredValuesFinder } from './ignored-values.js'
import { fieldsFetcher } from './source-fields.js'
import { storedAmong, wholeDocument } from './stored-fields.js'

/** The values to show under one name, read through the engine's cursor. */
type Reading = readonly [name: string, read: PerDocument<Json[]>]

export function fieldsPart(reader: IndexReader, { context, path, hit }: HitList): HitPart | undefined {
  const asked =
    hit.docvalueFields.length + hit.scriptFields.length + hit.fields.length + hit.storedFields.length
  if (asked === 0) return undefined
  const { mapping } = context
  const readings = [
    ...docValueReadings(hit, context),
    ...scriptReadings(hit, context),
    ...(path === ''
      ? [...runtimeReadings(hit.fields, context), ...metadataReadings(hit.fields, context)]
      : []),
  ]
  const [fetchStored, fetch] = [storedAmong(mapping, hit.storedFields, path), hit.fields].map((patterns) =>
    patterns.length > 0 ? fieldsFetcher(mapping, patterns, path) : undefined,
  )
  if (readings.length === 0 && !fetchStored && !fetch) return undefined

  const readAll: PerDocument<JsonObject> = (cursor) => {
    const bound = readings.map(([name, read]) => [name, read(cursor)] as const)
    return () => {
      const fields: JsonObject = {}
      for (const [name, read] of bound) {
        const values = read()
        if (values.length > 0) setMember(fields, name, values)
      }
      return fields
    }
  }
  return (documents, hits) => {
    const read = readings.length > 0 ? readDocs(reader, readAll, docsOf(documents), path) : []
    setEach('fields', documents, hits, (document, at) => {
      const fields = read[at] ?? {}
      fetchStored?.(document.nested?.source ?? wholeDocument(reader, document.root), fields)
      fetch?.(parsedSource(reader, document), fields)
      return Object.keys(fields).length > 0 ? fields : undefined
    })
  }
}

/** `ignored_field_values`: what `fields` asked for and the field did not take, as it was written. */
export function ignoredValuesPart(reader: IndexReader, { context, path, hit }: HitList): HitPart | undefined {
  const { mapping } = context
  if (hit.fields.length === 0 || !reader.layout.column(IGNORED_FIELD.name, ROOT)) return undefined
  const finders = hit.fields
    .flatMap(({ pattern }) => mapping.fieldNames(pattern))
    .flatMap((name) => {
      const field = mapping.field(name)
      return field?.nestedPath === path ? [{ name, find: ignoredValuesFinder(mapping, field, path) }] : []
    })
  return (documents, hits) =>
    setEach('ignored_field_values', documents, hits, (document) => {
      const source = parsedSource(reader, document)
      const found = finders
        .map(({ name, find }) => [name, find(source)] as const)
        .filter(([, values]) => values.length > 0)
      return found.length > 0 ? Object.fromEntries(found) : undefined
    })
}

/** A field's stored values, ascending. */
export function storedValues(field: Field): PerDocument<Json[]> {
  const show = field.formatter()
  return (cursor) => {
    const values = cursor.values(field)
    return () => Array.from({ length: values.size() }, (_, at) => show(values.get(at)))
  }
}

function reading(name: string, field: Field, show: (value: Value) => Json, context: ResolveContext): Reading {
  checkComputable(field, context)
  const open = fieldValues(field, context)
  const read: PerDocument<Json[]> = (cursor) => {
    const values = open(cursor)
    return () => values().map(show)
  }
  return [name, read]
}

/** `fields` computes runtime fields, as `docvalue_fields` does. */
function runtimeReadings(patterns: readonly FieldPattern[], context: ResolveContext): Reading[] {
  const { mapping } = context
  return patterns.flatMap(({ pattern, format }) =>
    mapping.fieldNames(pattern).flatMap((name) => {
      const field = mapping.field(name)
      return field?.origin.kind === 'runtime'
        ? [reading(name, field, runtimeFormatter(field, format), context)]
        : []
    }),
  )
}

/** A point is shown as a mapped one is, in GeoJSON or WKT. */
function runtimeFormatter(field: Field, format: string | undefined): (value: Value) => Json {
  if (field.kind !== 'geo_point') return field.formatter(format)
  const [show, fetch] = [field.formatter(), field.fetcher(format)]
  return (value) => fetch(show(value))[0] ?? null
}

function docValueReadings({ docvalueFields }: HitOptions, context: ResolveContext): Reading[] {
  const { mapping, settings } = context
  const readings = docvalueFields.flatMap(({ pattern, format }) =>
    mapping.fieldNames(pattern).flatMap((name) => {
      const field = mapping.field(name)
      if (field && !(name === '_id' && context.idFieldData())) field.assertDocValues(context.index.name)
      return field ? [reading(name, field, field.formatter(format), context)] : []
    }),
  )
  if (readings.length <= settings.maxDocvalueFields) return readings
  throw tooMany('docvalue_fields', readings.length, settings.maxDocvalueFields, 'max_docvalue_fields_search')
}

/** `fields` finds metadata too, by its exact name. */
function metadataReadings(patterns: readonly FieldPattern[], context: ResolveContext): Reading[] {
  return patterns.flatMap(({ pattern, format }) => {
    if (pattern === '_seq_no') throw illegalArgument('Cannot fetch values for internal field [_seq_no].')
    const field = METADATA_FIELDS.get(pattern)
    return field ? [reading(pattern, field, field.formatter(format), context)] : []
  })
}

function scriptReadings({ scriptFields }: HitOptions, context: ResolveContext): Reading[] {
  const limit = context.settings.maxScriptFields
  if (scriptFields.length > limit)
    throw tooMany('script_fields', scriptFields.length, limit, 'max_script_fields')
  return scriptFields.map((field) => [field.name, scriptValues(field, context)])
}

function scriptValues({ script, ignoreFailure }: ScriptField, context: ResolveContext): PerDocument<Json[]> {
  const bind = fieldScript(script, context)
  if (!ignoreFailure) return bind
  return (cursor) => {
    const run = bind(cursor)
    return () => {
      try {
        return run()
      } catch (error) {
        if (error instanceof SortliteError) return []
        throw error
      }
    }
  }
}

function tooMany(option: string, count: number, limit: number, setting: string): SortliteError {
  return illegalArgument(
    `Trying to retrieve too many ${option}. Must be less than or equal to: [${limit}] but was [${count}]. This limit can be set by changing the [index.${setting}] index level setting.`,
  )
}
