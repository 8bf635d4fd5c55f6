// Groups of URL parameters that several routes share.

export { TIMEOUTS } from '../../actions/params.js'
export { RESOLVE_PARAMS } from '../../indices/resolve.js'
export { Q_PARAMS } from '../../search/parse/query.js'

export const CLUSTER_READ = ['local', 'master_timeout']
export const SOURCE_FILTER = ['_source_excludes', '_source_includes']

/** These shape the response of every route, and reach no action. */
export const RESPONSE_PARAMS = ['error_trace', 'filter_path', 'format', 'human', 'pretty']
