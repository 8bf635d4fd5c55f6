// The filters that run a user's regular expression on each term.
import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { FilterContext, TokenFilter } from '../component.js'
import { readFlag, readNames, readText, requiredText } from '../options.js'
import { checkTextLength } from '../token-stream.js'
import { readPatternFlags, type StepBudget, UserPattern } from '../user-pattern.js'
import { expanding, perValue, rewriting } from './filter-shapes.js'

export function patternReplaceFilter(settings: JsonObject, { name }: FilterContext): TokenFilter {
  const source = requiredText(
    settings,
    'pattern',
    `pattern is missing for [${name}] token filter of type 'pattern_replace'`,
  )
  const pattern = new UserPattern(source, readPatternFlags(settings))
  const replacement = readText(settings, 'replacement') ?? ''
  const all = readFlag(settings, 'all', true)
  const replacer = (textLength: number): ((term: string) => string) => {
    const budget = pattern.budget(textLength)
    let added = 0
    return (term) => {
      let result = ''
      let copied = 0
      pattern.forEachMatch(term, budget, (start, end, slots) => {
        const replaced = pattern.expand(replacement, term, slots)
        added += replaced.length
        checkTextLength(added)
        result += term.slice(copied, start) + replaced
        copied = end
        return all
      })
      return result + term.slice(copied)
    }
  }
  return {
    ...perValue(({ textLength }) => rewriting(replacer(textLength))),
    normalize: (term) => replacer(term.length)(term),
  }
}

interface Capture {
  readonly start: number
  readonly end: number
}

/** Gives a token for each group of each match. */
export function patternCaptureFilter(settings: JsonObject, { name }: FilterContext): TokenFilter {
  const patterns = readNames(settings, 'patterns')?.map((source) => new UserPattern(source))
  if (!patterns) throw illegalArgument(`required setting 'patterns' is missing for token filter [${name}]`)
  const preserveOriginal = readFlag(settings, 'preserve_original', true)
  return perValue(({ textLength }) => {
    const searches = patterns.map((pattern) => ({ pattern, budget: pattern.budget(textLength) }))
    return expanding(({ term }, emit) => {
      const parts = merged(searches.map(({ pattern, budget }) => captures(pattern, term, budget)))
        .map(({ start, end }) => term.slice(start, end))
        .filter((part) => !preserveOriginal || part !== term)
      if (preserveOriginal || parts.length === 0) emit(term)
      for (const part of parts) emit(part)
    })
  })
}

function captures(pattern: UserPattern, term: string, budget: StepBudget): Capture[] {
  const found: Capture[] = []
  pattern.forEachMatch(term, budget, (_start, _end, slots) => {
    for (let group = 1; group <= pattern.groupCount; group++) {
      const [start = 0, end = 0] = slots.slice(2 * group, 2 * group + 2)
      if (end > start) found.push({ start, end })
    }
  })
  return found
}

/** Keeps the order of each pattern's captures, and takes the one that starts first among the patterns' next. */
function merged(lists: Capture[][]): Capture[] {
  const stacks = lists.map((list) => list.reverse())
  const nextStart = (stack: Capture[]): number => stack.at(-1)?.start ?? Number.POSITIVE_INFINITY
  const all: Capture[] = []
  for (;;) {
    const next = stacks.reduce((best, stack) => (nextStart(stack) < nextStart(best) ? stack : best), []).pop()
    if (!next) return all
    all.push(next)
  }
}
