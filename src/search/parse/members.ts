import {
  contentError,
  illegalArgument,
  parsingError,
  SortliteError,
  unsupported,
} from '../../common/errors.js'
import { isObject, type Json, type JsonObject } from '../../common/json.js'
import { refuseUnknown, tokenName } from '../../common/read.js'
import type { SortSpec } from '../../dsl/sort/sort-spec.js'

/** Elasticsearch's answer to a member of a search body that it does not know. */
export function unknownKey(key: string, value: Json): SortliteError {
  return parsingError(`Unknown key for a ${tokenName(value)} in [${key}].`)
}

/** The error for an unknown member of a call that is not a search itself, such as a scroll's next page. */
export function unknownParameter(key: string, value: Json): SortliteError {
  return illegalArgument(
    `Unknown parameter [${key}] in request body or parameter is of the wrong type[${tokenName(value)}] `,
  )
}

/** Refuses a feature by name, unless the value switches it off, as `"explain": false` and `"aggs": {}` do. */
export function refuseFeature(key: string, value: Json): void {
  const isEmpty = (isObject(value) || Array.isArray(value)) && Object.keys(value).length === 0
  const isOff = value === false || value === 'false' || value === 0 || value === '0'
  if (!isEmpty && !isOff) throw unsupported(`[${key}] in a search`)
}

/** Reads one member of an object; `undefined` if it is absent. */
type MemberReader = <T>(key: string, read: (value: Json, name: string) => T) => T | undefined

/** Reads an object with the errors of Elasticsearch's `ObjectParser`, which name the object and the member. */
export function membersOf(object: JsonObject, name: string, known: readonly string[]): MemberReader {
  refuseUnknown(object, known, (key) => contentError(`[${name}] unknown field [${key}]`))
  return (key, read) => {
    const value = object[key]
    try {
      return value === undefined ? undefined : read(value, key)
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      throw contentError(`[${name}] failed to parse field [${key}]`, error)
    }
  }
}

/** A sort that is only `_score`, descending, is the same as none. */
export function unlessByRelevance(sort: readonly SortSpec[]): readonly SortSpec[] {
  const [first] = sort
  return sort.length === 1 && first?.kind === 'score' && first.order === 'desc' ? [] : sort
}
