import { ACTIONS, type ActionName } from '../../actions/actions.js'
import type { JsonObject } from '../../common/json.js'
import { OPENSEARCH_ROUTES } from './opensearch-routes.js'
import type { Route } from './route.js'

/** One spelling of a route. */
interface Pattern {
  readonly route: Route
  readonly methods: readonly string[]
  readonly segments: readonly string[]
}

export interface Match {
  readonly route: Route
  readonly methods: readonly string[]
  /** The parameters that the path holds. */
  readonly params: JsonObject
}

const ROUTES: readonly Route[] = [
  ...(Object.keys(ACTIONS) as ActionName[]).map((action) => ({ ...ACTIONS[action], action })),
  ...OPENSEARCH_ROUTES,
]

const isParam = (segment: string): boolean => segment.startsWith('{')

function patternsOf(route: Route): Pattern[] {
  return route.routes.map((spelling) => {
    const [methods = '', path = ''] = spelling.split(' ')
    return { route, methods: methods.split('|'), segments: path.split('/').filter(Boolean) }
  })
}

// A literal segment beats a parameter, from the left: `/_mapping` is not the index `_mapping`.
const looseness = ({ segments }: Pattern): number =>
  segments.reduce((bits, segment) => bits * 2 + Number(isParam(segment)), 0)

const PATTERNS = ROUTES.flatMap(patternsOf).sort((a, b) => looseness(a) - looseness(b))

/** The routes at a path, whatever their method, the most literal first. */
export function matchRoutes(path: readonly string[]): Match[] {
  const fits = ({ segments }: Pattern): boolean =>
    segments.length === path.length &&
    segments.every((segment, at) => isParam(segment) || segment === path[at])
  return PATTERNS.filter(fits).map(({ route, methods, segments }) => {
    const params = segments.flatMap((segment, at) =>
      isParam(segment) ? [[segment.slice(1, -1), path[at]]] : [],
    )
    return { route, methods, params: Object.fromEntries(params) }
  })
}

/** The words that start or end the paths of Elasticsearch's APIs, where sortlite has none or only some. */
const API_WORDS = `
  _application _async_search _autoscaling _block _cache _cat _ccr _clone _close _cluster _connector _dangling
  _data_stream _delete_by_query _disk_usage _downsample _enrich _eql _explain _features _field_caps
  _field_usage_stats _fleet _graph _health_report _ilm _inference _info _ingest _knn_search _license _lifecycle
  _logstash _migration _ml _monitoring _msearch _mtermvectors _mvt _nodes _open _plugins _query _query_rules
  _rank_eval _recovery _reindex _reload_search_analyzers _remote _render _resolve _rollover _rollup
  _rollup_search _script_context _script_language _search _search_shards _searchable_snapshots _security
  _segments _shard_stores _shrink _simulate _simulate_index _slm _snapshot _split _sql _ssl _stats _synonyms
  _tasks _terms_enum _termvectors _text_structure _transform _validate _watcher _xpack
`.split(/\s+/)

/** Whether Elasticsearch has an API at this path and sortlite does not. */
export function isUnsupportedApi(path: readonly string[], matches: readonly Match[]): boolean {
  if (path.join('/') === '_data_stream/_stats') return true
  const word = path.slice(0, 2).find((segment) => API_WORDS.includes(segment))
  if (word === undefined) return path.join('/') === '_scripts/painless/_execute'
  // A route that only takes the word for the name of an index is not that API.
  return matches.every(({ params }) => Object.values(params).includes(word))
}
