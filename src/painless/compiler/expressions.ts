import { SCRIPT_LIMITS } from '../runtime/budget.js'
import { badArgument } from '../runtime/exception.js'
import { isPrimitive, type Library } from '../runtime/library.js'
import { isNumeric, promote } from '../runtime/numbers.js'
import { classOf } from '../runtime/value.js'
import { tooDeep } from '../syntax/token-reader.js'
import type { Expression, ExpressionOf, Type } from '../syntax/tree.js'
import { compileField, compileIndex, readVariable } from './access.js'
import { compileAssignment } from './assignments.js'
import { classFor, compileCall, compileMethod, compileNew } from './calls.js'
import { boxed, type Code, constant, typed } from './code.js'
import { convert, doubleOf } from './conversions.js'
import { compileFilledArray, compileList, compileMap, compileSizedArray } from './literals.js'
import { compileBinary, compileUnary } from './operators.js'
import { compileMatch, compileRegex } from './patterns.js'
import { compileLambda, compileReference } from './routines.js'
import type { LexicalScope, Target, Unit } from './scope.js'

/** Is told the code of each expression. Where a pass is repeated, the last word holds. */
export type Observer = (node: Expression, code: Code) => void

/** The parser builds `a + b + ...` and `a.b().c()...` in a loop, so their depth is first counted here. */
export function expressionCompiler(observe?: Observer): Unit['compile'] {
  let depth = 0
  return (node, scope, target) => {
    if (++depth > SCRIPT_LIMITS.nesting) throw tooDeep(node.at)
    const code = compileExpression(node, scope, target)
    depth--
    observe?.(node, code)
    return target ? convert(scope.library, code, target, node.at) : code
  }
}

function compileExpression(node: Expression, scope: LexicalScope, target?: Target): Code {
  switch (node.kind) {
    case 'literal':
      return constant(node.type, node.value)
    case 'regex':
      return compileRegex(node)
    case 'name':
      return readVariable(node, scope)
    case 'list':
      return compileList(node, scope)
    case 'map':
      return compileMap(node, scope)
    case 'unary':
      return compileUnary(node, scope)
    case 'binary':
      return node.operator.endsWith('~') ? compileMatch(node, scope) : compileBinary(node, scope)
    case 'conditional':
      return compileConditional(node, scope, target)
    case 'elvis':
      return compileElvis(node, scope)
    case 'instanceof':
      return compileInstanceOf(node, scope)
    case 'cast':
      return scope.compileAs(node.operand, scope.type(node.type, node.at), 'explicit')
    case 'assign':
      return compileAssignment(node, scope)
    case 'field':
      return compileField(node, scope)
    case 'index':
      return compileIndex(node, scope)
    case 'method':
      return compileMethod(node, scope)
    case 'call':
      return compileCall(node, scope)
    case 'new':
      return compileNew(node, scope)
    case 'sizedArray':
      return compileSizedArray(node, scope)
    case 'filledArray':
      return compileFilledArray(node, scope)
    case 'lambda':
      return compileLambda(node, scope)
    case 'reference':
      return compileReference(node, scope)
  }
}

/** Where a type is expected each branch converts to it by itself, so `def x = a ? 1 : 2.5` can be an int. */
function compileConditional(node: ExpressionOf<'conditional'>, scope: LexicalScope, target?: Target): Code {
  const test = scope.compileAs(node.test, 'boolean').run
  const first = scope.unit.compile(node.yes, scope, target)
  const second = scope.unit.compile(node.no, scope, target)
  const type = commonType(scope.library, first.type, second.type)
  const yes = convert(scope.library, first, { type, conversion: 'implicit' }, node.yes.at)
  const no = convert(scope.library, second, { type, conversion: 'implicit' }, node.no.at)
  const held = yes.held === no.held ? yes.held : 'def'
  const [a, b] = held === 'def' ? [boxed(yes), boxed(no)] : [yes.run, no.run]
  const [x, y] = held === 'def' ? [doubleOf(yes), doubleOf(no)] : []
  return { type, held, run: () => (test() ? a() : b()), asDouble: x && y && (() => (test() ? x() : y())) }
}

function commonType(library: Library, a: Type, b: Type): Type {
  if (a === b) return a
  if (isNumeric(a) && isNumeric(b)) return promote(a, b)
  if (a === 'def' || b === 'def' || isPrimitive(a) || isPrimitive(b)) return 'def'
  if (a === 'null' || library.isSubtype(a, b)) return b
  return b === 'null' || library.isSubtype(b, a) ? a : 'Object'
}

function compileElvis(node: ExpressionOf<'elvis'>, scope: LexicalScope): Code {
  const left = scope.compile(node.left)
  if (isPrimitive(left.type) || left.type === 'void') {
    throw badArgument('Extraneous elvis operator. LHS is a primitive.', node.at)
  }
  const right = scope.compile(node.right)
  const type = commonType(scope.library, left.type, right.type)
  const first = boxed(left)
  const second = boxed(convert(scope.library, right, { type, conversion: 'implicit' }, node.at))
  return typed(type, () => first() ?? second())
}

function compileInstanceOf(node: ExpressionOf<'instanceof'>, scope: LexicalScope): Code {
  const type = classFor(scope.type(node.type, node.at))
  const operand = boxed(scope.compileAs(node.operand, 'def'))
  return typed('boolean', () => {
    const value = operand()
    return value !== null && scope.library.isSubtype(classOf(value), type)
  })
}
