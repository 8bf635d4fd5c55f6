import type { Action } from '../../actions/action.js'
import type { ActionName } from '../../actions/actions.js'
import type { Json, JsonObject } from '../../common/json.js'

/** Runs an action of the store. */
export type Call = (action: ActionName, params: JsonObject) => Json

/** An endpoint: its paths and parameters, and what answers it. */
export interface Route extends Omit<Action, 'run'> {
  /** An action or, for an endpoint that only REST has, a function that makes the answer from actions. */
  readonly action: ActionName | ((call: Call, params: JsonObject) => Json)
}
