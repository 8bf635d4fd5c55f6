import { illegalArgument, isUnsupported, SortliteError, unsupported } from '../../common/errors.js'
import { entriesOf, isObject, type JsonObject } from '../../common/json.js'
import { CHAR_FILTERS } from './char-filters/char-filter-types.js'
import type {
  AnalysisLimits,
  Chain,
  CharFilter,
  Factory,
  Family,
  Named,
  TokenFilter,
  Tokenizer,
} from './component.js'
import { FILTERS } from './filters/filter-types.js'
import { readText } from './options.js'
import { keywordTokenizer } from './tokenizers/character-runs.js'
import { TOKENIZERS } from './tokenizers/tokenizer-types.js'

/** A part of an analyzer: the name of a defined or built-in one, or a definition given in place. */
export type Reference = string | JsonObject

export interface ChainDefinition {
  readonly charFilters?: readonly Reference[]
  readonly tokenizer: Reference
  readonly filters?: readonly Reference[]
}

/** The error for a name that is neither defined nor built in. */
export type NotFound = (kind: string, name: string) => SortliteError

/** Filters within filters, as in a `multiplexer`. */
const MAX_NESTING = 8
const MAX_FILTERS = 1000

/** The definitions of one kind in `index.analysis`, by name. */
export function definitionsOf(settings: JsonObject, kind: string): Map<string, JsonObject> {
  const section = settings[kind] ?? {}
  // PHP writes an empty map as an empty array.
  if (Array.isArray(section) && section.length === 0) return new Map()
  if (!isObject(section)) throw illegalArgument(`[index.analysis.${kind}] must be an object`)
  const definitions = new Map<string, JsonObject>()
  for (const [name, definition] of entriesOf(section)) {
    if (!isObject(definition)) throw illegalArgument(`[index.analysis.${kind}.${name}] must be an object`)
    definitions.set(name, definition)
  }
  return definitions
}

/** The factory of a type, or nothing if Elasticsearch does not know the type either. */
export function findFactory<T, C>(family: Family<T, C>, type: string): Factory<T, C> | undefined {
  if (Object.hasOwn(family.types, type)) return family.types[type]
  const newName = family.renamed?.get(type)
  if (newName)
    return () => {
      throw illegalArgument(
        `The [${type}] ${family.kind} name cannot be used in new indices. Please change the name to [${newName}] instead.`,
      )
    }
  if (!family.unsupported.includes(type)) return undefined
  return () => {
    throw unsupported(`the [${type}] ${family.kind === 'char_filter' ? 'character filter' : family.kind}`)
  }
}

/** The factory that a definition's `type` names. */
export function factoryOf<T, C>(family: Family<T, C>, name: string, definition: JsonObject): Factory<T, C> {
  const type = readText(definition, 'type')
  if (type === undefined)
    throw illegalArgument(`${family.kind} [${name}] must have a type associated with it`)
  const factory = findFactory(family, type)
  if (!factory) throw illegalArgument(`Unknown ${family.kind} type [${type}] for [${name}]`)
  return factory
}

/** Runs `build`, and hands the name of what it refuses as unsupported to `fallback`. */
export function unlessUnsupported<T>(build: () => T, fallback: (part: string) => T): T {
  try {
    return build()
  } catch (error) {
    if (!(error instanceof SortliteError && isUnsupported(error))) throw error
    return fallback(error.reason.slice(unsupported('').reason.length))
  }
}

/** Builds the parts of one analyzer from the definitions of an index and the built-in types. */
export class ChainBuilder {
  readonly #settings: JsonObject
  readonly #limits: AnalysisLimits
  readonly #notFound: NotFound
  #filterCount = 0
  #missingPart: string | undefined

  constructor(settings: JsonObject, limits: AnalysisLimits, notFound: NotFound) {
    this.#settings = settings
    this.#limits = limits
    this.#notFound = notFound
  }

  /** An unsupported part is refused only at the end, so that it hides no mistake in a later one. */
  build(definition: ChainDefinition): Chain {
    const charFilters = (definition.charFilters ?? []).flatMap((part) => this.#charFilter(part) ?? [])
    // Synonym rules need some tokenizer to be checked with.
    const tokenizer = this.#tokenizer(definition.tokenizer) ?? keywordTokenizer()
    const filters = this.#filters(definition.filters ?? [], { charFilters, tokenizer, filters: [] }, 0)
    if (this.#missingPart !== undefined) throw unsupported(this.#missingPart)
    return { charFilters, tokenizer, filters }
  }

  #charFilter(reference: Reference): Named<CharFilter> | undefined {
    const filter = this.#create(CHAR_FILTERS, reference, (name) => ({ name, limits: this.#limits }))
    return filter && { ...filter, name: nameOf(reference) }
  }

  #tokenizer(reference: Reference): Tokenizer | undefined {
    return this.#create(TOKENIZERS, reference, (name) => ({ name, limits: this.#limits }))
  }

  #filters(references: readonly Reference[], before: Chain, depth: number): Named<TokenFilter>[] {
    const built: Named<TokenFilter>[] = []
    for (const reference of references) {
      if (depth > MAX_NESTING || ++this.#filterCount > MAX_FILTERS)
        throw illegalArgument(
          `an analyzer may have [${MAX_FILTERS}] filters, nested [${MAX_NESTING}] deep, and no filter may contain itself`,
        )
      const preceding = { ...before, filters: [...before.filters, ...built] }
      const filter = this.#create(FILTERS, reference, (name) => ({
        name,
        limits: this.#limits,
        preceding,
        filters: (names: readonly string[]) => this.#filters(names, preceding, depth + 1),
      }))
      if (filter) built.push({ ...filter, name: nameOf(reference) })
    }
    return built
  }

  #create<T, C>(family: Family<T, C>, reference: Reference, context: (name: string) => C): T | undefined {
    const name = nameOf(reference)
    const definition =
      typeof reference === 'string' ? definitionsOf(this.#settings, family.kind).get(name) : reference
    const factory = definition ? factoryOf(family, name, definition) : findFactory(family, name)
    if (!factory) throw this.#notFound(family.kind, name)
    const create = (): T | undefined => factory(definition ?? {}, context(name))
    return unlessUnsupported(create, (part) => {
      this.#missingPart ??= part
      return undefined
    })
  }
}

function nameOf(reference: Reference): string {
  return typeof reference === 'string' ? reference : `__anonymous__${readText(reference, 'type') ?? ''}`
}
