// The filters that cut or turn each term, with no regard to its language.
import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { TokenFilter } from '../component.js'
import { readText, readWhole } from '../options.js'
import { normalizing, rewriting, stemming } from './filter-shapes.js'

const before = (term: string, at: number): string => (at < 0 ? term : term.slice(0, at))

export function truncateFilter(settings: JsonObject): TokenFilter {
  const length = readWhole(settings, 'length', settings.type === undefined ? 10 : 0)
  if (length < 1) throw illegalArgument('length parameter must be provided')
  return stemming((term) => term.slice(0, length).toWellFormed())
}

export function reverseFilter(): TokenFilter {
  return rewriting((term) => [...term].reverse().join(''))
}

export function apostropheFilter(): TokenFilter {
  return rewriting((term) => before(term, term.search(/['’]/)))
}

/** Only span queries and scripts could read the payload, so it is just cut off. */
export function delimitedPayloadFilter(settings: JsonObject): TokenFilter {
  const delimiter = readText(settings, 'delimiter')?.charAt(0) || '|'
  return rewriting((term) => before(term, term.indexOf(delimiter)))
}

/** Turns the digits of every script into `0` to `9`. */
export function decimalDigitFilter(): TokenFilter {
  const isDigit = (codePoint: number): boolean => /\p{Nd}/u.test(String.fromCodePoint(codePoint))
  return normalizing((term) =>
    term.replace(/(?![0-9])\p{Nd}/gu, (digit) => {
      // Unicode keeps each script's digits together, from zero up.
      const codePoint = digit.codePointAt(0) ?? 0
      let below = 0
      while (isDigit(codePoint - below - 1)) below++
      return String(below % 10)
    }),
  )
}
