import type { JsonObject } from '../../common/json.js'
import { type Cursor, encodeCursor } from '../cursor.js'
import type { SearchRequest } from '../parse/search-request.js'
import { type FoundDoc, positionOf } from '../run/find.js'
import type { HitPage } from './page.js'

/** A response's `cursor`: tokens for the next and the previous page, each absent at its end of the list. */
export function cursorsJson(
  { docs, hasMore }: HitPage,
  { start, from }: SearchRequest,
  sort: string,
): JsonObject {
  const backwards = start?.backwards ?? false
  const beside = (found: FoundDoc | undefined, backwards: boolean): Cursor | undefined =>
    found && { position: positionOf(found), backwards }
  const [nearest, farthest] = backwards ? [docs.at(-1), docs[0]] : [docs[0], docs.at(-1)]
  const given = start && 'position' in start ? start : undefined

  const onwards = hasMore ? (beside(farthest, backwards) ?? given) : undefined
  const back = start || from > 0 ? (beside(nearest, !backwards) ?? (given && turnedAround(given))) : undefined
  const [next, previous] = backwards ? [back, onwards] : [onwards, back]
  return {
    next: next && encodeCursor(next, sort),
    previous: previous && encodeCursor(previous, sort),
  }
}

/** The other way from the same gap between two hits: what is not after document 7 is before document 8. */
function turnedAround({ position, backwards }: Cursor): Cursor {
  return { position: { ...position, doc: position.doc + (backwards ? -1 : 1) }, backwards: !backwards }
}
