// `equals`, `hashCode`, `compareTo` and `toString`, for any value.
import { allocateCharacters, scanned, spend } from './budget.js'
import { badCast, nullPointer } from './exception.js'
import { classOf, JavaObject, type Value } from './value.js'

export function areEqual(a: Value, b: Value): boolean {
  spend(1)
  if (typeof a === 'string') return typeof b === 'string' && a.length === b.length && scanned(a) === b
  return a === b || (a instanceof JavaObject && a.equals(b))
}

export function hashOf(value: Value): number {
  spend(1)
  if (value === null) return 0
  if (typeof value === 'boolean') return value ? 1231 : 1237
  if (typeof value !== 'string') return value.hashCode()
  spend(value.length)
  let hash = 0
  for (let at = 0; at < value.length; at++) hash = (Math.imul(hash, 31) + value.charCodeAt(at)) | 0
  return hash
}

export function hashOfAll(values: readonly Value[]): number {
  return values.reduce((hash: number, value) => (Math.imul(hash, 31) + hashOf(value)) | 0, 1)
}

/** The natural order. Like Java's, it refuses two values of different classes, even `1` and `1L`. */
export function compareNaturally(a: Value, b: Value): number {
  spend(1)
  if (a === null || b === null) throw nullPointer('cannot compare a null value')
  if (classOf(a) !== classOf(b)) throw badCast(`class ${classOf(b)} cannot be cast to class ${classOf(a)}`)
  if (typeof a === 'string') return compareStrings(a, b as string)
  if (typeof a === 'boolean') return Number(a) - Number(b)
  if (!a.compareTo) throw badCast(`class ${a.className} cannot be cast to class Comparable`)
  return a.compareTo(b as JavaObject)
}

/** Java's result, which is a difference and not only a sign. */
export function compareStrings(a: string, b: string): number {
  const length = Math.min(a.length, b.length)
  let at = 0
  while (at < length && a.charCodeAt(at) === b.charCodeAt(at)) at++
  spend(at)
  return at < length ? a.charCodeAt(at) - b.charCodeAt(at) : a.length - b.length
}

export function joinValues(values: Iterable<Value>, separator: string): string {
  const parts: string[] = []
  for (const value of values) {
    const part = String(value)
    allocateCharacters(part.length + separator.length + 4)
    parts.push(part)
  }
  return parts.join(separator)
}
