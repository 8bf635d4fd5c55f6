import type { ActionName } from '../../actions/actions.js'
import type { Json, JsonObject } from '../../common/json.js'

/** Runs an action of the store. */
export type Call = (action: ActionName, params: JsonObject) => Json

/** Turns a request's body into parameters. It must refuse those in `urlOnly`. */
export type BodyReader = (text: string, urlOnly: readonly string[]) => JsonObject

export interface Route {
  /** Methods, then a path in which `{name}` is a parameter: `GET|POST /{index}/_search`. */
  readonly at: readonly string[]
  /** An action, or for an endpoint that only REST has, how to make it of actions. */
  readonly action: ActionName | ((call: Call, params: JsonObject) => Json)
  /** Parameters that only the URL may hold. */
  readonly url?: readonly string[]
  /** Parameters that the URL or the body may hold. */
  readonly either?: readonly string[]
  /** Absent if the route takes no body. */
  readonly body?: BodyReader
  /** Joins the parameters of the body and the URL. By default the URL's win. */
  readonly merge?: (body: JsonObject, url: JsonObject) => JsonObject
  /** The status of an answer that is an object. Default: 200. */
  readonly status?: (answer: JsonObject, params: JsonObject) => number
  /** The answer is a list of rows, printed as text unless JSON is asked for. */
  readonly table?: true
}
