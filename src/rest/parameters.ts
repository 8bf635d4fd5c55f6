// Groups of URL parameters that several routes share.

export const INDEX_OPTIONS = ['allow_no_indices', 'expand_wildcards', 'ignore_unavailable']
export const TIMEOUTS = ['master_timeout', 'timeout']
export const CLUSTER_READ = ['local', 'master_timeout']
export const QUERY_STRING = ['q', 'df', 'analyzer', 'analyze_wildcard', 'default_operator', 'lenient']
export const SOURCE_FILTER = ['_source_excludes', '_source_includes']

/** These shape the response of every route, and reach no action. */
export const RESPONSE_PARAMS = ['error_trace', 'filter_path', 'format', 'human', 'pretty']
