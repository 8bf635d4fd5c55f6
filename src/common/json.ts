/** JSON as sortlite holds it: no integer is rounded, and `4.0` stays apart from `4`. */
export type Json = null | boolean | number | bigint | string | Decimal | RawJson | Json[] | JsonObject

/** Users choose the keys, so read them with `member` and write them with `setMember`. */
export type JsonObject = { [key: string]: Json | undefined }

/** A fractional number whose spelling a JavaScript number would lose: `4.0`, `1.10`, `1e3`. */
export class Decimal {
  readonly text: string
  readonly value: number

  constructor(text: string, value = Number(text)) {
    this.text = text
    this.value = value
  }

  toString(): string {
    return this.text
  }

  toJSON(): number {
    return this.value
  }
}

/** Valid JSON text that is passed on as it was written, such as a `_source`. */
export class RawJson {
  readonly text: string

  constructor(text: string) {
    this.text = text
  }
}

export function isObject(value: Json | undefined): value is JsonObject {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !(value instanceof Decimal) &&
    !(value instanceof RawJson)
  )
}

export function isNumber(value: Json | undefined): value is number | bigint | Decimal {
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal
}

/** `object[key]`, blind to what objects inherit, such as `constructor`. */
export function member(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined
}

/** `object[key] = value`, with `__proto__` a key like any other. */
export function setMember<T>(object: { [key: string]: T }, key: string, value: T): void {
  if (key !== '__proto__') object[key] = value
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true })
}

/** JavaScript lists keys such as "2024" first, so the parser notes the written order where one occurs. */
export const writtenOrder = new WeakMap<JsonObject, string[]>()

/** The keys of an object in written order. */
export function keysOf(object: JsonObject): string[] {
  const written = writtenOrder.get(object)
  return written ? [...new Set([...written, ...Object.keys(object)])] : Object.keys(object)
}

/** The members of an object in written order, without those that are `undefined`. */
export function entriesOf(object: JsonObject): [string, Json][] {
  const entries: [string, Json][] = []
  for (const key of keysOf(object)) {
    const value = object[key]
    if (value !== undefined) entries.push([key, value])
  }
  return entries
}
