import { checkDeadline } from '../../../common/deadline.js'
import { illegalArgument, SortliteError, unsupported } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { LIMITS } from '../../../common/limits.js'
import { optional, readInteger } from '../../../common/read.js'
import type { Field } from '../../../schema/fields/field.js'
import type { Clause } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { type Pattern, type PatternOptions, patternClause } from './patterns.js'
import { type Expression, Expressions, MAX_CODE_POINT } from './regexp-expressions.js'
import { RegexpParser } from './regexp-parser.js'

export interface RegexpOptions extends PatternOptions {
  /** The bits of `REGEXP_FLAGS`. */
  readonly flags: number
  readonly maxStates: number
}

export function readMaxStates(value: Json | undefined): number {
  return optional(value, 'max_determinized_states', readInteger) ?? 10_000
}

/** `usedIn` names the query in the error for a pattern that is too long. */
export function checkRegexpLength(pattern: string, usedIn: string, { settings }: ResolveContext): void {
  const most = Number(settings.get('max_regex_length') ?? 1000)
  if (pattern.length <= most) return
  throw illegalArgument(
    `The length of regex [${pattern.length}] used in the ${usedIn} has exceeded the allowed maximum of [${most}]. This maximum can be set by changing the [index.max_regex_length] index level setting.`,
  )
}

export function regexpClause(
  field: Field,
  pattern: string,
  { ignoreCase, ...options }: RegexpOptions,
  context: ResolveContext,
): Clause {
  // The automaton sees to letter case itself, because a range such as [a-z] keeps its case.
  const compile = (normalize: (text: string) => string): Pattern =>
    compileRegexp(normalize(pattern), { ...options, ignoreCase })
  return patternClause('regexp', field, compile, options, context)
}

/**
 * Builds the whole automaton at once. So a pattern that is too complex fails before any document is read,
 * and a match takes one step for each character.
 */
export function compileRegexp(pattern: string, options: RegexpOptions): Required<Pattern> {
  const tooComplex = (excess: string): SortliteError =>
    new SortliteError(
      'too_complex_to_determinize_exception',
      `Determinizing ${pattern} would require more than ${excess}.`,
    )
  let work = 0
  const expressions = new Expressions((amount) => {
    work += amount
    if (work > LIMITS.regexpSteps) throw tooComplex(`${LIMITS.regexpSteps} steps`)
  })
  const start = new RegexpParser(pattern, options.flags, options.ignoreCase ?? false, expressions).parse()
  const classes = [...expressions.boundaries].filter((start) => start <= MAX_CODE_POINT).sort((a, b) => a - b)

  // State 0 matches nothing, and state 1 is the start.
  const states: Expression[] = [expressions.nothing, start]
  const numbers = new Map([[start, 1] as [Expression, number], [expressions.nothing, 0]])
  const moves: number[] = []
  try {
    for (const state of states) {
      checkDeadline()
      for (const character of classes) {
        const next = expressions.after(state, character)
        if (!numbers.has(next)) numbers.set(next, states.push(next) - 1)
        moves.push(numbers.get(next) as number)
      }
      if (states.length - 1 > options.maxStates) throw tooComplex(`${options.maxStates} effort`)
    }
  } catch (error) {
    // Only a raised `index.max_regex_length` lets a run of optional parts get this long.
    if (error instanceof RangeError)
      throw unsupported('a regular expression with so many optional parts in a row')
    throw error
  }
  return toPattern({ classes, moves, accepts: states.map(({ nullable }) => nullable) })
}

interface Automaton {
  /** The first code point of each class of characters that behave alike. */
  readonly classes: readonly number[]
  /** The next state, at `state * classes.length + class`. */
  readonly moves: readonly number[]
  readonly accepts: readonly boolean[]
}

function toPattern(automaton: Automaton): Required<Pattern> {
  const { classes, moves, accepts } = automaton
  const classOf = (character: number): number => classes.findLastIndex((start) => start <= character)
  const asciiClasses = Array.from({ length: 128 }, (_, character) => classOf(character))
  const test = (value: string): boolean => {
    let state = 1
    for (let at = 0; at < value.length && state !== 0; at++) {
      const character = value.codePointAt(at) as number
      if (character > 0xffff) at++
      state = moves[state * classes.length + (asciiClasses[character] ?? classOf(character))] as number
    }
    return accepts[state] === true
  }
  return { prefix: commonPrefix(automaton), test }
}

/** What every match starts with: the characters for as long as there is only one way on. */
function commonPrefix({ classes, moves, accepts }: Automaton): string {
  let prefix = ''
  const seen = new Set<number>()
  for (let state = 1; !accepts[state] && !seen.has(state); ) {
    seen.add(state)
    const row = moves.slice(state * classes.length, (state + 1) * classes.length)
    const only = row.findIndex((next) => next !== 0)
    const character = classes[only]
    if (character === undefined || classes[only + 1] !== character + 1) break
    if (row.findLastIndex((next) => next !== 0) !== only) break
    prefix += String.fromCodePoint(character)
    state = row[only] as number
  }
  return prefix
}
