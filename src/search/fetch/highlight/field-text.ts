// The index keeps no offsets, so a hit's text is taken from its `_source` and analyzed again.
import type { Json } from '../../../common/json.js'
import type { Token } from '../../../schema/analysis/analyzer.js'
import type { Field } from '../../../schema/fields/field.js'

export interface TextValue {
  readonly text: string
  /** Where it would start if the field's values were written in a row, with one character between them. */
  readonly start: number
}

/** One occurrence of a term. Its offsets count as a value's `start` does. */
export type Occurrence = Pick<Token, 'position' | 'startOffset' | 'endOffset'>

/** The occurrences of each term of a field, in the order of their positions. */
export type TermOccurrences = ReadonlyMap<string, readonly Occurrence[]>

/** No term is longer, so text further beyond the limit cannot change a token that starts within it. */
const LONGEST_TERM = 32_766

export function textValues(shown: readonly Json[]): TextValue[] {
  let next = 0
  return shown.map((value) => {
    const text = String(value)
    const start = next
    next += text.length + 1
    return { text, start }
  })
}

export function joinedLength(values: readonly TextValue[]): number {
  const last = values.at(-1)
  return last ? last.start + last.text.length : 0
}

/** Tokens that start beyond `maxOffset` in their value are left out. */
export function occurrencesOf(
  field: Field,
  values: readonly TextValue[],
  maxOffset: number,
): TermOccurrences {
  const terms = new Map<string, Occurrence[]>()
  let firstPosition = 0
  for (const { text, start } of values) {
    const whole = { term: text, position: 0, startOffset: 0, endOffset: text.length }
    const tokens = field.indexAnalyzer?.analyze(text.slice(0, maxOffset + LONGEST_TERM)) ?? [whole]
    for (const { term, position, startOffset, endOffset } of tokens) {
      if (startOffset > maxOffset) break
      const occurrence = {
        position: firstPosition + position,
        startOffset: start + startOffset,
        endOffset: start + endOffset,
      }
      const others = terms.get(term)
      if (others) others.push(occurrence)
      else terms.set(term, [occurrence])
    }
    firstPosition += (tokens.at(-1)?.position ?? -1) + 1 + (field.positionGap ?? 0)
  }
  return terms
}
