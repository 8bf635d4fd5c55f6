import { illegalArgument, parseError } from '../../../common/errors.js'
import { floatText } from '../../../common/java-numbers.js'
import { isNumber, type Json, type JsonObject } from '../../../common/json.js'
import {
  isJavaDouble,
  optional,
  parseDouble,
  readBoolean,
  readInteger,
  readNumber,
  tokenName,
} from '../../../common/read.js'
import type { Field } from '../../../schema/fields/field.js'
import type { Clause } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { eachFuzzyTerm, type FuzzyWord, fuzzyTest } from './fuzzy-terms.js'
import { patternClause } from './patterns.js'
import { type Expansion, hasDictionary, type Rewrite, readRewrite, rewriteTerms } from './rewrite.js'

/** How many edits a word may have. */
export type Fuzziness = (word: string) => number

export interface FuzzyOptions {
  readonly prefixLength: number
  readonly maxExpansions: number
  readonly transpositions: boolean
  /** Default: the `maxExpansions` closest terms, with a blended document frequency. */
  readonly rewrite?: Rewrite
}

export const DEFAULT_FUZZY_OPTIONS: FuzzyOptions = {
  prefixLength: 0,
  maxExpansions: 50,
  transpositions: true,
}

const autoFuzziness =
  (low: number, high: number): Fuzziness =>
  (word) => {
    const { length } = [...word]
    return length < low ? 0 : length < high ? 1 : 2
  }

export const AUTO = autoFuzziness(3, 6)

export function readFuzziness(value: Json): Fuzziness {
  if (isNumber(value)) return fixedFuzziness(Math.trunc(readNumber(value, 'fuzziness')))
  if (typeof value !== 'string')
    throw illegalArgument(`Can't parse fuzziness on token: [${tokenName(value)}]`)
  if (value === '') throw illegalArgument('fuzziness cannot be null or empty.')
  const text = value.toUpperCase()
  if (text === 'AUTO') return AUTO
  if (text.startsWith('AUTO:')) return readAuto(text)
  if (!isJavaDouble(text)) throw illegalArgument(`fuzziness cannot be [${value}].`)
  const edits = Math.fround(parseDouble(text))
  if (edits % 1 > 0)
    throw illegalArgument(`fuzziness needs to be one of 0.0, 1.0 or 2.0 but was ${floatText(edits)}`)
  return fixedFuzziness(Math.trunc(edits))
}

function fixedFuzziness(edits: number): Fuzziness {
  if (edits >= 0 && edits <= 2) return () => Math.abs(edits)
  throw illegalArgument(`Valid edit distances are [0, 1, 2] but was [${edits}]`)
}

/** `AUTO:3,6` allows one edit from 3 characters on, and two from 6. */
function readAuto(text: string): Fuzziness {
  const limits = text.slice('AUTO:'.length).split(',')
  if (limits.length !== 2) throw parseError('failed to find low and high distance values')
  if (!limits.every((limit) => /^[+-]?\d{1,9}$/.test(limit)))
    throw parseError(`failed to parse [${text}] as a "auto:int,int"`)
  const [low = 0, high = 0] = limits.map(Number)
  if (low < 0 || low > high)
    throw parseError(`fuzziness wrongly configured [${text}]. Must be 0 < lower value <= higher value.`)
  return autoFuzziness(low, high)
}

/** The queries spell these options in three ways, so `names` gives each one's name. */
export function readFuzzyOptions(body: JsonObject, names: Record<keyof FuzzyOptions, string>): FuzzyOptions {
  const read = <T>(name: string, reader: (value: Json, name: string) => T): T | undefined =>
    optional(body[name], name, reader)
  return {
    prefixLength: read(names.prefixLength, readInteger) ?? DEFAULT_FUZZY_OPTIONS.prefixLength,
    maxExpansions: read(names.maxExpansions, readInteger) ?? DEFAULT_FUZZY_OPTIONS.maxExpansions,
    transpositions: read(names.transpositions, readBoolean) ?? DEFAULT_FUZZY_OPTIONS.transpositions,
    rewrite: read(names.rewrite, readRewrite),
  }
}

export function fuzzyClause(
  field: Field,
  given: string,
  fuzziness: Fuzziness,
  { prefixLength, maxExpansions, transpositions, rewrite }: FuzzyOptions,
  context: ResolveContext,
): Clause {
  field.assertPattern?.('fuzzy')
  if (!field.textual && !field.patternText)
    throw illegalArgument(
      `Can only use fuzzy queries on keyword and text fields - not on [${field.name}] which is of type [${field.type}]`,
    )
  if (prefixLength < 0) throw illegalArgument('prefixLength cannot be negative.')
  if (maxExpansions <= 0) throw illegalArgument('maxExpansions must be positive.')
  const text = field.normalize(given).toWellFormed()
  const word: FuzzyWord = { text, maxEdits: fuzziness(given), prefixLength, transpositions }
  if (!hasDictionary(field))
    return patternClause('fuzzy', field, () => ({ prefix: '', test: fuzzyTest(word) }), {}, context)

  field.assertSearchable()
  const { dictionary } = context
  const expansions: Expansion[] = []
  if (word.maxEdits === 0) expansions.push({ term: text, boost: 1 })
  else {
    const { length } = [...text]
    eachFuzzyTerm(dictionary.terms(field), word, (term, edits) => {
      const shorter = Math.min(length, [...term].length)
      expansions.push({ term, boost: edits === 0 ? 1 : Math.fround(1 - Math.fround(edits / shorter)) })
    })
  }
  // The sort is stable, so of two terms with one boost the lower comes first, as in Lucene.
  expansions.sort((a, b) => Number(a.boost < b.boost) - Number(a.boost > b.boost))
  return rewriteTerms(field, expansions, rewrite ?? { scores: 'blended', size: maxExpansions }, dictionary)
}
