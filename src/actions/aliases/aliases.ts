import { contentError, illegalArgument, SortliteError, validationError } from '../../common/errors.js'
import { entriesOf, type Json, type JsonObject, setMember } from '../../common/json.js'
import { optional, readBoolean, readList, readObject, refuseUnknown } from '../../common/read.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { Aliases } from '../../indices/aliases.js'
import { resolveDateMath } from '../../indices/date-math-names.js'
import type { AliasDefinition } from '../../indices/entries.js'
import { attempt, type Folder } from '../../indices/folder.js'
import { RESOLVE_PARAMS, readResolveOptions } from '../../indices/resolve.js'
import type { Session } from '../../indices/session.js'
import type { Action } from '../action.js'
import { CLUSTER_READ, isThere, names, requiredNames, requiredString, TIMEOUTS } from '../params.js'
import { ALIAS_OPTIONS, checkAliases, readAliasDefinition } from './alias-rules.js'

type AliasAction = { readonly indices: string[]; readonly aliases: string[] } & (
  | { readonly kind: 'add'; readonly definition: AliasDefinition }
  | { readonly kind: 'remove'; readonly mustExist?: boolean }
  | { readonly kind: 'remove_index' }
)

const ACTION_MEMBERS = {
  add: ['index', 'indices', 'alias', 'aliases', ...ALIAS_OPTIONS],
  remove: ['index', 'indices', 'alias', 'aliases', 'must_exist'],
  remove_index: ['index', 'indices'],
}

export const updateAliases: Action = {
  routes: ['POST /_aliases'],
  url: TIMEOUTS,
  body: { members: ['actions'], required: true },
  run(session, params) {
    const actions = readList(params.actions ?? []).map((action) => readAction(action, session))
    if (actions.length === 0) throw illegalArgument('No action specified')
    return apply(session.folder, actions)
  },
}

export const putAlias: Action = {
  routes: ['PUT|POST /{index}/_alias/{name}', 'PUT|POST /{index}/_aliases/{name}'],
  url: TIMEOUTS,
  body: { members: ALIAS_OPTIONS },
  run(session, params) {
    const alias = resolveDateMath(requiredString(params, 'name'))
    const definition = readAliasDefinition(alias, params, session)
    return apply(session.folder, [
      { kind: 'add', indices: requiredNames(params, 'index'), aliases: [alias], definition },
    ])
  },
}

export const deleteAlias: Action = {
  routes: ['DELETE /{index}/_alias/{name}', 'DELETE /{index}/_aliases/{name}'],
  url: TIMEOUTS,
  run({ folder }, params) {
    return apply(folder, [
      {
        kind: 'remove',
        indices: requiredNames(params, 'index'),
        aliases: withDates(requiredNames(params, 'name')),
      },
    ])
  },
}

/** Like Elasticsearch, it reports missing aliases in the answer, beside those that it found. */
export const getAlias: Action = {
  routes: [
    'GET /_alias',
    'GET /_aliases',
    'GET /_alias/{name}',
    'GET /{index}/_alias',
    'GET /{index}/_aliases',
    'GET /{index}/_alias/{name}',
  ],
  url: [...RESOLVE_PARAMS, ...CLUSTER_READ],
  status: ({ status }) => (status === 404 ? 404 : 200),
  run({ folder }, params) {
    const { found, missing } = findAliases(folder, params)
    if (missing.length === 0) return found
    const reason = `${missing.length === 1 ? 'alias' : 'aliases'} [${missing.sort()}] missing`
    return { error: reason, status: 404, ...found }
  },
}

export const existsAlias: Action = {
  routes: ['HEAD /_alias/{name}', 'HEAD /{index}/_alias/{name}'],
  url: [...RESOLVE_PARAMS, ...CLUSTER_READ],
  run({ folder }, params) {
    return isThere(() => {
      const { found, missing } = findAliases(folder, params)
      return missing.length === 0 && Object.keys(found).length > 0
    })
  },
}

/** Whether a list of names, wildcards and later `-exclusions` picks an alias. An empty list picks all. */
export function picksAlias(patterns: readonly string[], alias: string): boolean {
  let picked = patterns.length === 0
  for (const [at, pattern] of patterns.entries()) {
    if (at > 0 && pattern.startsWith('-')) picked &&= !matchesPattern(pattern.slice(1), alias)
    else picked ||= pattern === '_all' || matchesPattern(pattern, alias)
  }
  return picked
}

function findAliases(folder: Folder, params: JsonObject): { found: JsonObject; missing: string[] } {
  const patterns = withDates(names(params, 'name'))
  const missing = new Set(patterns.filter((pattern) => !/^-|^_all$|\*/.test(pattern)))
  const found: JsonObject = {}
  for (const { name } of folder.resolve(
    names(params, 'index'),
    readResolveOptions(params, { expandWildcards: 'all' }),
  )) {
    const picked = [...folder.aliases.of(name).aliases].filter(([alias]) => picksAlias(patterns, alias))
    for (const [alias] of picked) missing.delete(alias)
    if (picked.length > 0 || patterns.length === 0)
      setMember(found, name, { aliases: Object.fromEntries(picked) })
  }
  return { found, missing: [...missing] }
}

function readAction(json: Json, session: Session): AliasAction {
  const [entry, extra] = entriesOf(readObject(json, 'actions'))
  if (!entry) throw illegalArgument('No action specified')
  if (extra) throw illegalArgument('Too many operations declared on operation entry')
  const [kind, body] = entry
  if (kind !== 'add' && kind !== 'remove' && kind !== 'remove_index') {
    throw contentError(`[alias_action] unknown field [${kind}]`)
  }
  const options = readObject(body, kind)
  refuseUnknown(options, ACTION_MEMBERS[kind], (key) => contentError(`[${kind}] unknown field [${key}]`))
  const indices = oneOrMany(options, 'index', 'indices')
  if (kind === 'remove_index') return { kind, indices, aliases: [] }
  const aliases = withDates(oneOrMany(options, 'alias', 'aliases'))
  return kind === 'add'
    ? { kind, indices, aliases, definition: readAliasDefinition(String(aliases), options, session) }
    : { kind, indices, aliases, mustExist: optional(options.must_exist, 'must_exist', readBoolean) }
}

function withDates(aliases: readonly string[]): string[] {
  return aliases.map((alias) => resolveDateMath(alias))
}

function oneOrMany(options: JsonObject, one: string, many: string): string[] {
  if (options[one] !== undefined && options[many] !== undefined) {
    throw illegalArgument(`Only one of [${one}] and [${many}] is supported`)
  }
  const list = [...names(options, one), ...names(options, many)]
  if (list.length === 0) throw validationError(`One of [${one}] or [${many}] is required`)
  return list
}

/** Checks every action before it stores anything. */
function apply(folder: Folder, actions: readonly AliasAction[]): JsonObject {
  return folder.exclusively(() => {
    const changes = new Map<string, ReturnType<Aliases['of']>>()
    const removed = new Set<string>()
    const outcomes = actions.map((action) => {
      const indices = folder
        .resolve(action.indices, { allowNoIndices: false, ignoreAliases: true })
        .map(({ name }) => name)
      let effects = 0
      for (const index of indices) {
        if (action.kind === 'remove_index') removed.add(index)
        attempt(() => folder.mapping(index))?.settings.assertAllows('metadata', index)
        const change = changes.get(index) ?? folder.aliases.of(index)
        changes.set(index, change)
        effects += applyAction(action, change.aliases)
      }
      if (effects === 0 && action.kind === 'remove' && action.mustExist) throw aliasesNotFound(action.aliases)
      return { action: { type: action.kind, indices, aliases: action.aliases }, done: effects > 0 }
    })
    if (!outcomes.some(({ done }) => done)) throw aliasesNotFound(actions.flatMap(({ aliases }) => aliases))

    const kept = [...changes.values()].filter(({ index }) => !removed.has(index))
    checkAliases(folder, kept, removed)
    // An index hides an alias of its name, so in this order the name never stands for nothing.
    folder.aliases.store(kept)
    if (removed.size > 0) folder.delete([...removed])

    if (outcomes.every(({ done }) => done)) return { acknowledged: true, errors: false }
    const results = outcomes.map(({ action, done }) =>
      done
        ? { action, status: 200 }
        : { action, status: 404, error: aliasesNotFound(action.aliases).toJSON() },
    )
    return { acknowledged: true, errors: true, action_results: results }
  })
}

/** How many things the action did to the aliases of one index. */
function applyAction(action: AliasAction, aliases: Map<string, AliasDefinition>): number {
  if (action.kind === 'remove_index') return 1
  if (action.kind === 'add') {
    for (const alias of action.aliases) aliases.set(alias, action.definition)
    return action.aliases.length
  }
  const picked = [...aliases.keys()].filter((alias) => picksAlias(action.aliases, alias))
  for (const alias of picked) aliases.delete(alias)
  return picked.length
}

function aliasesNotFound(aliases: readonly string[]): SortliteError {
  const details = { 'resource.type': 'aliases', 'resource.id': aliases.join(',') }
  return new SortliteError('aliases_not_found_exception', `aliases [${aliases.join(', ')}] missing`, {
    status: 404,
    details,
  })
}
