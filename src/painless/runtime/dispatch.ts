// Casts, calls and member access on `def` values, which go by the class that the value turns out to have.
import type { Type } from '../syntax/tree.js'
import { scanned } from './budget.js'
import { JavaArray, JavaList } from './collections.js'
import { badArgument, badCast, checkIndex, type JavaException, nullPointer } from './exception.js'
import type { Library, Method } from './library.js'
import { JavaMap } from './maps.js'
import { isNumeric, unbox, unboxBoolean } from './numbers.js'
import { BOX_NAMES, Box, box, classOf, type Raw, type Value } from './value.js'

const PRIMITIVES = new Map<Type, Type>(
  Object.entries(BOX_NAMES).map(([primitive, name]) => [name, primitive]),
)

/** `int` for `Integer`. */
export const primitiveOf = (type: Type): Type | undefined => PRIMITIVES.get(type)

export function castValue(library: Library, value: Value, to: Type, explicit = false): Raw {
  if (to === 'def') return value
  if (to === 'boolean') return unboxBoolean(value)
  if (isNumeric(to)) return unbox(value, to, explicit)
  if (value === null || library.isSubtype(classOf(value), to)) return value
  if (value instanceof Box) {
    const primitive = primitiveOf(to)
    if (primitive && isNumeric(primitive)) return new Box(primitive, unbox(value, primitive, explicit))
    if (to === 'String' && value.type === 'char' && explicit) return String(value)
  }
  const from = value instanceof Box ? value.type : library.qualified(classOf(value))
  throw badCast(
    `cannot ${explicit ? 'explicitly' : 'implicitly'} cast def [${from}] to ${library.qualified(to)}`,
  )
}

export const nullReceiver = (name: string): JavaException =>
  nullPointer(`cannot access method/field [${name}] from a null def reference`)

export const nullArgument = (type: Type): JavaException => nullPointer(`expected a [${type}] but found null`)

/** Refuses a null argument. A text is charged to the budget, since the method is presumed to read all of it. */
export function required(argument: Raw, type: Type): Raw {
  if (argument === null) throw nullArgument(type)
  return typeof argument === 'string' ? scanned(argument) : argument
}

/** Calls a method on boxed arguments, which follow the receiver if it has one. */
export function invokeBoxed(
  library: Library,
  method: Method,
  receiver: Value[],
  args: readonly Value[],
): Value {
  const converted = method.parameters.map(({ type, nullable }, at) => {
    const raw = castValue(library, args[at] ?? null, type)
    return nullable ? raw : required(raw, type)
  })
  return box(method.returns, method.invoke(...receiver, ...converted))
}

/** A call site of a method on a `def`. It caches the method of the class that it saw last. */
export function callSite(library: Library, name: string): (receiver: Value, args: readonly Value[]) => Value {
  let seen = ''
  let method: Method | undefined
  return (receiver, args) => {
    if (receiver === null) throw nullReceiver(name)
    const className = classOf(receiver)
    if (className !== seen || method?.parameters.length !== args.length) {
      method = library.method(className, name, args.length)
      seen = className
    }
    if (method) return invokeBoxed(library, method, [receiver], args)
    throw badArgument(`dynamic method [${library.qualified(className)}, ${name}/${args.length}] not found`)
  }
}

/** The method that `.name` is short for: `getName` or `isName`. */
export function getterName(library: Library, type: Type, name: string): string | undefined {
  const property = name.charAt(0).toUpperCase() + name.slice(1)
  return [`get${property}`, `is${property}`].find((getter) => library.method(type, getter, 0))
}

/** A call site that reads `.name` of a `def`: a getter, or else a map's key, a list's index or an array's length. */
export function fieldSite(library: Library, name: string): (receiver: Value) => Value {
  let seen = ''
  let getter: Method | undefined
  return (receiver) => {
    if (receiver === null) throw nullReceiver(name)
    if (classOf(receiver) !== seen) {
      seen = classOf(receiver)
      getter = library.method(seen, getterName(library, seen, name) ?? '', 0)
    }
    if (getter) return box(getter.returns, getter.invoke(receiver))
    if (receiver instanceof JavaMap) return receiver.get(name)
    if (receiver instanceof JavaList && isIndex(name)) return receiver.get(Number(name))
    if (receiver instanceof JavaArray && name === 'length') return new Box('int', receiver.elements.length)
    throw badArgument(`dynamic getter [${library.qualified(seen)}, ${name}] not found`)
  }
}

export function writeField(library: Library, receiver: Value, name: string, value: Value): void {
  if (receiver === null) throw nullReceiver(name)
  const setter = library.method(classOf(receiver), `set${name.charAt(0).toUpperCase()}${name.slice(1)}`, 1)
  if (setter) invokeBoxed(library, setter, [receiver], [value])
  else if (receiver instanceof JavaMap) receiver.put(name, value)
  else if (receiver instanceof JavaList && isIndex(name)) receiver.set(Number(name), value)
  else throw badArgument(`dynamic setter [${library.qualified(classOf(receiver))}, ${name}] not found`)
}

export const isIndex = (name: string): boolean => /^\d/.test(name)

export function readElement(receiver: Value, key: Value): Value {
  if (receiver instanceof JavaMap) return receiver.get(key)
  if (receiver instanceof JavaList) return receiver.get(position(key, receiver.size()))
  const array = asArray(receiver)
  return array.elements[arrayIndex(array, key)] ?? null
}

export function writeElement(library: Library, receiver: Value, key: Value, value: Value): void {
  if (receiver instanceof JavaMap) receiver.put(key, value)
  else if (receiver instanceof JavaList) receiver.set(position(key, receiver.size()), value)
  else {
    const array = asArray(receiver)
    array.elements[arrayIndex(array, key)] = box(
      array.elementType,
      castValue(library, value, array.elementType),
    )
  }
}

/** A negative index counts from the end. */
function position(key: Value, length: number): number {
  const index = Number(unbox(key, 'int'))
  return index < 0 ? index + length : index
}

function arrayIndex({ elements }: JavaArray, key: Value): number {
  return checkIndex(position(key, elements.length), elements.length, 'ArrayIndexOutOfBoundsException')
}

function asArray(receiver: Value): JavaArray {
  if (receiver instanceof JavaArray) return receiver
  if (receiver === null) throw nullPointer('cannot access an element of a null reference')
  throw badArgument(`Attempting to address a non-array type [${classOf(receiver)}] as an array.`)
}
