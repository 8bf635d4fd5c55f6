// Keys made of several sources: a row has one key for each way to pick one value from every source.

import { checkDeadline } from '../../../common/deadline.js'
import { illegalArgument } from '../../../common/errors.js'
import { LIMITS } from '../../../common/limits.js'
import type { Entries } from '../values/codes.js'

/** Combinations are visited faster than the clock can be read. */
const STEPS_PER_CHECK = 4096

/**
 * Visits each row's combinations, in an array that is reused. A source in which the row has no value gives
 * its `absent` item, or else leaves the row without any. Repeated values must follow each other.
 */
export function forEachCombination<T>(
  length: number,
  sources: readonly (Entries<ArrayLike<T>> & { readonly absent?: T })[],
  visit: (place: number, combination: readonly T[]) => void,
): void {
  const starts = sources.map(({ places }) => {
    const list = new Int32Array(length + 1)
    for (let at = 0; at < places.length; at++) (list[(places[at] as number) + 1] as number)++
    for (let place = 0; place < length; place++) (list[place + 1] as number) += list[place] as number
    return list
  })
  const combination: T[] = []
  let steps = 0
  let keys = 0
  const extend = (place: number, depth: number): void => {
    if (++steps % STEPS_PER_CHECK === 0) checkDeadline()
    const source = sources[depth]
    if (!source) {
      if (++keys > LIMITS.keysPerDocument)
        throw illegalArgument(`A document has more than [${LIMITS.keysPerDocument}] combinations of values`)
      visit(place, combination)
      return
    }
    const start = starts[depth]?.[place] as number
    const end = starts[depth]?.[place + 1] as number
    if (start === end && source.absent !== undefined) {
      combination[depth] = source.absent
      extend(place, depth + 1)
    }
    for (let at = start; at < end; at++) {
      if (at > start && Object.is(source.values[at], source.values[at - 1])) continue
      combination[depth] = source.values[at] as T
      extend(place, depth + 1)
    }
  }
  for (let place = 0; place < length; place++) {
    keys = 0
    // Otherwise all combinations of the earlier sources would be tried, only to end at this one.
    const lacksKey = sources.some(
      ({ absent }, at) => absent === undefined && starts[at]?.[place] === starts[at]?.[place + 1],
    )
    if (!lacksKey) extend(place, 0)
  }
}
