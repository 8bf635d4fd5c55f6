// The regular expressions of an index's settings. They run on the matcher of scripts, with a budget of their own.
import { checkDeadline } from '../../common/deadline.js'
import { illegalArgument, isUnsupported, SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { groupText, Machine, type Slots } from '../../painless/regex/machine.js'
import { assemble, type Program } from '../../painless/regex/program.js'
import { expandReplacement } from '../../painless/regex/replacement.js'
import { parseRegex, type RegexTree } from '../../painless/regex/syntax.js'
import { JavaException } from '../../painless/runtime/exception.js'
import { readText } from './options.js'
import { checkTextLength } from './token-stream.js'

/** One use of a pattern on one value may take this many steps, and more for each character of the value. */
const BASE_STEPS = 20_000_000
const STEPS_PER_CHARACTER = 1000
const STEPS_PER_DEADLINE_CHECK = 200_000

const FLAGS = new Map(
  Object.entries({
    CASE_INSENSITIVE: 'i',
    MULTILINE: 'm',
    DOTALL: 's',
    UNICODE_CASE: 'u',
    CANON_EQ: 'c',
    UNIX_LINES: 'd',
    LITERAL: 'l',
    COMMENTS: 'x',
    UNICODE_CHAR_CLASS: 'U',
    UNICODE_CHARACTER_CLASS: 'U',
  }),
)

/** The `flags` setting, such as `CASE_INSENSITIVE|COMMENTS`, as letters. */
export function readPatternFlags(settings: JsonObject): string {
  const names = (readText(settings, 'flags') ?? '').split('|').filter((name) => name !== '')
  return names
    .map((name) => {
      const letter = FLAGS.get(name.toUpperCase())
      if (!letter) throw illegalArgument(`Unknown regex flag [${name.toUpperCase()}]`)
      return letter
    })
    .join('')
}

/** Throws once a pattern has taken too many steps. Share one among all the tokens of a value. */
export type StepBudget = (steps: number) => void

export class UserPattern {
  readonly #source: string
  readonly #tree: RegexTree
  readonly #program: Program

  constructor(source: string, flags = '') {
    this.#source = source
    this.#tree = this.#translatingErrors(() => parseRegex(source, flags))
    this.#program = this.#translatingErrors(() => assemble(this.#tree))
  }

  get groupCount(): number {
    return this.#tree.groupCount
  }

  /** The budget for a value of this length. */
  budget(characters: number): StepBudget {
    const limit = BASE_STEPS + STEPS_PER_CHARACTER * characters
    let used = 0
    let nextCheck = STEPS_PER_DEADLINE_CHECK
    return (steps) => {
      used += steps
      if (used < nextCheck) return
      checkDeadline()
      nextCheck = used + STEPS_PER_DEADLINE_CHECK
      if (used > limit)
        throw illegalArgument(
          `the pattern [${this.#source}] took more than the limit of [${limit}] steps on one value`,
        )
    }
  }

  /** Visits the matches in turn, as Java's `Matcher.find` gives them, until `visit` returns false. */
  forEachMatch(
    text: string,
    budget: StepBudget,
    visit: (start: number, end: number, slots: Slots) => unknown,
  ): void {
    const machine = new Machine(this.#program, text, budget)
    this.#translatingErrors(() => {
      for (let slots = machine.find(0); slots; ) {
        const [start = 0, end = 0] = slots
        if (visit(start, end, slots) === false) return
        slots = machine.find(Math.max(end, start + 1))
      }
    })
  }

  /** Visits the longest match at each place, and passes over empty ones, as Lucene's automata do. */
  forEachLongestMatch(text: string, visit: (start: number, end: number) => void): void {
    const machine = new Machine(this.#program, text, this.budget(text.length))
    this.#translatingErrors(() => {
      for (let slots = machine.find(0); slots; ) {
        const [start = 0] = slots
        const end = machine.longestEnd(start)
        if (end > start) visit(start, end)
        slots = machine.find(Math.max(end, start + 1))
      }
    })
  }

  matchesWhole(text: string, budget: StepBudget): boolean {
    return (
      this.#translatingErrors(() => new Machine(this.#program, text, budget).matchAt(0, text.length)) !==
      undefined
    )
  }

  /** What one match is replaced by. */
  expand(replacement: string, text: string, slots: Slots): string {
    let length = 0
    return expandReplacement(replacement, this.#tree, (group) => {
      const part = groupText(text, slots, group) ?? ''
      length += part.length
      checkTextLength(length)
      return part
    })
  }

  #translatingErrors<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      if (!(error instanceof JavaException)) throw error
      const failure = illegalArgument(`${error.message}: [${this.#source}]`)
      if (isUnsupported(failure) || error.className !== 'PatternSyntaxException') throw failure
      throw new SortliteError('pattern_syntax_exception', failure.reason)
    }
  }
}
