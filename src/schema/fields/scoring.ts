// The mapping parameters and index settings that decide how a field's terms are scored.
import { illegalArgument } from '../../common/errors.js'
import { floatText } from '../../common/java-numbers.js'
import { entriesOf, isObject, type JsonObject } from '../../common/json.js'
import { optional, readBoolean, readNumber, readString, refuseUnknown } from '../../common/read.js'
import type { Scoring, Similarity } from './field.js'
import type { FieldSpec, Similarities } from './field-spec.js'
import { flag, mappingError, oneOf, type Parameter } from './parameters.js'

const BM25 = { kind: 'BM25', k1: 1.2, b: 0.75 } as const

export const BUILT_IN_SIMILARITIES: Similarities = new Map<string, Similarity>([
  ['default', BM25],
  ['BM25', BM25],
  ['boolean', { kind: 'boolean' }],
])

const UNSUPPORTED_TYPES = ['DFI', 'DFR', 'IB', 'LMDirichlet', 'LMJelinekMercer', 'scripted']

/** Reads `index.similarity`. */
export function readSimilarities(definitions: JsonObject): Similarities {
  const similarities = new Map(BUILT_IN_SIMILARITIES)
  for (const [name, definition] of entriesOf(definitions)) {
    if (name !== 'default' && BUILT_IN_SIMILARITIES.has(name))
      throw illegalArgument(
        `illegal value for [index.similarity.${name}] cannot redefine built-in similarity`,
      )
    if (!isObject(definition) || definition.type === undefined)
      throw illegalArgument(`Similarity [${name}] must have an associated type`)
    similarities.set(name, readSimilarity(name, readString(definition.type, 'type'), definition))
  }
  return similarities
}

function readSimilarity(name: string, type: string, definition: JsonObject): Similarity {
  if (UNSUPPORTED_TYPES.includes(type)) return { kind: 'unsupported', name: type }
  if (type !== 'BM25' && type !== 'boolean')
    throw illegalArgument(`Unknown Similarity type [${type}] for [${name}]`)
  refuseUnknown(definition, type === 'BM25' ? ['type', 'k1', 'b', 'discount_overlaps'] : ['type'], (key) =>
    illegalArgument(`Unknown settings for similarity of type [${type}]: [${key}]`),
  )
  if (type === 'boolean') return { kind: 'boolean' }

  const k1 = optional(definition.k1, 'k1', readNumber) ?? BM25.k1
  const b = optional(definition.b, 'b', readNumber) ?? BM25.b
  if (!(k1 >= 0 && Number.isFinite(k1)))
    throw illegalArgument(`illegal k1 value: ${floatText(k1)}, must be a non-negative finite value`)
  if (!(b >= 0 && b <= 1)) throw illegalArgument(`illegal b value: ${floatText(b)}, must be between 0 and 1`)
  // The stored lengths count tokens at one position once.
  if (optional(definition.discount_overlaps, 'discount_overlaps', readBoolean) === false)
    return { kind: 'unsupported', name: 'BM25 without discount_overlaps' }
  return { kind: 'BM25', k1, b }
}

export function scoringOf(
  { name, definition: written, defaults, origin }: FieldSpec,
  tokenized: boolean,
): Scoring {
  // The vector types use the same parameter names for other things.
  const definition = origin?.kind === 'unindexed' ? {} : written
  const { norms = tokenized, index_options: kept = tokenized ? 'positions' : 'docs' } = definition
  const similarity = defaults.similarities.get(String(definition.similarity ?? 'default'))
  if (!similarity)
    throw mappingError(`Unknown Similarity type [${definition.similarity}] for field [${name}]`)
  return {
    similarity,
    norms: norms === true,
    frequencies: kept !== 'docs',
    positions: kept === 'positions' || kept === 'offsets',
  }
}

export const SIMILARITY: Parameter = {
  read: readString,
  default: 'BM25',
  shown: 'if-written',
  nullable: true,
}

/** Norms can be switched off later, but never on again. */
export const normsParameter = (fallback: boolean): Parameter => ({
  ...flag(fallback),
  updatable: (from) => from === true,
})

export const TERM_INDEX_OPTIONS = oneOf('docs', 'freqs')
export const TEXT_INDEX_OPTIONS = oneOf('positions', 'docs', 'freqs', 'offsets')
