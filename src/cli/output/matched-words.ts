// On a terminal, a table marks the words that the query matched. The search's highlighter finds them.
import { isObject, type JsonObject } from '../../common/json.js'
import { readList } from '../../common/read.js'
import { isTerminal } from '../terminal.js'

/** The bounds of a matched word in a cell's text. */
export type Mark = readonly [start: number, end: number]

// Unicode keeps these two characters for a program's own use.
const START = '\ufdd0'
const END = '\ufdd1'

export function showsMarks(): boolean {
  return isTerminal() && !process.env.NO_COLOR && process.env.TERM !== 'dumb'
}

/** Each matching value of every text and keyword field, whole. */
export const MARKING_HIGHLIGHT: JsonObject = {
  fields: { '*': {} },
  number_of_fragments: 0,
  pre_tags: [START],
  post_tags: [END],
  max_analyzed_offset: -1,
}

/** The marks of a field and of its multi-fields, in the text that a cell shows of it, by their start. */
export function marksIn(text: string, field: string, { highlight }: JsonObject): Mark[] {
  const fragments = Object.entries(isObject(highlight) ? highlight : {})
    .filter(([name]) => name === field || name.startsWith(`${field}.`))
    .flatMap(([, list]) => readList(list ?? []).map(String))
  return fragments
    .flatMap((fragment) => marksOfValue(text, fragment))
    .sort((a, b) => a[0] - b[0] || b[1] - a[1])
}

/** A cell may hold several values, so the marked one is looked for in it. */
function marksOfValue(text: string, fragment: string): Mark[] {
  const pieces = fragment.split(new RegExp(`[${START}${END}]`))
  let at = text.indexOf(pieces.join(''))
  if (at < 0) return []
  return pieces.flatMap((piece, nth): Mark[] => {
    at += piece.length
    return nth % 2 === 1 ? [[at - piece.length, at]] : []
  })
}
