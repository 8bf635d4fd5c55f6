import type { Type } from '../syntax/tree.js'
import { isNumeric } from './numbers.js'
import type { Raw } from './value.js'

/**
 * Implementations by Java signature: `'int indexOf(String,int)'`, or `'double PI'` for a static field.
 * An instance method gets its receiver first. Primitives come and go unboxed. An argument is null only
 * if its type is `def` or ends in `?`. A constructor is the static method `new`.
 */
export type Members = Readonly<Record<string, (...args: never[]) => unknown>>

export interface ClassSpec {
  readonly extends?: readonly string[]
  readonly methods?: Members
  readonly statics?: Members
}

/** Classes by their simple names. */
export type Classes = Readonly<Record<string, ClassSpec>>

export interface Method {
  readonly returns: Type
  readonly parameters: readonly { readonly type: Type; readonly nullable: boolean }[]
  readonly invoke: (...args: Raw[]) => Raw
}

/** Painless overloads by the number of arguments alone. A field has none. */
export type MethodTable = ReadonlyMap<string, Method>

export const methodKey = (name: string, arity?: number): string => `${name}/${arity ?? 'field'}`

export const isPrimitive = (type: Type): boolean => type === 'boolean' || isNumeric(type)

export const elementType = (type: Type): Type | undefined =>
  type.endsWith('[]') ? type.slice(0, -2) : undefined

interface Loaded {
  readonly ancestors: ReadonlySet<string>
  readonly methods: MethodTable
  readonly statics: MethodTable
}

/** A Java package's name, and what builds its classes. */
export type Package = readonly [name: string, classes: () => Classes]

type Listed = ClassSpec & { readonly qualified: string }

/** The list of all that a script can reach. Packages and signatures are read when a script first needs them. */
export class Library {
  private readonly unread: Package[]
  private readonly specs = new Map<string, Listed>()
  private readonly loaded = new Map<string, Loaded>()

  constructor(packages: readonly Package[]) {
    this.unread = packages.toReversed()
  }

  /** The simple name of a class that is written with or without its package. */
  className(written: string): string | undefined {
    if (this.find(written)) return written
    const simple = written.replace(/^(?:[a-z]+\.)+/, '')
    return this.find(simple)?.qualified === written ? simple : undefined
  }

  qualified(type: Type): string {
    return this.find(type)?.qualified ?? type
  }

  isSubtype(type: Type, of: Type): boolean {
    if (type === of) return true
    if (isPrimitive(type) || isPrimitive(of)) return false
    if (of === 'Object' || of === 'def') return true
    const [inner, outer] = [elementType(type), elementType(of)]
    return inner && outer ? this.isSubtype(inner, outer) : this.load(type).ancestors.has(of)
  }

  method(type: Type, name: string, arity: number): Method | undefined {
    return this.load(type).methods.get(methodKey(name, arity))
  }

  static(type: Type, name: string, arity?: number): Method | undefined {
    return this.load(type).statics.get(methodKey(name, arity))
  }

  private find(name: string): Listed | undefined {
    while (!this.specs.has(name) && /^[A-Z]/.test(name)) {
      const [prefix, classes] = this.unread.pop() ?? []
      if (!classes) break
      for (const [simple, spec] of Object.entries(classes()))
        this.specs.set(simple, { ...spec, qualified: `${prefix}.${simple}` })
    }
    return this.specs.get(name)
  }

  private load(type: Type): Loaded {
    const name = this.find(type) ? type : 'Object'
    const known = this.loaded.get(name)
    if (known) return known
    const spec = this.find(name)
    const parents = name === 'Object' ? [] : (spec?.extends ?? ['Object']).map((parent) => this.load(parent))
    const loaded = {
      ancestors: new Set([name, ...parents.flatMap((parent) => [...parent.ancestors])]),
      methods: new Map([...parents.flatMap((parent) => [...parent.methods]), ...methodTable(spec?.methods)]),
      statics: methodTable(spec?.statics),
    }
    this.loaded.set(name, loaded)
    return loaded
  }
}

export function methodTable(members: Members = {}): MethodTable {
  const table = new Map<string, Method>()
  for (const [signature, implementation] of Object.entries(members)) {
    const [returns = '', name = '', ...types] = signature.split(/[ (,)]+/).filter(Boolean)
    const parameters = types.map((type) => ({
      type: type.replace('?', ''),
      nullable: type === 'def' || type.endsWith('?'),
    }))
    const call = implementation as Method['invoke']
    const invoke = returns === 'void' ? discarding(call) : call
    table.set(methodKey(name, signature.endsWith(')') ? types.length : undefined), {
      returns,
      parameters,
      invoke,
    })
  }
  return table
}

function discarding(call: Method['invoke']): Method['invoke'] {
  return (...args) => {
    call(...args)
    return null
  }
}
