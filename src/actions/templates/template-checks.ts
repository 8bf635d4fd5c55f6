// What must hold between templates. Each check runs under the folder's lock, before the change is stored.
import { illegalArgument, SortliteError } from '../../common/errors.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { ComponentTemplate, IndexTemplate } from '../../indices/entries.js'
import type { Folder } from '../../indices/folder.js'
import { type DataStream, dataStreams } from '../data-streams/stream-rules.js'
import { bestTemplate, checkLayers, layersOf } from './template-layers.js'

export function invalidTemplate(name: string, problem: string): SortliteError {
  return new SortliteError(
    'invalid_index_template_exception',
    `index_template [${name}] invalid, cause [${problem}]`,
  )
}

export function checkIndexTemplate(folder: Folder, name: string, template: IndexTemplate): void {
  const { catalog } = folder
  const components = catalog.entries('component_template')
  const missing = template.composed_of.filter(
    (component) =>
      !components.has(component) && !template.ignore_missing_component_templates?.includes(component),
  )
  if (missing.length > 0) {
    throw invalidTemplate(
      name,
      `index template [${name}] specifies component templates [${missing.join(', ')}] that do not exist`,
    )
  }

  const priority = template.priority ?? 0
  const conflicts = [...catalog.entries('index_template')].filter(
    ([other, { priority: theirs = 0, index_patterns: patterns }]) =>
      other !== name &&
      theirs === priority &&
      patterns.some((a) => template.index_patterns.some((b) => overlap(a, b))),
  )
  if (conflicts.length > 0) {
    const patterns = conflicts.map(
      ([other, conflict]) => `${other} => [${conflict.index_patterns.join(', ')}]`,
    )
    throw illegalArgument(
      `index template [${name}] has index patterns [${template.index_patterns.join(', ')}] matching patterns from ` +
        `existing templates [${conflicts.map(([other]) => other)}] with patterns (${patterns}) that have the same ` +
        `priority [${priority}], multiple index templates may not match during index creation, please use a different priority`,
    )
  }
  checkComposition(name, template, components)

  const templates = new Map(catalog.entries('index_template')).set(name, template)
  const orphans = dataStreams(folder).filter(
    (stream) => !bestTemplate(templates, stream.name)?.[1].data_stream,
  )
  if (orphans.length > 0) {
    throw illegalArgument(
      `composable template [${name}] with index patterns [${template.index_patterns.join(', ')}], priority [${template.priority ?? null}] ` +
        `${template.data_stream ? '' : 'and no data stream configuration '}would cause data streams [${namesOf(orphans)}] to no longer match a data stream template`,
    )
  }
}

/** A template stays as long as a data stream depends on it. */
export function checkTemplatesUnused(folder: Folder, names: readonly string[]): void {
  const kept = new Map(
    [...folder.catalog.entries('index_template')].filter(([name]) => !names.includes(name)),
  )
  const orphans = dataStreams(folder).filter((stream) => !bestTemplate(kept, stream.name)?.[1].data_stream)
  if (orphans.length === 0) return
  throw illegalArgument(
    `unable to remove composable templates [${names.join(', ')}] as they are in use by a data streams [${namesOf(orphans)}]`,
  )
}

function namesOf(streams: readonly DataStream[]): string {
  return streams.map(({ name }) => name).join(', ')
}

export function checkComponentTemplate(
  { catalog }: Folder,
  name: string,
  component: ComponentTemplate,
): void {
  checkLayers([component.template])
  const components = new Map(catalog.entries('component_template')).set(name, component)
  for (const [user, template] of catalog.entries('index_template')) {
    if (template.composed_of.includes(name)) checkComposition(user, template, components)
  }
}

export function checkComponentsUnused({ catalog }: Folder, names: readonly string[]): void {
  const needs = (template: IndexTemplate, name: string): boolean =>
    template.composed_of.includes(name) && !template.ignore_missing_component_templates?.includes(name)
  const users = [...catalog.entries('index_template')].filter(([, template]) =>
    names.some((name) => needs(template, name)),
  )
  if (users.length === 0) return
  const used = names.filter((name) => users.some(([, template]) => needs(template, name)))
  throw illegalArgument(
    `component templates [${used.join(', ')}] cannot be removed as they are still in use by index templates ` +
      `[${users.map(([name]) => name).join(', ')}]`,
  )
}

function checkComposition(
  name: string,
  template: IndexTemplate,
  components: ReadonlyMap<string, ComponentTemplate>,
): void {
  try {
    checkLayers(layersOf(template, components))
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    const parts =
      template.composed_of.length > 0 ? `with component templates [${template.composed_of.join(', ')}] ` : ''
    throw illegalArgument(
      `composable template [${name}] template after composition ${parts}is invalid`,
      error,
    )
  }
}

/** Whether some name fits both patterns. If each has a `*`, only their two ends can rule that out. */
function overlap(a: string, b: string): boolean {
  if (!a.includes('*')) return matchesPattern(b, a)
  if (!b.includes('*')) return matchesPattern(a, b)
  const head = (pattern: string): string => pattern.slice(0, pattern.indexOf('*'))
  const tail = (pattern: string): string => pattern.slice(pattern.lastIndexOf('*') + 1)
  return (a.startsWith(head(b)) || b.startsWith(head(a))) && (a.endsWith(tail(b)) || b.endsWith(tail(a)))
}
