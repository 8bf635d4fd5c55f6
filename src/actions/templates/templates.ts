// Index templates, their components, and the legacy templates that came before both.

import { contentError, illegalArgument, SortliteError, validationError } from '../../common/errors.js'
import { entriesOf, type JsonObject } from '../../common/json.js'
import { optional, readBoolean, readInteger, readObject } from '../../common/read.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { Entries, TemplateContent } from '../../indices/entries.js'
import type { Folder } from '../../indices/folder.js'
import { readNames } from '../../indices/resolve.js'
import type { Session } from '../../indices/session.js'
import { nest } from '../../schema/mapping/settings.js'
import type { Action } from '../action.js'
import {
  ACKNOWLEDGED,
  CLUSTER_READ,
  flag,
  names,
  readLong,
  requiredNames,
  requiredString,
  TIMEOUTS,
} from '../params.js'
import { checkName, readContent, readDataStream, readLabels, readPatterns } from './read-template.js'
import {
  checkComponentsUnused,
  checkComponentTemplate,
  checkIndexTemplate,
  checkTemplatesUnused,
} from './template-checks.js'
import { combineLayers } from './template-layers.js'

type Kind = 'index_template' | 'component_template' | 'legacy_template'

/** How one kind of template differs from the others. */
interface TemplateKind<K extends Kind> {
  readonly kind: K
  /** Where REST has it. */
  readonly path: string
  /** What an error calls it. */
  readonly label: string
  /** The members of its body. */
  readonly members: readonly string[]
  read(params: JsonObject, session: Session): Entries[K]
  check(folder: Folder, name: string, template: Entries[K]): void
  checkRemoval?(folder: Folder, names: readonly string[]): void
  show(found: [string, Entries[K]][], flat: boolean): JsonObject
}

type TemplateActions = Record<'put' | 'get' | 'exists' | 'delete', Action>

const READ_PARAMS = [...CLUSTER_READ, 'flat_settings', 'include_defaults']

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
  check: (_folder, _name, template) => combineLayers([template]),
  show: (found, flat) => Object.fromEntries(found.map(([name, entry]) => [name, showContent(entry, flat)])),
})

function actionsFor<K extends Kind>(spec: TemplateKind<K>): TemplateActions {
  const { kind, label, path } = spec
  const matching = (folder: Folder, patterns: readonly string[]): [string, Entries[K]][] =>
    [...folder.catalog.entries(kind)].filter(([name]) =>
      patterns.some((pattern) => matchesPattern(pattern, name)),
    )
  const readQuery = (params: JsonObject): string[] =>
    params.name === undefined ? ['*'] : names(params, 'name')

  return {
    put: {
      routes: [`PUT|POST ${path}/{name}`],
      url: [...TIMEOUTS, 'cause', 'create'],
      body: {
        members: spec.members,
        required: true,
        unknown: (key) => contentError(`[${kind}] unknown field [${key}]`),
      },
      run(session, params) {
        const { folder } = session
        const name = requiredString(params, 'name')
        checkName(name)
        const template = spec.read(params, session)
        folder.exclusively(() => {
          if (flag(params, 'create') && folder.catalog.entries(kind).has(name))
            throw illegalArgument(`${label} [${name}] already exists`)
          spec.check(folder, name, template)
          folder.catalog.change(kind, [[name, template]])
        })
        return ACKNOWLEDGED
      },
    },

    get: {
      routes: [`GET ${path}`, `GET ${path}/{name}`],
      url: READ_PARAMS,
      // Legacy templates are listed by name, so asking for one that does not exist gives an empty object.
      status: (answer, { name }) => (name !== undefined && Object.keys(answer).length === 0 ? 404 : 200),
      run({ folder }, params) {
        const patterns = readQuery(params)
        const found = matching(folder, patterns)
        if (found.length === 0 && kind !== 'legacy_template' && !String(patterns).includes('*')) {
          throw new SortliteError(
            'resource_not_found_exception',
            `${label} matching [${patterns}] not found`,
            {
              status: 404,
            },
          )
        }
        return spec.show(found, flag(params, 'flat_settings'))
      },
    },

    exists: {
      routes: [`HEAD ${path}/{name}`],
      url: READ_PARAMS,
      run: ({ folder }, params) => matching(folder, readQuery(params)).length > 0,
    },

    delete: {
      routes: [`DELETE ${path}/{name}`],
      url: TIMEOUTS,
      run({ folder }, params) {
        const patterns = requiredNames(params, 'name')
        folder.exclusively(() => {
          const missing = patterns.filter(
            (pattern) => pattern !== '*' && matching(folder, [pattern]).length === 0,
          )
          if (missing.length > 0) throw templateMissing(kind, String(missing))
          const found = matching(folder, patterns).map(([name]) => name)
          spec.checkRemoval?.(folder, found)
          folder.catalog.change(
            kind,
            found.map((name) => [name, undefined]),
          )
        })
        return ACKNOWLEDGED
      },
    },
  }
}

function templateMissing(kind: Kind, name: string): SortliteError {
  return kind === 'component_template'
    ? new SortliteError('resource_not_found_exception', name, { status: 404 })
    : new SortliteError('index_template_missing_exception', `index_template [${name}] missing`, {
        status: 404,
      })
}

function showContent(content: TemplateContent, flat: boolean): JsonObject {
  return flat || !content.settings ? content : { ...content, settings: nest(entriesOf(content.settings)) }
}
