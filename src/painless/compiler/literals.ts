// Lists, maps and arrays that a script spells out.
import { allocateElements } from '../runtime/budget.js'
import { arrayOf, JavaArray, listOf } from '../runtime/collections.js'
import { JavaException } from '../runtime/exception.js'
import { HashMap } from '../runtime/maps.js'
import { box, type Value } from '../runtime/value.js'
import type { Expression, ExpressionOf, Type } from '../syntax/tree.js'
import { boxed, type Code, defaultOf, placed, type Run, typed } from './code.js'
import type { LexicalScope } from './scope.js'

const element = (node: Expression, scope: LexicalScope, type = 'def'): Run<Value> =>
  boxed(scope.compileAs(node, type, 'argument'))

export function compileList({ items, at }: ExpressionOf<'list'>, scope: LexicalScope): Code {
  const runs = items.map((item) => element(item, scope))
  return typed(
    'ArrayList',
    placed(at, () => listOf(runs.map((run) => run()))),
  )
}

export function compileMap({ entries, at }: ExpressionOf<'map'>, scope: LexicalScope): Code {
  const runs = entries.map(([key, value]) => [element(key, scope), element(value, scope)] as const)
  const build = (): HashMap => {
    const map = new HashMap()
    for (const [key, value] of runs) map.put(key(), value())
    return map
  }
  return typed('HashMap', placed(at, build))
}

export function compileFilledArray(node: ExpressionOf<'filledArray'>, scope: LexicalScope): Code {
  const type = scope.type(node.type, node.at)
  const inner = type.slice(0, -2)
  const runs = node.items.map((item) => element(item, scope, inner))
  return typed(
    type,
    placed(node.at, () =>
      arrayOf(
        inner,
        runs.map((run) => run()),
      ),
    ),
  )
}

export function compileSizedArray(node: ExpressionOf<'sizedArray'>, scope: LexicalScope): Code {
  const type = scope.type(node.type, node.at)
  const runs = node.sizes.map((size) => scope.compileAs(size, 'int').run as Run<number>)
  return typed(
    type,
    placed(node.at, () =>
      blank(
        type,
        runs.map((run) => run()),
      ),
    ),
  )
}

function blank(type: Type, [length, ...rest]: readonly number[]): Value {
  if (length === undefined) return box(type, defaultOf(type))
  if (length < 0) throw new JavaException('NegativeArraySizeException', String(length))
  allocateElements(length + 2)
  const inner = type.slice(0, -2)
  return new JavaArray(
    inner,
    Array.from({ length }, () => blank(inner, rest)),
  )
}
