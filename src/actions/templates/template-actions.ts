// The calls that put, get, test and delete a template, which are alike for every kind of template.
import { contentError, illegalArgument, SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { Entries } from '../../indices/entries.js'
import type { Folder } from '../../indices/folder.js'
import type { Session } from '../../indices/session.js'
import type { Action } from '../action.js'
import {
  ACKNOWLEDGED,
  CLUSTER_READ,
  flag,
  names,
  requiredNames,
  requiredString,
  TIMEOUTS,
} from '../params.js'
import { checkName } from './read-template.js'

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

export function actionsFor<K extends Kind>(spec: TemplateKind<K>): TemplateActions {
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
