import { badArgument } from '../runtime/exception.js'
import { isPrimitive, type Library, type MethodTable } from '../runtime/library.js'
import type { Value } from '../runtime/value.js'
import type { Expression, Parameter, Program, Type } from '../syntax/tree.js'
import { type Code, holdsNumber, type Slot } from './code.js'

/** The classes, variables and functions that a script is given. They differ between a sort, an update and so on. */
export interface Environment {
  readonly library: Library
  /** The read-only variable of this name, such as `params`. */
  variable(name: string): Code | undefined
  /** The functions that need no class name, such as `field`. */
  readonly functions: MethodTable
  /**
   * Faster code for a method call on a value that is known while compiling, or for a call of one of
   * `functions` (then `receiver` is null). It must behave as the call would.
   */
  specialize(receiver: Value, name: string, args: readonly Code[], at: number): Code | undefined
}

/**
 * How freely a value may change type. `implicit` only widens, and `explicit` is a written cast. `argument` also
 * boxes and unboxes, which Painless does only for arguments and results.
 */
export type Conversion = 'implicit' | 'argument' | 'explicit'

export interface Target {
  readonly type: Type
  readonly conversion: Conversion
}

/** The state of one pass of the compiler over a program. */
export interface Unit {
  readonly environment: Environment
  readonly program: Program
  /** The script's own functions. */
  readonly functions: MethodTable
  /** The source offsets of the `def` variables that turned out to hold more than one type. */
  readonly mixed: Set<number>
  /** The source offsets of the `def` variables that turned out to hold something other than a number. */
  readonly nonNumeric: Set<number>
  /** Whether a `def` variable is presumed to keep the type of its first value. */
  readonly guessesTypes: boolean
  compile(node: Expression, scope: LexicalScope, target?: Target): Code
}

interface Variable extends Parameter {
  /** The type of the value in the slot. For a `def` it may be a primitive, which then needs no box. */
  readonly held: Type
  readonly slot: Slot
  /** Its value, if that is known and never changes. */
  readonly known?: Code
  /** It is a `def` that always holds a number. */
  readonly isNumber: boolean
  readonly isCaptured?: boolean
}

/** The variables of the script's body, of one function or of one lambda. */
export class Frame {
  readonly returns: Type
  readonly slots: Slot[] = []
  /** A lambda copies the variables that it uses when it is made. */
  readonly captures: { readonly from: Slot; readonly to: Slot }[] = []
  /** Functions do not see the environment's variables. */
  readonly seesEnvironment: boolean

  constructor(returns: Type, seesEnvironment: boolean) {
    this.returns = returns
    this.seesEnvironment = seesEnvironment
  }

  newSlot(): Slot {
    const slot = { value: null }
    this.slots.push(slot)
    return slot
  }
}

/** The variables that one block can see: its own, then those of the blocks around it. */
export class LexicalScope {
  readonly unit: Unit
  readonly library: Library
  readonly frame: Frame
  private readonly parent: LexicalScope | undefined
  private readonly variables = new Map<string, Variable>()

  constructor(unit: Unit, frame: Frame, parent?: LexicalScope) {
    this.unit = unit
    this.library = unit.environment.library
    this.frame = frame
    this.parent = parent
  }

  child(frame = this.frame): LexicalScope {
    return new LexicalScope(this.unit, frame, this)
  }

  compile(node: Expression): Code {
    return this.unit.compile(node, this)
  }

  compileAs(node: Expression, type: Type, conversion: Conversion = 'implicit'): Code {
    return this.unit.compile(node, this, { type, conversion })
  }

  /** Resolves a type as it is written, so `java.util.List[]` gives `List[]`. Throws for an unknown class. */
  type(written: Type, at: number): Type {
    const base = written.replaceAll('[]', '')
    const name = isPrimitive(base) || base === 'def' ? base : this.library.className(base)
    if (!name) throw badArgument(`cannot resolve type [${written}]`, at)
    if (written.length - base.length > 2 * MAX_DIMENSIONS) {
      throw badArgument(`an array has more than the limit of [${MAX_DIMENSIONS}] dimensions`, at)
    }
    return name + written.slice(base.length)
  }

  declare({ name, type: written, at }: Parameter, first?: Code): Variable {
    if (this.defines(name) || this.outside(name))
      throw badArgument(`variable [${name}] is already defined`, at)
    const type = this.type(written, at)
    const { program, mixed, nonNumeric, guessesTypes } = this.unit
    const isFinal = !program.reassigned.has(name)
    const held = first && (isFinal || (guessesTypes && !mixed.has(at))) ? first.held : type
    const known = isFinal && first?.constant ? first : undefined
    const isNumber =
      held === 'def' &&
      first !== undefined &&
      holdsNumber(first) &&
      (isFinal || (guessesTypes && !nonNumeric.has(at)))
    const variable = { name, type, at, held, known, isNumber, slot: this.frame.newSlot() }
    this.variables.set(name, variable)
    return variable
  }

  find(name: string): Variable | undefined {
    const variable = this.variables.get(name)
    if (variable || !this.parent) return variable
    const outer = this.parent.find(name)
    if (!outer || this.parent.frame === this.frame) return outer
    const copy = { ...outer, slot: this.frame.newSlot(), isCaptured: true }
    this.frame.captures.push({ from: outer.slot, to: copy.slot })
    this.variables.set(name, copy)
    return copy
  }

  /** A variable of the environment. */
  outside(name: string): Code | undefined {
    return this.frame.seesEnvironment ? this.unit.environment.variable(name) : undefined
  }

  defines(name: string): boolean {
    return this.variables.has(name) || (this.parent?.defines(name) ?? false)
  }
}

const MAX_DIMENSIONS = 255
