import type { JsonObject } from '../../common/json.js'
import { type Cursor, encodeCursor } from '../cursor.js'
import type { SearchRequest } from '../parse/search-request.js'
import { type Match, positionOf } from './matches.js'
import type { Page } from './page.js'

/** A response's `cursor`: tokens for the next and the previous page, each absent at its end of the list. */
export function cursorsJson(
  { matches, hasMore }: Page,
  { start, from }: SearchRequest,
  sort: string,
): JsonObject {
  const backwards = start?.backwards ?? false
  const beside = (match: Match | undefined, backwards: boolean): Cursor | undefined =>
    match && { position: positionOf(match), backwards }
  const [nearest, farthest] = backwards ? [matches.at(-1), matches[0]] : [matches[0], matches.at(-1)]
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
