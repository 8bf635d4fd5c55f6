// How a call of the API is declared. The library's method, its REST routes and the check of its parameters
// all come from this one declaration.
import type { SortliteError } from '../common/errors.js'
import type { Json, JsonObject } from '../common/json.js'
import type { Session } from '../indices/session.js'

export interface Action {
  /** Methods, then a path in which `{name}` is a parameter: `GET|POST /{index}/_search`. */
  readonly routes: readonly string[]
  /** The parameters that may follow the `?` of the URL. */
  readonly url?: readonly string[]
  /** Absent if the call takes no body. */
  readonly body?: ObjectBody | WholeBody
  /** Parameters that most calls refuse (`REFUSED` in `params.ts`) and this one supports. */
  readonly supports?: readonly string[]
  /** Joins the parameters of the body with those of the URL. By default the URL's win. */
  readonly merge?: (body: JsonObject, url: JsonObject) => JsonObject
  /** The HTTP status of an answer that is an object. Default: 200. */
  readonly status?: (answer: JsonObject, params: JsonObject) => number
  /** The answer is a list of rows, which REST prints as text unless JSON is asked for. */
  readonly table?: true
  /**
   * `params` holds the parameters of the path, the URL and the body side by side, as the official client takes
   * them. A number, a boolean or a list may come as the text that a URL spells it with.
   */
  run(session: Session, params: JsonObject): Json
}

/** A JSON object, each member of which is a parameter. */
export interface ObjectBody {
  /** A parameter that is also in `url` may be given in either place. */
  readonly members: readonly string[]
  /** There are further members, so `run` checks all the parameters itself. */
  readonly open?: true
  readonly required?: true
  /** The error for an unknown member, where Elasticsearch has a special one. */
  readonly unknown?: (key: string, value: Json) => SortliteError
}

/** A body that is one parameter as a whole. It is always required. */
export interface WholeBody {
  readonly parameter: 'document' | 'operations' | 'searches' | 'settings'
  /** `run` checks all the parameters itself. */
  readonly open?: true
}

/** The parameters that one or another of the paths holds: `index` and `id` for `GET /{index}/_doc/{id}`. */
export function pathParams(routes: readonly string[]): string[] {
  return routes.flatMap((route) => route.match(/(?<=\{)\w+/g) ?? [])
}

/** Every parameter that an action declares. */
export function declaredParams({ routes, url = [], body }: Action): string[] {
  const inBody = body && ('parameter' in body ? [body.parameter] : body.members)
  return [...pathParams(routes), ...url, ...(inBody ?? [])]
}
