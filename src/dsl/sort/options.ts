// The options that several kinds of key share, and a reader with the errors of Elasticsearch's ObjectParser.

import { contentError, illegalArgument, SortliteError } from '../../common/errors.js'
import { isNumber, isObject, type Json, type JsonObject, keysOf } from '../../common/json.js'
import { readBoolean, tokenName } from '../../common/read.js'
import type { ParseContext } from '../resolved/context.js'
import type { SortMode, SortOrder } from './sort-spec.js'

/** A `missing` or `search_after` value. */
export type Scalar = Exclude<Json, null | Json[] | JsonObject>

export function isScalar(json: Json): json is Scalar {
  return typeof json === 'string' || typeof json === 'boolean' || isNumber(json)
}

const isString = (json: Json): json is string => typeof json === 'string'

/** The options that one kind of key takes. */
export interface OptionNames {
  /** How errors call the key, such as `field_sort`. */
  readonly label: string
  readonly current: readonly string[]
  /** Older spellings and sortlite's extensions, which strict mode does not know. */
  readonly lenient: readonly string[]
}

export class KeyOptions {
  readonly json: JsonObject
  readonly #label: string
  /** The names of the options, in written order. */
  readonly #given: readonly string[]

  constructor(json: Json, { label, current, lenient }: OptionNames, context: ParseContext) {
    if (!isObject(json)) throw contentError(`[${label}] Expected START_OBJECT but was: ${tokenName(json)}`)
    const given = keysOf(json).filter((name) => json[name] !== undefined)
    const unknown = given.find(
      (name) => !current.includes(name) && (context.strict || !lenient.includes(name)),
    )
    if (unknown !== undefined) throw contentError(`[${label}] unknown field [${unknown}]`)
    this.#given = given
    this.json = json
    this.#label = label
  }

  /** An option that may be absent, must be of the kind that `accepts` tests, and is then read by `parse`. */
  read<J extends Json, T>(
    name: string,
    accepts: (json: Json) => json is J,
    parse: (json: J) => T,
  ): T | undefined {
    if (!this.#given.includes(name)) return undefined
    const json = this.json[name] as Json
    if (!accepts(json))
      throw contentError(`[${this.#label}] ${name} doesn't support values of type: ${tokenName(json)}`)
    try {
      return parse(json)
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      throw contentError(`[${this.#label}] failed to parse field [${name}]`, error)
    }
  }

  text<T>(name: string, parse: (text: string) => T): T | undefined {
    return this.read(name, isString, parse)
  }

  flag(name: string): boolean | undefined {
    return this.read(name, isScalar, (json) => readBoolean(json, name))
  }

  /** `null` asks for the default. */
  missing(): Scalar | undefined {
    return this.json.missing === null ? undefined : this.read('missing', isScalar, (json) => json)
  }

  /** Of `order` and the older `reverse`, the later one wins. */
  order(natural: SortOrder, context: ParseContext): SortOrder {
    let order = natural
    for (const name of this.#given) {
      if (name === 'order') order = this.text(name, parseOrder) ?? order
      if (name === 'reverse') order = reversedOrder(natural, this.flag(name) ?? false, context)
    }
    return order
  }
}

export function parseOrder(text: string): SortOrder {
  const order = text.toLowerCase()
  if (order === 'asc' || order === 'desc') return order
  throw illegalArgument(`No enum constant org.elasticsearch.search.sort.SortOrder.${text.toUpperCase()}`)
}

/** What the older `reverse` option makes of a key's natural order. */
export function reversedOrder(natural: SortOrder, reverse: boolean, context: ParseContext): SortOrder {
  const order = (natural === 'asc') === reverse ? 'desc' : 'asc'
  context.deprecated(`The sort option [reverse] was removed from Elasticsearch; use "order": "${order}"`)
  return order
}

const MODES: readonly SortMode[] = ['min', 'max', 'sum', 'avg', 'median']

export function parseMode(text: string): SortMode {
  const mode = MODES.find((name) => name === text.toLowerCase())
  if (!mode) throw illegalArgument(`Unknown SortMode [${text}]`)
  return mode
}

/** A document is placed by the value that comes first in the list. */
export function defaultMode(order: SortOrder): 'min' | 'max' {
  return order === 'asc' ? 'min' : 'max'
}
