// Reading a variable, `.name` or `[key]`.
import { fieldSite, getterName, isIndex, readElement } from '../runtime/dispatch.js'
import { badArgument } from '../runtime/exception.js'
import { elementType } from '../runtime/library.js'
import type { Box } from '../runtime/value.js'
import type { ExpressionOf, Type } from '../syntax/tree.js'
import { accessMember, callMethod, classFor, invoke, namedClass } from './calls.js'
import { boxed, type Code, constant, placed, typed } from './code.js'
import { convert } from './conversions.js'
import type { LexicalScope } from './scope.js'

export function readVariable({ name, at }: { name: string; at: number }, scope: LexicalScope): Code {
  const variable = scope.find(name)
  if (variable) {
    const { type, held, slot, known, isNumber } = variable
    const asDouble = isNumber ? () => Number((slot.value as Box).value) : undefined
    return known ?? { type, held, run: () => slot.value, asDouble }
  }
  const outside = scope.outside(name)
  if (!outside) throw badArgument(`cannot resolve symbol [${name}]`, at)
  return outside
}

export function compileField(node: ExpressionOf<'field'>, scope: LexicalScope): Code {
  const owner = namedClass(node.receiver, scope)
  if (!owner) return accessMember(node, scope, (receiver) => readField(scope, receiver, node))
  const field = scope.library.static(owner, node.name)
  if (!field) throw badArgument(`field [${scope.library.qualified(owner)}, ${node.name}] not found`, node.at)
  const code = invoke(field, [], [], node.at)
  return typeof code.run() === 'object' ? code : constant(code.type, code.run())
}

export function readField(scope: LexicalScope, receiver: Code, { name, at }: ExpressionOf<'field'>): Code {
  const { library } = scope
  const type = classFor(receiver.held)
  const getter = getterName(library, type, name)
  if (getter) return callMethod(scope, receiver, { name: getter, at }, [])
  if (library.isSubtype(type, 'Map'))
    return callMethod(scope, receiver, { name: 'get', at }, [constant('String', name)])

  const isLength = name === 'length' && elementType(receiver.type) !== undefined
  if (receiver.type !== 'def' && !isLength && !(isIndex(name) && library.isSubtype(type, 'List'))) {
    throw badArgument(`field [${library.qualified(receiver.type)}, ${name}] not found`, at)
  }
  const [read, self] = [fieldSite(library, name), boxed(receiver)]
  return known(
    scope,
    typed(
      'def',
      placed(at, () => read(self())),
    ),
    isLength ? 'int' : 'def',
    at,
  )
}

export function compileIndex(node: ExpressionOf<'index'>, scope: LexicalScope): Code {
  const receiver = scope.compile(node.receiver)
  return readIndex(scope, receiver, compileKey(node, scope, receiver), node.at)
}

export function compileKey({ index, at }: ExpressionOf<'index'>, scope: LexicalScope, { type }: Code): Code {
  if (type === 'def' || scope.library.isSubtype(type, 'Map')) return scope.compileAs(index, 'def')
  if (elementType(type) || scope.library.isSubtype(type, 'List')) return scope.compileAs(index, 'int')
  throw badArgument(`Illegal array access on type [${scope.library.qualified(type)}].`, at)
}

export function readIndex(scope: LexicalScope, receiver: Code, key: Code, at: number): Code {
  const { library } = scope
  const isPlainIndex = key.held === 'int' && key.constant && Number(key.run()) >= 0
  if (library.isSubtype(receiver.held, 'Map') || (isPlainIndex && library.isSubtype(receiver.held, 'List'))) {
    return callMethod(scope, receiver, { name: 'get', at }, [key])
  }
  const [self, index] = [boxed(receiver), boxed(key)]
  const element = typed(
    'def',
    placed(at, () => readElement(self(), index())),
  )
  return known(scope, element, elementType(receiver.type) ?? 'def', at)
}

/** Converts an element that was read as a `def` to the element type of its list or array. */
function known(scope: LexicalScope, code: Code, type: Type, at: number): Code {
  return convert(scope.library, code, { type, conversion: 'implicit' }, at)
}
