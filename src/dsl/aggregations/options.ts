// Reads the options of an aggregation, with the errors of Elasticsearch's `ObjectParser`.
import { contentError, illegalArgument } from '../../common/errors.js'
import { type Json, type JsonObject, member } from '../../common/json.js'
import { didYouMean } from '../../common/nearest.js'
import { readInteger, readNumber, readString, refuseUnknown, tokenName } from '../../common/read.js'
import { parseField } from '../queries/define-query.js'

/** Reads one option; `undefined` if it is absent. */
export type Options = <T>(key: string, read: (value: Json, name: string) => T) => T | undefined

/** Refuses every member that is not `known`, so that no option is ever ignored. */
export function optionsOf(type: string, body: JsonObject, known: readonly string[]): Options {
  refuseUnknown(body, known, (key) =>
    contentError(`[${type}] unknown field [${key}]${didYouMean(key, known)}`),
  )
  return (key, read) => {
    const value = member(body, key)
    if (value === null)
      throw contentError(`[${type}] ${key} doesn't support values of type: ${tokenName(value)}`)
    return value === undefined ? undefined : parseField(type, key, () => read(value, key))
  }
}

/** Reads a `size`, which is at least 1. */
export function readSize(aggregation: string): (value: Json, name: string) => number {
  return (value, name) => {
    const size = readInteger(value, name)
    if (size > 0) return size
    throw illegalArgument(`[${name}] must be greater than 0. Found [${size}] in [${aggregation}]`)
  }
}

/** Reads a number of documents, which is at least 0. */
export function readDocCount(aggregation: string): (value: Json, name: string) => number {
  return (value, name) => {
    const count = Math.trunc(readNumber(value, name))
    if (count >= 0) return count
    const javaName = name.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase())
    throw illegalArgument(
      `[${javaName}] must be greater than or equal to 0. Found [${count}] in [${aggregation}]`,
    )
  }
}

/** Reads one of a few words, in any letter case. */
export function readWord<T extends string>(...words: T[]): (value: Json, name: string) => T {
  return (value, name) => {
    const text = readString(value, name)
    const word = words.find((one) => one === text.toLowerCase())
    if (word !== undefined) return word
    throw illegalArgument(`Unknown [${name}]: [${text}], expected any of [${words.join(', ')}]`)
  }
}

/** The value of an option that a request must give. */
export function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw illegalArgument(`Required [${name}]`)
  return value
}
