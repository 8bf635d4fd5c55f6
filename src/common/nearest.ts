import { distance } from 'fastest-levenshtein'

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
