import { pathParams } from '../../actions/action.js'
import { illegalArgument, unsupported } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { nearestName } from '../../common/nearest.js'
import { isBlank, isJsonType, readBody } from './bodies.js'
import type { Match } from './router.js'
import { readUrlValue } from './url.js'

/** These shape the response of every route, and reach no action. */
const RESPONSE_PARAMS = ['error_trace', 'filter_path', 'format', 'human', 'pretty']

export interface Incoming {
  readonly method: string
  readonly path: string
  readonly query: ReadonlyMap<string, string>
  readonly body: string
}

/** Gathers an action's parameters from the path, the query and the body. One in the wrong place is refused. */
export function readParams({ route, params }: Match, { method, path, query, body }: Incoming): JsonObject {
  const { url = [], merge = (fromBody, fromUrl) => ({ ...fromBody, ...fromUrl }) } = route
  const source = route.body && method === 'GET' && isBlank(body) ? bodyInUrl(query) : undefined
  const forAction = url.filter((name) => !RESPONSE_PARAMS.includes(name))
  refuseUnrecognized(path, query, [
    ...forAction,
    ...RESPONSE_PARAMS,
    ...(route.table ? ['v'] : []),
    ...(source === undefined ? [] : ['source', 'source_content_type']),
  ])
  const fromUrl: JsonObject = {}
  for (const [name, text] of query) if (forAction.includes(name)) fromUrl[name] = readUrlValue(name, text)

  if (!route.body && !isBlank(body)) {
    throw illegalArgument(`request [${method} ${path}] does not support having a body`)
  }
  const urlOnly = [...url, ...RESPONSE_PARAMS, ...pathParams(route.routes)]
  return merge(route.body ? readBody(route.body, source ?? body, urlOnly) : {}, { ...fromUrl, ...params })
}

/** `source` holds the body for a client that cannot send one with GET. */
function bodyInUrl(query: Incoming['query']): string | undefined {
  if (!query.has('source')) return undefined
  const type = query.get('source_content_type')
  if (type === undefined) throw illegalArgument('source and source_content_type parameters are required')
  if (!isJsonType(type)) throw unsupported(`the source_content_type [${type}]`)
  return query.get('source')
}

function refuseUnrecognized(path: string, query: Incoming['query'], known: readonly string[]): void {
  const unrecognized = [...query.keys()].filter((name) => !known.includes(name)).sort()
  if (unrecognized.length === 0) return
  const list = unrecognized.map((name) => {
    const meant = nearestName(name, known)
    return meant === undefined ? `[${name}]` : `[${name}] -> did you mean [${meant}]?`
  })
  const noun = list.length > 1 ? 'parameters' : 'parameter'
  throw illegalArgument(`request [${path}] contains unrecognized ${noun}: ${list.join(', ')}`)
}
