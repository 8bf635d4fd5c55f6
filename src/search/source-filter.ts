import { parsingError } from '../common/errors.js'
import { isObject, type Json, type JsonObject, RawJson } from '../common/json.js'
import { parseJson } from '../common/json-parser.js'
import { readList, refuseUnknown, tokenName } from '../common/read.js'
import { filterObject, type SourcePatterns } from '../common/source-pruning.js'

/** Which part of a `_source` to return. */
export interface SourceFilter extends SourcePatterns {
  readonly fetch: boolean
}

export const WHOLE_SOURCE: SourceFilter = { fetch: true, includes: [], excludes: [] }
export const NO_SOURCE: SourceFilter = { fetch: false, includes: [], excludes: [] }

/** The members that `parseSourceFilter` reads. */
export const SOURCE_PARAMS = ['_source', '_source_includes', '_source_excludes'] as const

/** Reads every spelling, of the body and of the URL. `undefined` where the request says nothing. */
export function parseSourceFilter(params: JsonObject): SourceFilter | undefined {
  const { _source: source, _source_includes: includes, _source_excludes: excludes } = params
  if (source === undefined && includes === undefined && excludes === undefined) return undefined
  const filter = parseSource(source ?? true)
  return {
    fetch: filter.fetch,
    includes: includes === undefined ? filter.includes : readPatterns(includes, '_source_includes'),
    excludes: excludes === undefined ? filter.excludes : readPatterns(excludes, '_source_excludes'),
  }
}

function parseSource(source: Json): SourceFilter {
  if (source === true || source === 'true') return WHOLE_SOURCE
  if (source === false || source === 'false') return NO_SOURCE
  if (!isObject(source)) return { ...WHOLE_SOURCE, includes: readPatterns(source, '_source') }
  refuseUnknown(source, ['includes', 'include', 'excludes', 'exclude'], (key, value) =>
    parsingError(`Unknown key for a ${tokenName(value)} in [${key}].`),
  )
  return {
    fetch: true,
    includes: readPatterns(source.includes ?? source.include ?? [], 'includes'),
    excludes: readPatterns(source.excludes ?? source.exclude ?? [], 'excludes'),
  }
}

function readPatterns(value: Json, name: string): string[] {
  if (typeof value === 'string') return value.split(',').filter(Boolean)
  return readList(value).map((pattern) => {
    if (typeof pattern === 'string') return pattern
    throw parsingError(`Unknown key for a ${tokenName(pattern)} in [${name}].`)
  })
}

/** The `_source` to respond with, or `undefined` for none. An unfiltered one is not even parsed. */
export function filterSource(text: string, filter: SourceFilter): Json | undefined {
  if (!filter.fetch) return undefined
  if (filter.includes.length === 0 && filter.excludes.length === 0) return new RawJson(text)
  return filterObject(parseJson(text), '', filter)
}
