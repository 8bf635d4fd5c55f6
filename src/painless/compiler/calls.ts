import { callSite, nullReceiver, required } from '../runtime/dispatch.js'
import { badArgument, located } from '../runtime/exception.js'
import { isPrimitive, type Method, methodKey } from '../runtime/library.js'
import { BOX_NAMES, type Value } from '../runtime/value.js'
import type { Expression, ExpressionOf, Type } from '../syntax/tree.js'
import { asDef, boxed, type Code, placed, type Run, typed } from './code.js'
import { convert } from './conversions.js'
import type { LexicalScope } from './scope.js'

/** A member's name and its place in the source. */
interface Site {
  readonly name: string
  readonly at: number
}

/** The class that an expression such as `Math` or `java.time.Instant` names, unless a variable hides it. */
export function namedClass(node: Expression, scope: LexicalScope): Type | undefined {
  const parts: string[] = []
  let first = node
  for (; first.kind === 'field' && parts.length < 5; first = first.receiver) parts.unshift(first.name)
  if (first.kind !== 'name' || scope.defines(first.name) || scope.outside(first.name)) return undefined
  return scope.library.className([first.name, ...parts].join('.'))
}

/** The class whose methods a value has. */
export const classFor = (type: Type): Type =>
  isPrimitive(type) ? BOX_NAMES[type as keyof typeof BOX_NAMES] : type

export function compileMethod(node: ExpressionOf<'method'>, scope: LexicalScope): Code {
  const { name, args, at } = node
  const owner = namedClass(node.receiver, scope)
  if (owner) {
    const method = scope.library.static(owner, name, args.length)
    if (method) return invoke(method, [], compileArguments(method, args, scope), at)
    throw badArgument(
      `static method [${scope.library.qualified(owner)}, ${name}/${args.length}] not found`,
      at,
    )
  }
  return accessMember(node, scope, (receiver) => {
    const method = receiver.type !== 'def' && scope.library.method(classFor(receiver.type), name, args.length)
    const codes = method
      ? compileArguments(method, args, scope)
      : args.map((arg) => scope.compileAs(arg, 'def'))
    return callMethod(scope, receiver, node, codes)
  })
}

/** Compiles the receiver for `access`, which with `?.` is skipped on null. */
export function accessMember(
  node: ExpressionOf<'method' | 'field'>,
  scope: LexicalScope,
  access: (receiver: Code) => Code,
): Code {
  const receiver = scope.compile(node.receiver)
  if (receiver.type === 'void') throw badArgument(`cannot access [${node.name}] on a [void] result`, node.at)
  if (!node.nullSafe) return access(receiver)

  const slot = scope.frame.newSlot()
  const member = access({ type: receiver.type, held: receiver.held, run: () => slot.value })
  if (isPrimitive(member.type)) throw badArgument('Result of null safe operator must be nullable', node.at)
  const value = boxed(member)
  return typed(member.type, () => {
    slot.value = receiver.run()
    return slot.value === null ? null : value()
  })
}

export function callMethod(
  scope: LexicalScope,
  receiver: Code,
  { name, at }: Site,
  args: readonly Code[],
): Code {
  const { library, unit } = scope
  const method =
    receiver.held === 'def' ? undefined : library.method(classFor(receiver.held), name, args.length)
  if (receiver.type !== 'def' && !method) {
    throw badArgument(
      `member method [${library.qualified(receiver.type)}, ${name}/${args.length}] not found`,
      at,
    )
  }
  const self = boxed(receiver)
  if (!method) {
    const call = callSite(library, name)
    const values = args.map(boxed)
    return typed(
      'def',
      placed(at, () =>
        call(
          self(),
          values.map((value) => value()),
        ),
      ),
    )
  }

  const known = receiver.constant ? self() : null
  const special = known === null ? undefined : unit.environment.specialize(known, name, args, at)
  const target = (): Value => {
    const value = self()
    if (value === null) throw nullReceiver(name)
    return value
  }
  const converted = args.map((arg, index) =>
    convert(library, arg, { type: method.parameters[index]?.type ?? 'def', conversion: 'argument' }, at),
  )
  const code = special ?? invoke(method, [target], converted, at)
  if (receiver.type !== 'def' && method.returns !== 'def') return code
  return code.type === 'void' ? typed('def', code.run) : asDef(code)
}

/** A function of the script or of the environment. */
export function compileCall({ name, args, at }: ExpressionOf<'call'>, scope: LexicalScope): Code {
  const { functions, environment } = scope.unit
  const key = methodKey(name, args.length)
  const own = functions.get(key)
  const method = own ?? environment.functions.get(key)
  if (!method) throw badArgument(`Unknown call [${name}] with [${args.length}] arguments.`, at)
  const codes = compileArguments(method, args, scope)
  return (own ? undefined : environment.specialize(null, name, codes, at)) ?? invoke(method, [], codes, at)
}

export function compileNew({ type: written, args, at }: ExpressionOf<'new'>, scope: LexicalScope): Code {
  const type = scope.type(written, at)
  const method = scope.library.static(type, 'new', args.length)
  if (method) return invoke(method, [], compileArguments(method, args, scope), at)
  throw badArgument(`constructor [${scope.library.qualified(type)}, <init>/${args.length}] not found`, at)
}

function compileArguments(method: Method, args: readonly Expression[], scope: LexicalScope): Code[] {
  return args.map((arg, index) => scope.compileAs(arg, method.parameters[index]?.type ?? 'def', 'argument'))
}

export function invoke(method: Method, receiver: Run[], args: readonly Code[], at: number): Code {
  const runs = args.map((arg, index): Run => {
    const { type = 'def', nullable = true } = method.parameters[index] ?? {}
    if (isPrimitive(type)) return arg.run
    return nullable ? boxed(arg) : () => required(arg.run(), type)
  })
  return typed(method.returns, applying(method.invoke, [...receiver, ...runs], at))
}

/** Calls with few arguments each have their own closure, so that they allocate no array of arguments. */
function applying(call: Method['invoke'], runs: readonly Run[], at: number): Run {
  const [a, b] = runs
  if (!a || runs.length > 2) return placed(at, () => call(...runs.map((run) => run())))
  if (b) return placed(at, () => call(a(), b()))
  return () => {
    try {
      return call(a())
    } catch (error) {
      throw located(error, at)
    }
  }
}
