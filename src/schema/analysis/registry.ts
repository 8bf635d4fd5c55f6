import { illegalArgument, unsupported } from '../../common/errors.js'
import { entriesOf, isObject, type JsonObject } from '../../common/json.js'
import { optional, readString, refuseUnknown } from '../../common/read.js'
import type { Analyzer } from './analyzer.js'
import { ANALYZERS, chain } from './analyzers.js'
import { builtIn, defined, type Family, readNames } from './component.js'
import { FILTERS, type Filter, LOWERCASE } from './filters.js'
import { keywordTokenizer, type Tokenizer, tokenizerFamily } from './tokenizers.js'

/** The analyzers and normalizers that one index knows by name. */
export interface Analysis {
  /**
   * `default` is always there, and `default_search` only where the settings define it.
   * Throws for one that only Elasticsearch has, such as `english`.
   */
  analyzer(name: string): Analyzer | undefined
  normalizer(name: string): Analyzer | undefined
}

type Lookup<T> = (name: string) => T | undefined

/** Checks and builds everything in `index.analysis`, used or not. */
export function createAnalysis(settings: JsonObject, maxNgramDiff: number): Analysis {
  refuseUnknown(settings, ['analyzer', 'normalizer', 'tokenizer', 'filter'], (key) =>
    unsupported(`[analysis.${key}]`),
  )
  const tokenizer = components(settings, tokenizerFamily(maxNgramDiff))
  const filter = components(settings, FILTERS)
  const analyzers = section(settings, 'analyzer', (name, definition) => {
    if (name.startsWith('_')) throw illegalArgument(`analyzer name must not start with '_'. got "${name}"`)
    const custom = definition.type === undefined || definition.type === 'custom'
    return custom ? customAnalyzer(name, definition, tokenizer, filter) : defined(ANALYZERS, name, definition)
  })
  const normalizers = section(settings, 'normalizer', (name, definition) =>
    normalizer(name, definition, filter),
  )
  if (!normalizers.has('lowercase')) normalizers.set('lowercase', chain(keywordTokenizer(), [LOWERCASE]))
  return {
    analyzer: (name) => analyzers.get(name) ?? builtIn(ANALYZERS, name),
    normalizer: (name) => normalizers.get(name),
  }
}

function section<T>(
  settings: JsonObject,
  kind: string,
  create: (name: string, definition: JsonObject) => T,
): Map<string, T> {
  const definitions = settings[kind] ?? {}
  if (!isObject(definitions)) throw illegalArgument(`[index.analysis.${kind}] must be an object`)
  const built = new Map<string, T>()
  for (const [name, definition] of entriesOf(definitions)) {
    if (!isObject(definition)) throw illegalArgument(`[index.analysis.${kind}.${name}] must be an object`)
    built.set(name, create(name, definition))
  }
  return built
}

function components<T>(settings: JsonObject, family: Family<T>): Lookup<T> {
  const own = section(settings, family.name, (name, definition) => defined(family, name, definition))
  return (name) => own.get(name) ?? builtIn(family, name)
}

function customAnalyzer(
  name: string,
  definition: JsonObject,
  findTokenizer: Lookup<Tokenizer>,
  findFilter: Lookup<Filter>,
): Analyzer {
  const tokenizerName = optional(definition.tokenizer, 'tokenizer', readString)
  if (tokenizerName === undefined)
    throw illegalArgument(
      definition.type === undefined
        ? `analyzer [${name}] must specify either an analyzer type, or a tokenizer`
        : `Custom Analyzer [${name}] must be configured with a tokenizer`,
    )
  refuseUnknown(definition, ['type', 'tokenizer', 'filter', 'char_filter'], (key) =>
    unsupported(`[${key}] on a custom analyzer`),
  )
  const tokenizer = findTokenizer(tokenizerName)
  if (!tokenizer)
    throw illegalArgument(`Custom Analyzer [${name}] failed to find tokenizer under name [${tokenizerName}]`)
  return chain(tokenizer, filtersOf(name, definition, findFilter))
}

function normalizer(name: string, definition: JsonObject, findFilter: Lookup<Filter>): Analyzer {
  const type = optional(definition.type, 'type', readString) ?? 'custom'
  if (type === 'lowercase') {
    refuseUnknown(definition, ['type'], (key) => unsupported(`[${key}] on the [lowercase] normalizer`))
    return chain(keywordTokenizer(), [LOWERCASE])
  }
  if (type !== 'custom') throw illegalArgument(`Unknown normalizer type [${type}] for [${name}]`)
  if (definition.tokenizer !== undefined)
    throw illegalArgument(`Custom normalizer [${name}] cannot configure a tokenizer`)
  refuseUnknown(definition, ['type', 'filter', 'char_filter'], (key) =>
    unsupported(`[${key}] on a normalizer`),
  )
  const filters = filtersOf(name, definition, (filterName) => {
    const filter = findFilter(filterName)
    if (filter?.kind === 'drop')
      throw illegalArgument(`Custom normalizer [${name}] may not use filter [${filterName}]`)
    return filter
  })
  return chain(keywordTokenizer(), filters)
}

function filtersOf(owner: string, definition: JsonObject, findFilter: Lookup<Filter>): Filter[] {
  const [charFilter] = readNames(definition.char_filter, 'char_filter')
  if (charFilter !== undefined) throw unsupported(`the [${charFilter}] character filter`)
  return readNames(definition.filter, 'filter').map((name) => {
    const filter = findFilter(name)
    if (!filter)
      throw illegalArgument(`Custom Analyzer [${owner}] failed to find filter under name [${name}]`)
    return filter
  })
}
