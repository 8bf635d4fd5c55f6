import { lowerCase } from '../characters.js'

/** Tests whether a term is one of some words. */
export function wordSet(list: readonly string[], ignoreCase: boolean): (term: string) => boolean {
  const set = new Set(ignoreCase ? list.map(lowerCase) : list)
  return ignoreCase ? (term) => set.has(lowerCase(term)) : (term) => set.has(term)
}
