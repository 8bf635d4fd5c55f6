// A mapping's `_source` options. An index file keeps each document whole, since all else is rebuilt from it.
import type { JsonObject } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { stringifyJson } from '../../common/json-writer.js'
import { readObject } from '../../common/read.js'
import { filterObject, type SourcePatterns } from '../../common/source-pruning.js'
import type { Settings } from './settings.js'

/** What callers see of each `_source`. */
export interface SourceRules extends SourcePatterns {
  readonly enabled: boolean
}

/** `options` are the root's, which have been checked. */
export function sourceRulesOf(options: JsonObject, settings: Settings): SourceRules {
  const { enabled, mode, includes = [], excludes = [] } = readObject(options._source ?? {}, '_source')
  return {
    enabled: enabled !== false && (mode ?? settings.sourceMode) !== 'disabled',
    includes: includes as string[],
    excludes: excludes as string[],
  }
}

export function hidesAny({ enabled, includes, excludes }: SourceRules): boolean {
  return !enabled || includes.length > 0 || excludes.length > 0
}

/** What Elasticsearch would have kept of a document. A script reads a disabled source as an empty one. */
export function visibleSource(text: string, rules: SourceRules): string {
  if (!hidesAny(rules)) return text
  return rules.enabled ? stringifyJson(filterObject(parseJson(text), '', rules)) : '{}'
}
