import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { Tokenizer } from '../component.js'
import { readFlag, readText, readWhole } from '../options.js'
import { createToken, TokenBuffer } from '../token-stream.js'

type Bounds = [start: number, end: number]

/** `/a/b/c` gives `/a`, `/a/b` and `/a/b/c`; in reverse, `a.b.c` gives `a.b.c`, `b.c` and `c`. All share a position. */
export function pathHierarchyTokenizer(settings: JsonObject): Tokenizer {
  const delimiter = readCharacter(settings, 'delimiter') ?? '/'
  const replacement = readCharacter(settings, 'replacement') ?? delimiter
  const skip = readWhole(settings, 'skip', 0)
  if (skip < 0) throw illegalArgument('skip cannot be negative')
  const boundsOf = readFlag(settings, 'reverse', false) ? suffixes : prefixes
  return (text) => {
    const path = text.toWellFormed().split(delimiter).join(replacement)
    const delimiters: number[] = []
    for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + 1)) delimiters.push(at)
    const output = new TokenBuffer()
    for (const [start, end] of boundsOf(delimiters, text.length, skip))
      output.add({
        ...createToken(path.slice(start, end), start, end),
        increment: output.tokens.length === 0 ? 1 : 0,
      })
    return output.tokens
  }
}

/** Each part of the path begins with its delimiter. */
function prefixes(delimiters: readonly number[], length: number, skip: number): Bounds[] {
  const [start = length, ...ends] = [0, ...delimiters.filter((at) => at > 0), length].slice(skip)
  return ends.filter((end) => end > start).map((end) => [start, end])
}

/** Each part of the path ends with its delimiter. */
function suffixes(delimiters: readonly number[], length: number, skip: number): Bounds[] {
  const bounds = [0, ...delimiters.map((at) => at + 1).filter((at) => at < length), length]
  const starts = bounds.slice(0, Math.max(0, bounds.length - skip))
  const end = starts.pop() ?? 0
  return starts.filter((start) => start < end).map((start) => [start, end])
}

function readCharacter(settings: JsonObject, name: string): string | undefined {
  const character = readText(settings, name)
  if (character !== undefined && character.length !== 1)
    throw illegalArgument(`${name} must be a one char value`)
  return character
}
