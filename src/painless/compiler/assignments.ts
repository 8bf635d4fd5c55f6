import { writeElement, writeField } from '../runtime/dispatch.js'
import { operatorSite } from '../runtime/dynamic-operators.js'
import { badArgument, located } from '../runtime/exception.js'
import { elementType } from '../runtime/library.js'
import { castNumber, isNumeric } from '../runtime/numbers.js'
import { Box, box, type Raw, type Value } from '../runtime/value.js'
import type { Expression, ExpressionOf, Type } from '../syntax/tree.js'
import { compileKey, readField, readIndex, readVariable } from './access.js'
import { asDef, boxed, type Code, holdsNumber, placed, type Run, typed } from './code.js'
import { convert } from './conversions.js'
import { operate } from './operators.js'
import type { LexicalScope } from './scope.js'

/** Something that can be assigned to. */
interface Place {
  readonly type: Type
  /** Evaluates the receiver and key, so that `list[next()] += 1` calls `next` once. */
  readonly prepare: readonly Run[]
  readonly read: Code
  /** The code that stores a value and yields it. */
  write(value: Code): Code
}

export function compileAssignment(node: ExpressionOf<'assign'>, scope: LexicalScope): Code {
  const place = placeOf(node.target, scope)
  if (!node.operator) return after(place.prepare, place.write(scope.compileAs(node.value, place.type)))
  if (!node.yieldsOld) return after(place.prepare, place.write(combine(node, scope, place.read)))

  const old = remember(place.read, scope)
  return after([...place.prepare, old.store, place.write(combine(node, scope, old.code)).run], old.code)
}

/** `a += b` casts the sum back to the type of `a`; for a `def`, to the type of the number that it holds. */
function combine({ operator, value, at }: ExpressionOf<'assign'>, scope: LexicalScope, old: Code): Code {
  const operand = scope.compile(value)
  const result = operate(scope, operator, old, operand, at)
  const cast = (type: Type): Code => convert(scope.library, result, { type, conversion: 'explicit' }, at)
  if (old.type !== 'def') return cast(old.type)
  if (result.held === 'String') return asDef(result)
  if (isNumeric(old.held) && isNumeric(result.held)) return asDef(cast(old.held))

  const [read, change, apply] = [boxed(old), boxed(operand), operatorSite(operator)]
  const run = (): Value => {
    const before = read()
    return castLike(before, apply(before, change()))
  }
  return typed('def', placed(at, run))
}

function castLike(model: Value, value: Value): Value {
  if (!(model instanceof Box && value instanceof Box)) return value
  return new Box(model.type, castNumber(value.value, value.type, model.type))
}

function placeOf(target: Expression, scope: LexicalScope): Place {
  if (target.kind === 'name') return variablePlace(target, scope)
  if (target.kind !== 'index' && (target.kind !== 'field' || target.nullSafe)) {
    throw badArgument('invalid assignment: the left-hand side is not a variable, field or element', target.at)
  }
  const receiver = remember(scope.compile(target.receiver), scope)
  const self = boxed(receiver.code)
  if (target.kind === 'field') {
    const read = readField(scope, receiver.code, target)
    const write = writing(target.at, (value) => writeField(scope.library, self(), target.name, value))
    return { type: read.type, prepare: [receiver.store], read, write }
  }
  const key = remember(compileKey(target, scope, receiver.code), scope)
  const index = boxed(key.code)
  return {
    type: elementType(receiver.code.type) ?? 'def',
    prepare: [receiver.store, key.store],
    read: readIndex(scope, receiver.code, key.code, target.at),
    write: writing(target.at, (value) => writeElement(scope.library, self(), index(), value)),
  }
}

function variablePlace(target: ExpressionOf<'name'>, scope: LexicalScope): Place {
  const read = readVariable(target, scope)
  const variable = scope.find(target.name)
  if (!variable || variable.isCaptured)
    throw badArgument(`Variable [${target.name}] is read-only.`, target.at)
  const { type, held, slot, isNumber, at } = variable
  const write = (value: Code): Code => {
    // If a `def` variable's type was guessed wrongly, the program is compiled again and this code never runs.
    if (held !== 'def' && value.held !== held) scope.unit.mixed.add(at)
    if (isNumber && !holdsNumber(value)) scope.unit.nonNumeric.add(at)
    const run = held === 'def' ? boxed(value) : value.run
    return { type, held, run: () => (slot.value = run()) }
  }
  return { type, prepare: [], read, write }
}

function writing(at: number, store: (value: Value) => void): Place['write'] {
  return ({ type, held, run }) => ({
    type,
    held,
    run: (): Raw => {
      const value = run()
      try {
        store(box(held, value))
      } catch (error) {
        throw located(error, at)
      }
      return value
    },
  })
}

/** Lets an expression be evaluated once and read several times: `store` evaluates it, and `code` reads the result. */
function remember({ type, held, run }: Code, scope: LexicalScope): { store: Run; code: Code } {
  const slot = scope.frame.newSlot()
  return { store: () => (slot.value = run()), code: { type, held, run: () => slot.value } }
}

function after(steps: readonly Run[], code: Code): Code {
  const { type, held, run } = code
  if (steps.length === 0) return code
  return {
    type,
    held,
    run: () => {
      for (const step of steps) step()
      return run()
    },
  }
}
