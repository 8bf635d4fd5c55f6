// The store's side of a watch. It keeps nothing between two polls, so the timer may run on another thread.

import { writeState } from '../../actions/search/write-state.js'
import { illegalArgument, SortliteError } from '../../common/errors.js'
import { RawJson } from '../../common/json.js'
import { errorToPlain } from '../../common/plain-errors.js'
import { sessionOf } from '../perform.js'
import { toParams } from '../requests.js'
import type { Store } from '../store.js'
import type { SearchResponse } from '../types/search.js'
import type { Poll, PollResult } from './watcher.js'

/** Runs the search, unless its indices are in the state that the last poll saw. */
export function pollStore(store: Store, poll: Poll): PollResult {
  const request = poll.request.startsWith('{') ? new RawJson(poll.request) : undefined
  const params = toParams('watch', request ?? null)
  const refused = ['scroll', 'pit'].find((name) => params[name] !== undefined)
  if (refused) throw illegalArgument(`[${refused}] cannot be used in a watch, because it sees no writes`)

  // The state is read first, so a write that comes during the search is seen by the next poll.
  const state = writeState(sessionOf(store), params)
  if (state === poll.state) return { state }
  try {
    // The store's methods take JSON text in place of a request object, and keep its every digit.
    const call: (request: never) => SearchResponse = params.offset === undefined ? store.search : store.rows
    return { state, page: call(request as never) }
  } catch (error) {
    if (error instanceof SortliteError) return { state, error: errorToPlain(error) }
    throw error
  }
}
