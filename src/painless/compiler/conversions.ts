import { castValue, primitiveOf } from '../runtime/dispatch.js'
import { badCast } from '../runtime/exception.js'
import { isPrimitive, type Library } from '../runtime/library.js'
import { castNumber, isNumeric, widens } from '../runtime/numbers.js'
import { BOX_NAMES, type NumericType } from '../runtime/value.js'
import type { Type } from '../syntax/tree.js'
import { asDef, boxed, type Code, constant, placed, type Run, typed } from './code.js'
import type { Target } from './scope.js'

/** The same value as another type. What cannot work is a compile error, unless it is a `def`. */
export function convert(library: Library, code: Code, target: Target, at: number): Code {
  const { type: to, conversion } = target
  if (code.type === to) return code
  if (to === 'def' && code.type !== 'void') return asDef(code)

  const explicit = conversion === 'explicit'
  const certain = convertCertainly(library, code, to, explicit)
  if (certain) return certain
  if (code.type === 'def' || mayConvert(library, code.type, target)) {
    const value = boxed(code)
    return typed(
      to,
      placed(at, () => castValue(library, value(), to, explicit)),
    )
  }
  if (code.type === 'null') throw badCast(`Cannot cast null to a primitive type [${to}].`, at)
  throw badCast(`Cannot cast from [${library.qualified(code.type)}] to [${library.qualified(to)}].`, at)
}

/** The conversions that cannot fail. */
function convertCertainly(library: Library, code: Code, to: Type, explicit: boolean): Code | undefined {
  const { held } = code
  if (to === 'double' && code.asDouble) return typed(to, code.asDouble)
  if (isNumeric(held) && isNumeric(to)) {
    return explicit || widens(held, to) || isFittingLiteral(code, to) ? castCode(code, held, to) : undefined
  }
  const fits = held === 'null' ? !isPrimitive(to) : held !== 'void' && library.isSubtype(held, to)
  return fits ? { ...code, type: to, held: to } : undefined
}

/** `byte b = 1` needs no cast. */
function isFittingLiteral(code: Code, to: NumericType): boolean {
  return (
    code.type === 'int' &&
    code.constant === true &&
    castNumber(code.run() as number, 'int', to) === code.run()
  )
}

/** The conversions that are allowed, and checked at run time. */
function mayConvert(library: Library, from: Type, { type: to, conversion }: Target): boolean {
  if (from === 'void' || from === 'null') return false
  if (conversion === 'explicit') {
    return library.isSubtype(to, from) || ['char,String', 'String,char'].includes(`${from},${to}`)
  }
  if (conversion === 'implicit') return false
  const [source, goal] = [primitiveOf(from) ?? from, primitiveOf(to) ?? to]
  if (source === goal || (isNumeric(source) && isNumeric(goal) && widens(source, goal))) return true
  return isPrimitive(from) && library.isSubtype(BOX_NAMES[from as keyof typeof BOX_NAMES], to)
}

export function castCode(code: Code, from: NumericType, to: NumericType): Code {
  const run = code.run as Run<number>
  if (code.constant) return constant(to, castNumber(run(), from, to))
  if (from === 'long' && to === 'double') return typed(to, longToDouble(run))
  const keepsValue = from === to || (to !== 'float' && widens(from, to))
  return typed(to, keepsValue ? run : () => castNumber(run(), from, to))
}

/** The code of a number of any type, as a double; nothing if it might not be a number. */
export function doubleOf(code: Code): Run<number> | undefined {
  return isNumeric(code.held) ? (castCode(code, code.held, 'double').run as Run<number>) : code.asDouble
}

function longToDouble(run: Run<number | bigint>): Run<number> {
  return () => {
    const value = run()
    return typeof value === 'number' ? value : Number(value)
  }
}
