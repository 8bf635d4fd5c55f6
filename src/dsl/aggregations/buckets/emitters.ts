// Helps a grouping to keep its contract where a row can have several groups.
import { checkDeadline } from '../../../common/deadline.js'
import { scratchInts } from '../../../common/scratch.js'
import { withRoom } from '../values/ids.js'
import type { Emit } from './grouping.js'

/** Returns what emits groups without the negative ones, and without those that a row has had already. */
export function distinctEmitter(): (places: Int32Array, groups: Int32Array, emit: Emit) => void {
  let lastRows: Int32Array = new Int32Array(0)
  let row = 0
  return (places, groups, emit) => {
    const keptPlaces = scratchInts(places.length)
    const keptGroups = scratchInts(places.length)
    let count = 0
    for (let at = 0, previous = -1; at < places.length; at++) {
      const place = places[at] as number
      const group = groups[at] as number
      if (place !== previous) row = (row + 1) | 0
      previous = place
      if (group >= lastRows.length) lastRows = withRoom(lastRows, group)
      if (group < 0 || lastRows[group] === row) continue
      lastRows[group] = row
      keptPlaces[count] = place
      keptGroups[count++] = group
    }
    emit(keptPlaces.subarray(0, count), keptGroups.subarray(0, count))
  }
}

const PORTION = 8192

/** For a grouping that may put one row into very many groups: emits what `list` adds, a portion at a time. */
export function emitInPortions(
  emit: Emit,
  list: (add: (place: number, group: number) => void) => void,
): void {
  const places = new Int32Array(PORTION)
  const groups = new Int32Array(PORTION)
  let count = 0
  list((place, group) => {
    places[count] = place
    groups[count++] = group
    if (count < PORTION) return
    checkDeadline()
    emit(places, groups)
    count = 0
  })
  emit(places.subarray(0, count), groups.subarray(0, count))
}
