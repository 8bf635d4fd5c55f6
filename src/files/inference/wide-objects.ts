// Some objects have data for keys, such as counts by word or by user. A field for each key would flood the mapping.
import type { Survey } from './survey.js'

/** An object that keeps its members in the source, with fields only for those that most of its copies have. */
export interface WideObject {
  /** '' is the document itself. */
  readonly path: string
  readonly keyCount: number
  readonly keptMembers: ReadonlySet<string>
}

/** With fewer different keys than this, an object is never the reason for a mapping that is too large. */
const MANY_KEYS = 100

/** The JSON objects whose rare members must go without fields, so that the others fit into `room` fields. */
export function findWideObjects(surveys: readonly Survey[], room: number): WideObject[] {
  const uses = new Map<string, number>()
  const copies = new Map<string, number>()
  const add = (counts: Map<string, number>, path: string, count: number): unknown =>
    counts.set(path, (counts.get(path) ?? 0) + count)
  for (const { profiles, records } of surveys) {
    add(copies, '', records)
    for (const [path, { isTable, scalars, objects }] of profiles) {
      // A key that is blank has the path of the document itself. Its row is refused later.
      if (!isTable && path !== '') add(uses, path, scalars + objects)
      if (objects > 0) add(copies, path, objects)
    }
  }
  const members = new Map<string, string[]>()
  for (const path of uses.keys()) {
    const parent = parentOf(path, copies)
    const siblings = members.get(parent) ?? []
    siblings.push(path)
    members.set(parent, siblings)
  }

  const overflowing = new Set(surveys.flatMap((survey) => [...survey.overflowing]))
  // A text field takes two places, with its sub-field.
  const placesOf = (path: string): number =>
    (members.get(path) ?? []).reduce((sum, inner) => sum + placesOf(inner), 2)
  const wide: WideObject[] = []
  for (const [path, keys] of [...members].sort((a, b) => b[1].length - a[1].length)) {
    if (!overflowing.has(path) && (keys.length < MANY_KEYS || placesOf('') <= room)) continue
    const count = copies.get(path) ?? 0
    const common = keys.filter((key) => (uses.get(key) ?? 0) * 2 > count)
    // Where every copy has the same many keys they are real fields, unless there is just one copy to tell by.
    const kept = count > 1 || path === '' ? common : []
    if (kept.length === keys.length && !overflowing.has(path)) continue
    wide.push({ path, keyCount: keys.length, keptMembers: new Set(kept) })
    members.set(path, kept)
  }
  return wide
}

/** Whether a path lies in a member of a wide object that gets no field. */
export function isLeftOut(path: string, wide: readonly WideObject[]): boolean {
  return wide.some(({ path: parent, keptMembers }) => {
    if (parent !== '' && !path.startsWith(`${parent}.`)) return false
    for (let end = path.length; end > parent.length; end = path.lastIndexOf('.', end - 1))
      if (keptMembers.has(path.slice(0, end))) return false
    return true
  })
}

/** The closest object above a path. A key may have dots in it, so that is not always the part before the last. */
function parentOf(path: string, objects: ReadonlyMap<string, number>): string {
  for (let dot = path.lastIndexOf('.'); dot > 0; dot = path.lastIndexOf('.', dot - 1))
    if (objects.has(path.slice(0, dot))) return path.slice(0, dot)
  return ''
}
