import { illegalArgument, type SortliteError } from '../common/errors.js'
import { doubleText } from '../common/java-numbers.js'
import { Decimal, type Json, type JsonObject, setMember } from '../common/json.js'
import { LIMITS } from '../common/limits.js'
import { toInt } from '../common/values.js'
import { isDouble } from './double.js'

/**
 * A caller's value as JSON, much as `JSON.stringify` reads it: `toJSON` is called and `undefined` members are
 * skipped. What that would lose without a word, such as `NaN` or a `Map`, is refused.
 */
export function toJson(value: unknown): Json {
  return new Converter().convert(value) ?? null
}

const TOO_LONG = 10n ** BigInt(LIMITS.numberLength)

class Converter {
  private readonly parents: object[] = []
  private readonly path: (string | number)[] = []

  convert(value: unknown): Json | undefined {
    switch (typeof value) {
      case 'string':
      case 'boolean':
      case 'undefined':
        return value
      case 'number':
        return this.number(value)
      case 'bigint':
        if (value >= TOO_LONG || value <= -TOO_LONG)
          throw this.refuse(`a number of over ${LIMITS.numberLength} digits`)
        return toInt(value)
      case 'object':
        return value === null ? null : this.object(value)
      default:
        throw this.refuse(`a ${typeof value}`)
    }
  }

  private number(value: number): Json {
    if (!Number.isFinite(value)) throw this.refuse(String(value))
    if (Object.is(value, -0)) return new Decimal('-0.0', value)
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value
    // The same digits that the official client would send.
    const text = String(value)
    return text.includes('e') ? new Decimal(text, value) : BigInt(text)
  }

  private object(value: object): Json | undefined {
    if (this.parents.length >= LIMITS.jsonDepth) throw this.tooDeep()
    this.parents.push(value)
    const json = Array.isArray(value) ? this.items(value) : this.instance(value)
    this.parents.pop()
    return json
  }

  private instance(value: object): Json | undefined {
    if (typeof (value as { toJSON?: unknown }).toJSON === 'function') {
      if (isDouble(value)) return new Decimal(doubleText(value.value))
      if (value instanceof Date && Number.isNaN(value.getTime())) throw this.refuse('an invalid Date')
      return this.convert((value as { toJSON(): unknown }).toJSON())
    }
    if (Object.getPrototypeOf(value) !== Object.prototype) {
      const kind = Object.prototype.toString.call(value).slice('[object '.length, -1)
      if (kind !== 'Object') throw this.refuse(`an instance of ${kind}`)
    }
    const object: JsonObject = {}
    for (const key of Object.keys(value)) {
      const converted = this.child(key, (value as Record<string, unknown>)[key])
      if (converted !== undefined) setMember(object, key, converted)
    }
    return object
  }

  private items(array: readonly unknown[]): Json[] {
    const items: Json[] = []
    for (let at = 0; at < array.length; at++) items.push(this.child(at, array[at]) ?? null)
    return items
  }

  private child(key: string | number, value: unknown): Json | undefined {
    if (typeof value === 'string') return value
    this.path.push(key)
    const converted = this.convert(value)
    this.path.pop()
    return converted
  }

  /** A cycle shows as endless depth, which spares the common case a search at every level. */
  private tooDeep(): SortliteError {
    const repeat = this.parents.findIndex((parent, at) => this.parents.indexOf(parent) < at)
    if (repeat < 0) return illegalArgument(`JSON is nested deeper than ${LIMITS.jsonDepth} levels`)
    this.path.length = Math.min(repeat, this.path.length)
    return this.refuse('a circular reference')
  }

  private refuse(what: string): SortliteError {
    return illegalArgument(`JSON cannot hold ${what}, found at [${this.path.join('.')}]`)
  }
}
