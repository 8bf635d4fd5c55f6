import { located } from '../runtime/exception.js'
import { isNumeric } from '../runtime/numbers.js'
import { Box, classOf, type Raw, type Value } from '../runtime/value.js'
import type { Type } from '../syntax/tree.js'

export type Run<T = Raw> = () => T

/** A checked and compiled expression. */
export interface Code {
  /** Its type by the rules of Painless, which decides what is a compile error. */
  readonly type: Type
  /**
   * The type that `run` yields. It differs from `type` only for a `def` whose contents are known, such as
   * `doc['price'].value` once the mapping is: that runs unboxed, yet its mistakes stay run-time errors.
   */
  readonly held: Type
  readonly run: Run
  /** `run` always gives the same value and does nothing else, so the compiler may call it. */
  readonly constant?: boolean
  /** Gives the value as an unboxed double. It is set on a `def` that is always a number, as `absent ? 0 : 2.5` is. */
  readonly asDouble?: Run<number>
}

export const typed = (type: Type, run: Run): Code => ({ type, held: type, run })

export const constant = (type: Type, value: Raw): Code => ({
  type,
  held: type,
  run: () => value,
  constant: true,
})

export const asDef = (code: Code): Code => ({
  ...code,
  type: 'def',
  held: code.held === 'null' ? 'def' : code.held,
})

/** A `def` whose value is known. */
export function knownDef(value: Value): Code {
  if (value instanceof Box) return asDef(constant(value.type, value.value))
  if (typeof value === 'boolean') return asDef(constant('boolean', value))
  return asDef(constant(value === null ? 'null' : classOf(value), value))
}

export const holdsNumber = (code: Code): boolean => isNumeric(code.held) || code.asDouble !== undefined

export function boxed({ held, run, constant }: Code): Run<Value> {
  if (!isNumeric(held)) return run as Run<Value>
  if (!constant) return () => new Box(held, run() as number)
  const value = new Box(held, run() as number)
  return () => value
}

/** Wraps `run` so that an exception from it points to this offset in the source. */
export function placed<T>(at: number, run: Run<T>): Run<T> {
  return () => {
    try {
      return run()
    } catch (error) {
      throw located(error, at)
    }
  }
}

/** Holds a variable's value while a script runs. */
export interface Slot {
  value: Raw
}

/** What a variable of this type holds before it is assigned. */
export const defaultOf = (type: Type): Raw => (isNumeric(type) ? 0 : type === 'boolean' ? false : null)
