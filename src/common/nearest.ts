import { distance } from 'fastest-levenshtein'
import { compareText } from './values.js'

/** The name that was most likely meant: a near spelling, a longer one, or the same name within an object. */
export function nearestName(wanted: string, names: readonly string[]): string | undefined {
  const target = wanted.toLowerCase()
  let nearest: string | undefined
  let least = Math.max(2, Math.floor(target.length / 3)) + 1
  for (const name of names) {
    const whole = name.toLowerCase()
    const last = whole.slice(whole.lastIndexOf('.') + 1)
    const isStart = target.length > 2 && whole.startsWith(target)
    const edits = Math.min(distance(target, whole), distance(target, last) + 0.5, isStart ? 2.5 : least)
    if (edits >= least || edits >= target.length) continue
    least = edits
    nearest = name
  }
  return nearest
}

/** How Elasticsearch ends the refusal of an unknown name: with the names that are more than half alike, or ''. */
export function didYouMean(unknown: string, names: readonly string[]): string {
  const likeness = (name: string): number =>
    1 - distance(unknown, name) / Math.max(unknown.length, name.length)
  // The lengths alone spare a huge text the comparison.
  const alike = names.filter((name) => unknown.length < 2 * name.length && likeness(name) > 0.5)
  alike.sort((a, b) => likeness(b) - likeness(a) || compareText(a, b))
  if (alike.length === 0) return ''
  return ` did you mean ${alike.length > 1 ? 'any of ' : ''}[${alike.join(', ')}]?`
}
