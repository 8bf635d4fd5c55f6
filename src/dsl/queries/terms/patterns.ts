import { queryShardError, unsupported } from '../../../common/errors.js'
import { LIMITS } from '../../../common/limits.js'
import { prefixRange } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'
import { ALL, type Clause, NONE } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { type Expansion, hasDictionary, type Rewrite, rewriteTerms, termsWithPrefix } from './rewrite.js'

export interface PatternOptions {
  /** Of ASCII letters only, as in Elasticsearch. */
  readonly ignoreCase?: boolean
  /** For the literal parts. Default: a keyword's normalizer, and nothing on `text`. */
  readonly normalize?: (text: string) => string
  /** Default: every match scores 1. */
  readonly rewrite?: Rewrite
}

/** What the values must be like: they start with `prefix`, and pass `test` if there is one. */
export interface Pattern {
  readonly prefix: string
  readonly test?: (value: string) => boolean
}

/** Makes a pattern, passing its literal text through `literal`. */
type PatternSource = (literal: (text: string) => string) => Pattern

export function prefixClause(
  field: Field,
  prefix: string,
  options: PatternOptions,
  context: ResolveContext,
): Clause {
  return patternClause('prefix', field, (literal) => ({ prefix: literal(prefix) }), options, context)
}

export function wildcardClause(
  field: Field,
  pattern: string,
  options: PatternOptions,
  context: ResolveContext,
): Clause {
  if (pattern.length > LIMITS.patternLength)
    throw unsupported(`a wildcard pattern of more than [${LIMITS.patternLength}] characters`)
  return patternClause('wildcard', field, (literal) => compileWildcard(pattern, literal), options, context)
}

export function caselessTermClause(field: Field, term: string, context: ResolveContext): Clause {
  if (!field.textual && !field.patternText)
    throw queryShardError(
      context.index,
      `[${field.name}] field which is of type [${field.type}], does not support case insensitive term queries`,
    )
  const source: PatternSource = (literal) => {
    const whole = literal(term)
    return { prefix: whole, test: (value) => value === whole }
  }
  return patternClause('term', field, source, { ignoreCase: true }, context)
}

export function patternClause(
  kind: string,
  field: Field,
  source: PatternSource,
  { ignoreCase, normalize, rewrite }: PatternOptions,
  context: ResolveContext,
): Clause {
  if (!field.textual && !field.patternText)
    throw queryShardError(
      context.index,
      `Can only use ${kind} queries on ${kind === 'regexp' ? 'keyword and text' : 'keyword, text and wildcard'} fields - not on [${field.name}] which is of type [${field.type}]`,
    )
  field.assertPattern?.(kind)
  const fold = ignoreCase ? lowerAscii : (text: string): string => text
  const { prefix, test } = source((text) => {
    const normal = normalize?.(text) ?? field.normalize(text)
    return fold(normal.toWellFormed())
  })
  const fits = test ?? ((value: string): boolean => value.startsWith(prefix))
  if (field.name === '_index') return context.indexNames().some(fits) ? ALL : NONE
  field.assertSearchable()
  if (!field.textual)
    return {
      kind: 'ranges',
      field,
      ranges: [{}],
      accepts: (value) => fits(fold(field.patternText?.(value) ?? '')),
    }
  const starts = ignoreCase ? spellings(prefix) : [prefix]
  if (rewrite && rewrite.scores !== 'constant' && hasDictionary(field)) {
    const expansions = expand(field, starts, (term) => fits(fold(term)), context)
    return rewriteTerms(field, expansions, rewrite, context.dictionary)
  }
  const ranges = starts.map(prefixRange)
  if (!test && !ignoreCase) return { kind: 'ranges', field, ranges }
  return { kind: 'ranges', field, ranges, accepts: (value) => fits(fold(String(value))) }
}

function* expand(
  field: Field,
  prefixes: readonly string[],
  fits: (term: string) => boolean,
  { dictionary }: ResolveContext,
): Generator<Expansion> {
  for (const prefix of prefixes)
    for (const term of termsWithPrefix(field, prefix, dictionary)) if (fits(term)) yield { term, boost: 1 }
}

function lowerAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())
}

/** Every way to write the start of a lower-case prefix, up to its third letter: `ab` gives AB, Ab, aB, ab. */
function spellings(prefix: string): string[] {
  let starts = ['']
  for (const character of prefix) {
    const cases = /[a-z]/.test(character) ? [character.toUpperCase(), character] : [character]
    if (starts.length * cases.length > 8) break
    starts = starts.flatMap((start) => cases.map((one) => start + one))
  }
  return starts
}

const WILDCARD_PART = /\*+|\?|(?:\\[\s\S]?|[^*?\\])+/gu

/** Each stretch between stars is found once, leftmost, so no pattern can make the matching backtrack. */
function compileWildcard(pattern: string, literal: (text: string) => string): Pattern {
  const parts = pattern.match(WILDCARD_PART) ?? []
  const textOf = (part: string): string => literal(part.replace(/\\([\s\S])/gu, '$1'))
  const isLiteral = (part: string): boolean => !/^[*?]/.test(part)
  const prefix = parts[0] !== undefined && isLiteral(parts[0]) ? textOf(parts[0]) : ''
  const rest = parts.slice(prefix === '' ? 0 : 1)
  if (rest.length === 1 && rest[0]?.startsWith('*')) return { prefix }

  const sources = parts.map((part) => {
    if (isLiteral(part))
      return Array.from(textOf(part), (one) => `\\u{${one.codePointAt(0)?.toString(16)}}`).join('')
    return part === '?' ? '.' : '*'
  })
  const stretches = `^${sources.join('')}$`.split('*').map((source) => new RegExp(source, 'gsu'))
  const test = (value: string): boolean => {
    let at = 0
    for (const stretch of stretches) {
      stretch.lastIndex = at
      if (!stretch.test(value)) return false
      at = stretch.lastIndex
    }
    return true
  }
  return { prefix, test }
}
