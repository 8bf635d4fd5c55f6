// A script that is plain arithmetic on numeric fields, computed for a whole batch of documents at a time.
// It is a shortcut past the documents that cannot be hits; the script itself still runs on all the others.

import type { JavaMap } from '../../../painless/runtime/maps.js'
import { Box, type Value } from '../../../painless/runtime/value.js'
import type { Expression, ExpressionOf, Program, Statement } from '../../../painless/syntax/tree.js'
import type { Mapping } from '../../../schema/mapping/mapping.js'
import type { DocBatch, PerBatch } from '../../resolved/doc-cursor.js'
import { type Column, Columns, NotArithmetic, refuse } from './columns.js'
import { MATH_OF_ONE, MATH_OF_TWO } from './loops.js'

type Variables = ReadonlyMap<string, Column>

/** For a program that has compiled, and returns a double. */
export function arithmeticOf(
  program: Program,
  params: JavaMap,
  mapping: Mapping,
  batch: DocBatch,
): ReturnType<PerBatch> {
  const columns = new Columns(batch.capacity)
  try {
    const { values } = new Translator(columns, batch, params, mapping).result([program.body], new Map())
    return (length) => {
      columns.fill(length)
      return values
    }
  } catch (error) {
    if (error instanceof NotArithmetic) return undefined
    throw error
  }
}

class Translator {
  private readonly columns: Columns
  private readonly batch: DocBatch
  private readonly params: JavaMap
  private readonly mapping: Mapping

  constructor(columns: Columns, batch: DocBatch, params: JavaMap, mapping: Mapping) {
    this.columns = columns
    this.batch = batch
    this.params = params
    this.mapping = mapping
  }

  /** What these statements return. */
  result([first, ...rest]: readonly Statement[], variables: Variables): Column {
    const { columns } = this
    switch (first?.kind) {
      case 'block':
        return this.result([...first.body, ...rest], variables)
      case 'return':
        return columns.cast('double', this.value(first.value ?? refuse(), variables))
      case 'expression':
        return rest.length === 0 ? columns.cast('double', this.value(first.expression, variables)) : refuse()
      case 'if': {
        const test = this.test(first.test, variables)
        const yes = this.result([first.yes, ...rest], variables)
        return columns.choice(test, yes, this.result(first.no ? [first.no, ...rest] : rest, variables))
      }
      case 'declare': {
        const [declared, ...more] = first.variables
        if (!declared?.value || more.length > 0) refuse()
        const value = this.declared(first.type, this.value(declared.value, variables))
        const result = this.result(rest, new Map(variables).set(declared.name, value))
        // A declaration may fail although nothing uses it.
        return columns.choice(value, result, result)
      }
      default:
        return refuse()
    }
  }

  /** Without a cast, a `def` that is too wide for its variable fails when it runs. */
  private declared(type: string, value: Column): Column {
    const widens = type === 'double' || (type === 'long' && value.type === 'int')
    return widens || type === 'def' || type === value.type ? this.columns.cast(type, value) : refuse()
  }

  private value(node: Expression, variables: Variables): Column {
    const { columns } = this
    switch (node.kind) {
      case 'literal':
        return this.constant(node.type, node.value)
      case 'name':
        return variables.get(node.name) ?? refuse()
      case 'cast':
        return columns.cast(node.type, this.value(node.operand, variables))
      case 'conditional': {
        const test = this.test(node.test, variables)
        return columns.choice(test, this.value(node.yes, variables), this.value(node.no, variables))
      }
      case 'unary':
        if (node.operator === '!') return this.not(this.test(node.operand, variables))
        if (node.operator !== '-') refuse()
        return columns.binary('*', this.value(node.operand, variables), columns.constant('int', -1))
      case 'binary':
        return this.binary(node, variables)
      case 'method':
        return this.method(node, variables)
      default: {
        const param = this.param(node)
        if (param instanceof Box) return this.constant(param.type, param.value)
        return node.kind === 'field' ? this.fieldMember(node.receiver, node.name) : refuse()
      }
    }
  }

  private test(node: Expression, variables: Variables): Column {
    const column = this.value(node, variables)
    return column.type === 'boolean' ? column : refuse()
  }

  private not(test: Column): Column {
    return this.columns.choice(test, this.constant('boolean', false), this.constant('boolean', true))
  }

  private constant(type: string, value: unknown): Column {
    if (type !== 'boolean' && type !== 'int' && type !== 'long' && type !== 'double') refuse()
    return typeof value === 'bigint' ? refuse() : this.columns.constant(type, Number(value))
  }

  private binary({ operator, left, right }: ExpressionOf<'binary'>, variables: Variables): Column {
    if (operator !== '&&' && operator !== '||') {
      return this.columns.binary(operator, this.value(left, variables), this.value(right, variables))
    }
    const [a, b] = [this.test(left, variables), this.test(right, variables)]
    return operator === '&&' ? this.columns.choice(a, b, a) : this.columns.choice(a, a, b)
  }

  private method({ receiver, name, args }: ExpressionOf<'method'>, variables: Variables): Column {
    const [first, second] = args
    if (!first) return this.fieldMember(receiver, `${name}()`)
    const known = args.length === 1 ? MATH_OF_ONE : args.length === 2 ? MATH_OF_TWO : []
    if (!isNamed(receiver, 'Math') || variables.has('Math') || !known.includes(name)) refuse()
    return this.columns.math(name, this.value(first, variables), second && this.value(second, variables))
  }

  /** `doc['price'].value` and its kin. */
  private fieldMember(receiver: Expression, member: string): Column {
    const field = this.mapping.field(this.keyOf(receiver, 'doc') ?? refuse()) ?? refuse()
    if ((field.kind !== 'long' && field.kind !== 'double') || field.definition.doc_values === false) refuse()
    if (member === 'value' || member === 'getValue()')
      return { type: field.kind, values: this.batch.lowest(field) }
    const sizes: Column = { type: 'int', values: this.batch.sizes(field) }
    if (member === 'size()' || member === 'length') return sizes
    return member === 'empty' || member === 'isEmpty()'
      ? this.columns.binary('==', sizes, this.constant('int', 0))
      : refuse()
  }

  private param(node: Expression): Value {
    const key = this.keyOf(node, 'params')
    return key === undefined || key.startsWith('_') || key === 'doc' ? null : this.params.get(key)
  }

  /** The `key` of `map.key`, `map['key']` or `map[params.name]`. */
  private keyOf(node: Expression, map: 'doc' | 'params'): string | undefined {
    if ((node.kind !== 'field' && node.kind !== 'index') || !isNamed(node.receiver, map)) return undefined
    if (node.kind === 'field') return node.name === 'empty' ? undefined : node.name
    const { index } = node
    const key = index.kind === 'literal' && index.type === 'String' ? index.value : this.param(index)
    return typeof key === 'string' ? key : undefined
  }
}

const isNamed = (node: Expression, name: string): boolean => node.kind === 'name' && node.name === name
