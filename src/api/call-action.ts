import type { ActionName } from '../actions/actions.js'
import { SortliteError } from '../common/errors.js'
import { isObject, type Json } from '../common/json.js'
import { optional } from '../common/read.js'
import { readNames } from '../indices/resolve.js'
import { applyFilterPath } from '../search/filter-path.js'
import { perform } from './perform.js'
import { toParams } from './requests.js'
import type { Store } from './store.js'

/** Runs an action for a request as the library's caller writes it. The answer is still exact JSON. */
export function callAction(store: Store, action: ActionName, request: unknown): Json {
  const params = toParams(action, request)
  const filters = optional(params.filter_path, 'filter_path', readNames)
  if (filters) delete params.filter_path
  return applyFilterPath(throwIfFailed(action, perform(store, action, params)), filters)
}

/** Elasticsearch reports a missing alias in a body of its own kind, which the official client throws too. */
function throwIfFailed(action: ActionName, response: Json): Json {
  if (action !== 'indices.getAlias' || !isObject(response) || typeof response.error !== 'string')
    return response
  throw new SortliteError('aliases_not_found_exception', response.error, { status: 404 })
}
