// What is stored of one field of one document.
import { insertionSort } from '../../../common/insertion-sort.js'
import { compareValues, type Value } from '../../../common/values.js'
import type { Token } from '../../../schema/analysis/analyzer.js'
import type { IndexedField } from '../../../schema/mapping/parsed-document.js'
import { lengthNorm } from '../encoding.js'

const FEW_TOKENS = 8

/** A field's values as they are stored: ascending, and text without repeats. A `text` field's is its length. */
export function storedValues({ field, values, tokens }: IndexedField): readonly Value[] {
  if (tokens) return [tokens.length]
  if (values.length < 2) return values
  const copy = field.storage === 'text' ? [...new Set(values)] : values.slice()
  insertionSort(copy, compareValues)
  return copy
}

/** True of most names and titles, whose tokens then need no grouping. */
export function areFewAndDistinct(tokens: readonly Token[]): boolean {
  if (tokens.length > FEW_TOKENS) return false
  for (let at = 1; at < tokens.length; at++)
    for (let before = 0; before < at; before++) if (tokens[before]?.term === tokens[at]?.term) return false
  return true
}

export function positionsByTerm(tokens: readonly Token[]): Map<string, number[]> {
  const terms = new Map<string, number[]>()
  for (const { term, position } of tokens) {
    const positions = terms.get(term)
    if (positions) positions.push(position)
    else terms.set(term, [position])
  }
  return terms
}

/** A field's length, for scoring. Tokens that share a position, such as n-grams, count once. */
export function normOf(tokens: readonly Token[]): number {
  let length = 0
  for (let at = 0; at < tokens.length; at++)
    if (at === 0 || tokens[at]?.position !== tokens[at - 1]?.position) length++
  return lengthNorm(length)
}
