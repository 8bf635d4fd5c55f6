// What must hold between templates. Each check runs under the folder's lock, before the change is stored.
import { illegalArgument, SortliteError } from '../../common/errors.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { ComponentTemplate, IndexTemplate } from '../../indices/entries.js'
import type { Folder } from '../../indices/folder.js'
import { combineLayers, layersOf } from './template-layers.js'

export function invalidTemplate(name: string, problem: string): SortliteError {
  return new SortliteError(
    'invalid_index_template_exception',
    `index_template [${name}] invalid, cause [${problem}]`,
  )
}

export function checkIndexTemplate({ catalog }: Folder, name: string, template: IndexTemplate): void {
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
  const rivals = [...catalog.entries('index_template')].filter(
    ([other, { priority: theirs = 0, index_patterns: patterns }]) =>
      other !== name &&
      theirs === priority &&
      patterns.some((a) => template.index_patterns.some((b) => overlap(a, b))),
  )
  if (rivals.length > 0) {
    const patterns = rivals.map(([other, rival]) => `${other} => [${rival.index_patterns.join(', ')}]`)
    throw illegalArgument(
      `index template [${name}] has index patterns [${template.index_patterns.join(', ')}] matching patterns from ` +
        `existing templates [${rivals.map(([other]) => other)}] with patterns (${patterns}) that have the same ` +
        `priority [${priority}], multiple index templates may not match during index creation, please use a different priority`,
    )
  }
  checkComposition(name, template, components)
}

export function checkComponentTemplate(
  { catalog }: Folder,
  name: string,
  component: ComponentTemplate,
): void {
  combineLayers([component.template])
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
    combineLayers(layersOf(template, components))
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
