// The pattern language of Java's DateTimeFormatter.
import { illegalArgument, unsupported } from '../errors.js'
import { languageTag, type NamedUnit, type NameWidth, unitNames, weekRule } from './date-locale.js'
import type { DateLayout, NumberPart, OffsetPart, Part, Unit } from './layout.js'

const MAX_PATTERN_LENGTH = 1000
const MAX_DIGITS = 19

const TOKEN = /([A-Za-z])\1*|'((?:[^']|'')*)'|./gs

/** Takes a pattern such as `dd MMM yyyy[ HH:mm]` apart. */
export function compilePattern(pattern: string, locale?: string): DateLayout {
  const language = languageTag(locale)
  return {
    parts: splitPattern(pattern, (letter, count) => letterPart(letter, count, language)),
    weeks: weekRule(language),
  }
}

/** Reads quoted text and optional sections, and leaves each run of one letter to `partFor`. */
export function splitPattern(pattern: string, partFor: (letter: string, count: number) => Part): Part[] {
  if (pattern.length > MAX_PATTERN_LENGTH)
    throw illegalArgument(`A date pattern may have at most [${MAX_PATTERN_LENGTH}] characters`)
  const root: Part[] = []
  const outer: Part[][] = []
  let parts = root
  for (const [token, letter, quoted] of pattern.matchAll(TOKEN)) {
    if (letter) parts.push(partFor(letter, token.length))
    else if (quoted !== undefined) parts.push({ kind: 'literal', text: quoted.replaceAll("''", "'") || "'" })
    else if (token === "'")
      throw illegalArgument(`Pattern ends with an incomplete string literal: ${pattern}`)
    else if ('{}#'.includes(token)) throw illegalArgument(`Pattern includes reserved character: '${token}'`)
    else if (token === '[') {
      const inner: Part[] = []
      parts.push({ kind: 'optional', parts: inner })
      outer.push(parts)
      parts = inner
    } else if (token === ']') {
      const enclosing = outer.pop()
      if (!enclosing) throw illegalArgument('Pattern invalid as it contains ] without previous [')
      parts = enclosing
    } else parts.push({ kind: 'literal', text: token })
  }
  return root
}

/** The letters that are always numbers, and how often each may be repeated. */
export const NUMBER_LETTERS: Readonly<Record<string, readonly [Unit, number]>> = {
  d: ['dayOfMonth', 2],
  D: ['dayOfYear', 3],
  w: ['week', 2],
  W: ['weekOfMonth', 1],
  F: ['weekdayInMonth', 1],
  H: ['hour', 2],
  k: ['clockHour', 2],
  K: ['halfDayHour', 2],
  h: ['halfDayClockHour', 2],
  m: ['minute', 2],
  s: ['second', 2],
  n: ['nano', MAX_DIGITS],
  A: ['milliOfDay', MAX_DIGITS],
  N: ['nanoOfDay', MAX_DIGITS],
}

function letterPart(letter: string, count: number, language: string): Part {
  const atMost = (most: number): void => {
    if (count > most) throw illegalArgument(`Too many pattern letters: ${letter}`)
  }
  const name = (unit: NamedUnit, first: number): Part => {
    atMost(5)
    const width: NameWidth = count === 5 ? 'narrow' : count === 4 ? 'long' : 'short'
    return { kind: 'name', unit, first, names: unitNames(unit, width, language, 'Lc'.includes(letter)) }
  }

  const numeric = NUMBER_LETTERS[letter]
  if (numeric) {
    const [unit, most] = numeric
    atMost(most)
    return digits(unit, count, count === 1 && most > 1 ? MAX_DIGITS : most)
  }
  switch (letter) {
    case 'u':
    case 'y':
    case 'Y':
      atMost(MAX_DIGITS)
      return yearPart(letter === 'u' ? 'year' : letter === 'y' ? 'yearOfEra' : 'weekYear', count)
    case 'M':
    case 'L':
      return count > 2 ? name('month', 1) : digits('month', count, count === 1 ? MAX_DIGITS : 2)
    case 'Q':
    case 'q':
      return count > 2 ? name('quarter', 1) : digits('quarter', count, count)
    case 'e':
    case 'c':
      return count > 2 ? name('dayOfWeek', 1) : digits('localDayOfWeek', count, count)
    case 'E':
      return name('dayOfWeek', 1)
    case 'G':
      return name('era', 0)
    case 'a':
      atMost(1)
      return name('halfDay', 0)
    case 'S':
      atMost(9)
      return { kind: 'fraction', min: count, max: count, printed: [count, count], points: '' }
    case 'V':
      if (count !== 2) throw illegalArgument('Pattern letter count must be 2: V')
      return { kind: 'zone', prints: 'id', language }
    case 'z':
      atMost(4)
      return { kind: 'zone', prints: count === 4 ? 'long' : 'short', language }
    case 'O':
      if (count !== 1 && count !== 4) throw illegalArgument('Pattern letter count must be 1 or 4: O')
      return gmtOffset(count === 4)
    case 'X':
    case 'x':
      atMost(5)
      return isoOffset(count, letter === 'X')
    case 'Z':
      atMost(5)
      return count === 4 ? gmtOffset(true) : count === 5 ? isoOffset(5, true) : isoOffset(2, false)
    default:
      if ('Bgpv'.includes(letter)) throw unsupported(`the date pattern letter [${letter}]`)
      throw illegalArgument(`Unknown pattern letter: ${letter}`)
  }
}

function digits(unit: Unit, min: number, max: number): NumberPart {
  return { kind: 'number', unit, min, max, width: min, sign: 'none' }
}

function yearPart(unit: Unit, count: number): NumberPart {
  if (count === 2) return { ...digits(unit, 2, 2), century: 2000 }
  return { ...digits(unit, count, MAX_DIGITS), sign: count < 4 ? 'minus' : 'wide' }
}

/** By count: `+01` or `+0130`, `+0100`, `+01:00`, and the last two with optional seconds. */
function isoOffset(count: number, zulu: boolean): OffsetPart {
  const separator = count === 3 || count === 5 ? ':' : ''
  const zero = zulu ? 'Z' : count === 1 ? '+00' : `+00${separator}00`
  return {
    kind: 'offset',
    prefix: '',
    zero,
    separator,
    min: Math.min(count, 2),
    max: count > 3 ? 3 : 2,
    padsHours: true,
  }
}

/** `GMT+8`, or in full `GMT+08:00`. */
function gmtOffset(full: boolean): OffsetPart {
  return {
    kind: 'offset',
    prefix: 'GMT',
    zero: '',
    separator: ':',
    min: full ? 2 : 1,
    max: 3,
    padsHours: full,
  }
}
