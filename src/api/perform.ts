import { type ActionName, runAction } from '../actions/actions.js'
import { illegalArgument } from '../common/errors.js'
import type { Json, JsonObject } from '../common/json.js'
import type { Session } from '../indices/session.js'
import { expireContexts } from '../search/contexts/registry.js'
import { storeClosed } from './closed.js'

/** A `Store`, as far as this file needs to know. */
interface StoreHandle {
  readonly dir: string
}

// Kept beside the stores, not in them, so that nothing internal shows on the public class.
const sessions = new WeakMap<StoreHandle, Session>()

export function attachSession(store: StoreHandle, session: Session): void {
  sessions.set(store, session)
}

/** What lies beneath a store, for one call. `onDeprecation` takes the place of the store's own listener. */
export function sessionOf(store: StoreHandle, onDeprecation?: (message: string) => void): Session {
  const session = sessions.get(store)
  if (!session) throw illegalArgument('expected a store that [open] of this copy of sortlite returned')
  if (session.folder.closed) throw storeClosed(store.dir)
  session.folder.closeDeleted()
  expireContexts(session.folder)
  return onDeprecation ? { ...session, deprecated: onDeprecation } : session
}

/** Refuses what is not an open store. */
export function assertOpen(store: StoreHandle): void {
  sessionOf(store)
}

/** Runs an action on exact JSON, in and out: what REST and the CLI use in place of the typed calls. */
export function perform(
  store: StoreHandle,
  action: ActionName,
  params: JsonObject,
  onDeprecation?: (message: string) => void,
): Json {
  return runAction(sessionOf(store, onDeprecation), action, params)
}
