// Which templates apply to a new index, and how they and the request combine.
import { illegalArgument } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject, member, setMember } from '../../common/json.js'
import { readList } from '../../common/read.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { ComponentTemplate, IndexTemplate, TemplateContent } from '../../indices/entries.js'
import type { Folder } from '../../indices/folder.js'
import { Mapping } from '../../schema/mapping/mapping.js'
import { flatten, Settings } from '../../schema/mapping/settings.js'
import { mergeObjects } from '../documents/source.js'

/** The name and the body of the index template with the highest priority among those that match. */
export function bestTemplate(
  templates: ReadonlyMap<string, IndexTemplate>,
  index: string,
): [string, IndexTemplate] | undefined {
  return [...templates]
    .filter(([, template]) => matches(template, index))
    .sort(([, a], [, b]) => Number(b.priority ?? 0) - Number(a.priority ?? 0))[0]
}

export function findIndexTemplate(folder: Folder, index: string): IndexTemplate | undefined {
  return bestTemplate(folder.catalog.entries('index_template'), index)?.[1]
}

/** What the templates give to an index, the weakest first. Legacy templates count only if no index template does. */
export function templateLayers(folder: Folder, index: string): TemplateContent[] {
  const template = findIndexTemplate(folder, index)
  if (template) return layersOf(template, folder.catalog.entries('component_template'))
  return [...folder.catalog.entries('legacy_template').values()]
    .filter((legacy) => matches(legacy, index))
    .sort((a, b) => a.order - b.order)
}

export function layersOf(
  template: IndexTemplate,
  components: ReadonlyMap<string, ComponentTemplate>,
): TemplateContent[] {
  const layers = [
    ...template.composed_of.map((name) => components.get(name)?.template ?? {}),
    template.template ?? {},
  ]
  if (!template.data_stream) return layers
  // A data stream has a time stamp: by default a `date`, and always required.
  return [
    { mappings: { properties: { '@timestamp': { type: 'date' } } } },
    ...layers,
    {
      mappings: { _data_stream_timestamp: { enabled: true } },
      settings: template.data_stream.hidden ? { 'index.hidden': 'true' } : {},
    },
  ]
}

/** The settings and mappings of all layers together, checked. A later layer wins. */
export function combineLayers(layers: readonly TemplateContent[]): Mapping {
  return Mapping.parse(mappingsOf(layers), settingsOf(layers))
}

/** Checks a template. The fields of its index sort may yet come from another one, or from the index's own request. */
export function checkLayers(layers: readonly TemplateContent[]): void {
  const unsorted = entriesOf(settingsOf(layers).flat).filter(([name]) => !name.startsWith('index.sort.'))
  Mapping.parse(mappingsOf(layers), Settings.restore(Object.fromEntries(unsorted)))
}

function settingsOf(layers: readonly TemplateContent[]): Settings {
  return Settings.parse(Object.fromEntries(layers.flatMap((layer) => [...flatten(layer.settings ?? {})])))
}

function mappingsOf(layers: readonly TemplateContent[]): JsonObject {
  return layers.map((layer) => layer.mappings ?? {}).reduce(overlayMapping, {})
}

/** Settings as a template keeps them: flat, by full name. */
export function flatSettings(json: Json): JsonObject {
  return Object.fromEntries(flatten(json))
}

export function refuseTypeName(mappings: JsonObject): JsonObject {
  if (Object.keys(mappings).length === 1 && mappings._doc !== undefined) {
    throw illegalArgument('The mapping definition cannot be nested under a type')
  }
  return mappings
}

function matches({ index_patterns: patterns }: { index_patterns: string[] }, index: string): boolean {
  return patterns.some((pattern) => matchesPattern(pattern, index))
}

/** Objects merge member by member, but a field's definition is replaced whole, so that its type can change. */
function overlayMapping(base: JsonObject, top: JsonObject): JsonObject {
  const merged = { ...base, ...top }
  if (isObject(base._meta) && isObject(top._meta)) merged._meta = mergeObjects(base._meta, top._meta)
  if (base.dynamic_templates && top.dynamic_templates) {
    merged.dynamic_templates = overlayDynamicTemplates(base.dynamic_templates, top.dynamic_templates)
  }
  if (isObject(base.properties) && isObject(top.properties)) {
    const properties = { ...base.properties }
    for (const [name, field] of entriesOf(top.properties)) {
      const below = member(properties, name)
      setMember(
        properties,
        name,
        isObjectField(below) && isObjectField(field) ? overlayMapping(below, field) : field,
      )
    }
    merged.properties = properties
  }
  return merged
}

function isObjectField(field: Json | undefined): field is JsonObject {
  return isObject(field) && (field.type === undefined || field.type === 'object' || field.type === 'nested')
}

/** One of the same name is replaced in its place; the others follow. */
function overlayDynamicTemplates(base: Json, top: Json): Json[] {
  const all = [...readList(base), ...readList(top)]
  return [
    ...new Map(
      all.map((template) => [isObject(template) ? Object.keys(template)[0] : template, template]),
    ).values(),
  ]
}
