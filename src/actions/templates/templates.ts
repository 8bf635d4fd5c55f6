// Index templates, their components, and the legacy templates that came before both.

import { illegalArgument, validationError } from '../../common/errors.js'
import { entriesOf, type JsonObject } from '../../common/json.js'
import { optional, readBoolean, readInteger, readObject } from '../../common/read.js'
import type { TemplateContent } from '../../indices/entries.js'
import { readNames } from '../../indices/resolve.js'
import { nest } from '../../schema/mapping/settings.js'
import { names, readLong } from '../params.js'
import { readContent, readDataStream, readLabels, readPatterns } from './read-template.js'
import { actionsFor } from './template-actions.js'
import {
  checkComponentsUnused,
  checkComponentTemplate,
  checkIndexTemplate,
  checkTemplatesUnused,
} from './template-checks.js'
import { checkLayers } from './template-layers.js'

export const indexTemplates = actionsFor({
  kind: 'index_template',
  path: '/_index_template',
  label: 'index template',
  members: [
    'index_patterns',
    'template',
    'composed_of',
    'priority',
    'version',
    '_meta',
    'allow_auto_create',
    'ignore_missing_component_templates',
    'deprecated',
    'data_stream',
  ],
  read(params, session) {
    const priority = optional(params.priority, 'priority', readLong)
    if ((priority ?? 0) < 0) throw validationError('index template priority must be >= 0')
    return {
      index_patterns: readPatterns(params),
      template: optional(params.template, 'template', (json) =>
        readContent(readObject(json, 'template'), session),
      ),
      composed_of: names(params, 'composed_of'),
      priority,
      allow_auto_create: optional(params.allow_auto_create, 'allow_auto_create', readBoolean),
      ignore_missing_component_templates: optional(
        params.ignore_missing_component_templates,
        'ignore_missing_component_templates',
        readNames,
      ),
      data_stream: optional(params.data_stream, 'data_stream', readDataStream),
      ...readLabels(params),
    }
  },
  check: checkIndexTemplate,
  checkRemoval: checkTemplatesUnused,
  show: (found, flat) => ({
    index_templates: found.map(([name, entry]) => ({
      name,
      index_template: { ...entry, template: entry.template && showContent(entry.template, flat) },
    })),
  }),
})

export const componentTemplates = actionsFor({
  kind: 'component_template',
  path: '/_component_template',
  label: 'component template',
  members: ['template', 'version', '_meta', 'deprecated'],
  read(params, session) {
    if (params.template === undefined) throw illegalArgument('Required [template]')
    return { template: readContent(readObject(params.template, 'template'), session), ...readLabels(params) }
  },
  check: checkComponentTemplate,
  checkRemoval: checkComponentsUnused,
  show: (found, flat) => ({
    component_templates: found.map(([name, entry]) => ({
      name,
      component_template: { ...entry, template: showContent(entry.template, flat) },
    })),
  }),
})

export const legacyTemplates = actionsFor({
  kind: 'legacy_template',
  path: '/_template',
  label: 'index_template',
  members: ['index_patterns', 'order', 'version', 'settings', 'mappings', 'aliases'],
  read: (params, session) => ({
    order: optional(params.order, 'order', readInteger) ?? 0,
    version: optional(params.version, 'version', readInteger),
    index_patterns: readPatterns(params),
    ...readContent(
      { settings: params.settings ?? {}, mappings: params.mappings ?? {}, aliases: params.aliases ?? {} },
      session,
    ),
  }),
  check: (_folder, _name, template) => checkLayers([template]),
  show: (found, flat) => Object.fromEntries(found.map(([name, entry]) => [name, showContent(entry, flat)])),
})

function showContent(content: TemplateContent, flat: boolean): JsonObject {
  return flat || !content.settings ? content : { ...content, settings: nest(entriesOf(content.settings)) }
}
