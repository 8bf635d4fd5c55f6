import { illegalArgument } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { Analyzer } from './analyzer.js'
import { ANALYZERS } from './analyzers/analyzer-types.js'
import { ChainAnalyzer, unsupportedAnalyzer } from './chain.js'
import {
  ChainBuilder,
  type ChainDefinition,
  definitionsOf,
  factoryOf,
  findFactory,
  type NotFound,
  unlessUnsupported,
} from './chain-builder.js'
import type { AnalysisLimits, Chain } from './component.js'
import { readNames, readText, readWhole } from './options.js'

/** The analyzers and normalizers that one index knows by name. */
export interface Analysis {
  /** `default` is always there, and `default_search` only where the settings define it. */
  analyzer(name: string): Analyzer | undefined
  normalizer(name: string): Analyzer | undefined
}

/** The limits held when an index was created, and may have been lowered since. */
const NO_LIMITS = { maxNgramDiff: Number.POSITIVE_INFINITY, maxShingleDiff: Number.POSITIVE_INFINITY }

/** Takes checked settings, and builds each analyzer when it is first asked for. */
export function createAnalysis(settings: JsonObject): Analysis {
  return {
    analyzer: remembered((name) => buildAnalyzer(name, settings, NO_LIMITS)),
    normalizer: remembered((name) => buildNormalizer(name, settings, NO_LIMITS)),
  }
}

/** Throws for any mistake in `index.analysis`, whether or not a field uses the definition. */
export function checkAnalysis(settings: JsonObject, limits: AnalysisLimits): void {
  const check = (name: string, definition: ChainDefinition): Analyzer =>
    orUnsupported(() => new ChainAnalyzer(customChain(name, definition, settings, limits)))
  const names = (kind: string): string[] => [...definitionsOf(settings, kind).keys()]
  for (const name of names('char_filter')) check(name, { charFilters: [name], tokenizer: KEYWORD })
  for (const name of names('tokenizer')) check(name, { tokenizer: name })
  for (const name of names('filter')) check(name, { tokenizer: KEYWORD, filters: [name] })
  for (const name of names('analyzer')) buildAnalyzer(name, settings, limits)
  for (const name of names('normalizer')) buildNormalizer(name, settings, limits)
}

const KEYWORD = { type: 'keyword' }

function remembered(build: (name: string) => Analyzer | undefined): (name: string) => Analyzer | undefined {
  const built = new Map<string, Analyzer>()
  return (name) => {
    const analyzer = built.get(name) ?? build(name)
    if (analyzer) built.set(name, analyzer)
    return analyzer
  }
}

const orUnsupported = (build: () => Analyzer): Analyzer => unlessUnsupported(build, unsupportedAnalyzer)

function buildAnalyzer(name: string, settings: JsonObject, limits: AnalysisLimits): Analyzer | undefined {
  const definition = definitionsOf(settings, 'analyzer').get(name)
  if (definition && name.startsWith('_'))
    throw illegalArgument(`analyzer name must not start with '_'. got "${name}"`)
  if (definition && (readText(definition, 'type') ?? 'custom') === 'custom')
    return orUnsupported(() => customAnalyzer(name, definition, settings, limits))
  const factory = definition ? factoryOf(ANALYZERS, name, definition) : findFactory(ANALYZERS, name)
  if (!factory) return undefined
  // A built-in analyzer is made of built-in parts, whatever the index defines under their names.
  return orUnsupported(
    () => new ChainAnalyzer(customChain(name, factory(definition ?? {}, { name, limits }), {}, NO_LIMITS)),
  )
}

function customAnalyzer(
  name: string,
  definition: JsonObject,
  settings: JsonObject,
  limits: AnalysisLimits,
): Analyzer {
  const tokenizer = readText(definition, 'tokenizer')
  if (tokenizer === undefined)
    throw illegalArgument(
      definition.type === undefined
        ? `analyzer [${name}] must specify either an analyzer type, or a tokenizer`
        : `Custom Analyzer [${name}] must be configured with a tokenizer`,
    )
  const gap = readWhole(definition, 'position_increment_gap', -1)
  const chain = customChain(name, { ...filtersOf(definition), tokenizer }, settings, limits)
  return new ChainAnalyzer(chain, gap < 0 ? undefined : gap)
}

function buildNormalizer(name: string, settings: JsonObject, limits: AnalysisLimits): Analyzer | undefined {
  const definition =
    definitionsOf(settings, 'normalizer').get(name) ?? (name === 'lowercase' ? { type: name } : undefined)
  if (!definition) return undefined
  const type = readText(definition, 'type') ?? 'custom'
  if (type !== 'custom' && type !== 'lowercase')
    throw illegalArgument(`Unknown normalizer type [${type}] for [${name}]`)
  if (definition.tokenizer !== undefined)
    throw illegalArgument(`Custom normalizer [${name}] cannot configure a tokenizer`)
  const parts = type === 'lowercase' ? { filters: [{ type }] } : filtersOf(definition)
  return orUnsupported(() =>
    normalizerOf(name, customChain(name, { ...parts, tokenizer: KEYWORD }, settings, limits)),
  )
}

/** Throws if a part of the chain does not work letter by letter. */
export function normalizerOf(name: string, chain: Chain): Analyzer {
  const charFilter = chain.charFilters.find((filter) => !filter.normalizes)
  if (charFilter)
    throw illegalArgument(`Custom normalizer [${name}] may not use char filter [${charFilter.name}]`)
  const filter = chain.filters.find(({ normalize }) => !normalize)
  if (filter) throw illegalArgument(`Custom normalizer [${name}] may not use filter [${filter.name}]`)
  return new ChainAnalyzer(chain)
}

function filtersOf(definition: JsonObject): Omit<ChainDefinition, 'tokenizer'> {
  return { charFilters: readNames(definition, 'char_filter'), filters: readNames(definition, 'filter') }
}

function customChain(
  owner: string,
  definition: ChainDefinition,
  settings: JsonObject,
  limits: AnalysisLimits,
): Chain {
  const notFound: NotFound = (kind, name) =>
    illegalArgument(`Custom Analyzer [${owner}] failed to find ${kind} under name [${name}]`)
  return new ChainBuilder(settings, limits, notFound).build(definition)
}
