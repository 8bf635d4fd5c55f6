// Turns the tree of a regular expression into instructions for the matcher.
import type { CharacterSet } from './character-sets.js'
import { badPattern } from './pattern-reader.js'
import type { RegexNode, RegexTree } from './syntax.js'

const MAX_INSTRUCTIONS = 10_000

export type Instruction =
  | Extract<RegexNode, { kind: 'anchor' | 'backreference' }>
  /** Takes as many characters of a set as it may, and gives them back one by one if what follows fails. */
  | { kind: 'run'; set: CharacterSet; min: number; max: number }
  /** Goes on at `first`, and if that fails at `second`. */
  | { kind: 'fork'; first: number; second: number }
  | { kind: 'jump'; to: number }
  /** Notes the place in the text. Slots 2n and 2n + 1 hold group n. */
  | { kind: 'save'; slot: number }
  /** Leaves a loop whose turn, begun at the place in `slot`, matched nothing. */
  | { kind: 'leaveIfEmpty'; slot: number; to: number }
  | { kind: 'look'; program: Instruction[]; behind: boolean; negated: boolean; reach: number }
  | { kind: 'atomic'; program: Instruction[] }

export interface Program {
  readonly instructions: readonly Instruction[]
  readonly slotCount: number
}

export function assemble({ root, groupCount }: RegexTree): Program {
  const assembler = new Assembler(2 * (groupCount + 1))
  const instructions = assembler.assemble({ kind: 'group', index: 0, body: root })
  return { instructions, slotCount: assembler.slotCount }
}

class Assembler {
  slotCount: number
  private size = 0

  constructor(slotCount: number) {
    this.slotCount = slotCount
  }

  assemble(node: RegexNode): Instruction[] {
    const program: Instruction[] = []
    this.emit(node, program)
    return program
  }

  private emit(node: RegexNode, program: Instruction[]): void {
    if (++this.size > MAX_INSTRUCTIONS) {
      throw badPattern(
        `with its repeats spelled out, the pattern has more than the limit of [${MAX_INSTRUCTIONS}] parts`,
      )
    }
    switch (node.kind) {
      case 'sequence':
        for (const item of node.items) this.emit(item, program)
        break
      case 'choice':
        this.emitChoice(node.items, program)
        break
      case 'group':
        program.push({ kind: 'save', slot: 2 * node.index })
        this.emit(node.body, program)
        program.push({ kind: 'save', slot: 2 * node.index + 1 })
        break
      case 'repeat':
        this.emitRepeat(node, program)
        break
      case 'look':
        program.push({ ...node, program: this.assemble(node.body), reach: longestMatch(node.body) })
        break
      case 'atomic':
        program.push({ kind: 'atomic', program: this.assemble(node.body) })
        break
      case 'character':
        program.push({ kind: 'run', set: remembered(node.set), min: 1, max: 1 })
        break
      case 'anchor':
      case 'backreference':
        program.push(node)
        break
      default:
        node satisfies never
    }
  }

  private emitChoice(items: readonly RegexNode[], program: Instruction[]): void {
    const exit = { kind: 'jump' as const, to: 0 }
    for (const item of items.slice(0, -1)) {
      const fork = { kind: 'fork' as const, first: program.length + 1, second: 0 }
      program.push(fork)
      this.emit(item, program)
      fork.second = program.push(exit)
    }
    for (const last of items.slice(-1)) this.emit(last, program)
    exit.to = program.length
  }

  private emitRepeat(
    { body, min, max, lazy }: Extract<RegexNode, { kind: 'repeat' }>,
    program: Instruction[],
  ): void {
    if (body.kind === 'character' && !lazy) {
      program.push({ kind: 'run', set: remembered(body.set), min, max })
      return
    }
    for (let turn = 0; turn < min; turn++) this.emit(body, program)
    const isOpen = max === Number.POSITIVE_INFINITY
    const guard = { kind: 'leaveIfEmpty' as const, slot: isOpen ? this.slotCount++ : -1, to: 0 }
    const starts: number[] = []
    for (let turn = min; turn < (isOpen ? min + 1 : max); turn++) {
      const start = program.push({ kind: 'jump', to: 0 }) - 1
      starts.push(start)
      if (guard.slot >= 0) program.push({ kind: 'save', slot: guard.slot })
      this.emit(body, program)
      if (guard.slot >= 0) program.push(guard)
      if (isOpen) program.push({ kind: 'jump', to: start })
    }
    guard.to = program.length
    for (const start of starts) {
      const [first, second] = lazy ? [guard.to, start + 1] : [start + 1, guard.to]
      program[start] = { kind: 'fork', first, second }
    }
  }
}

/** Keeps the answers for the first 256 characters, of which most text is made. */
function remembered(set: CharacterSet): CharacterSet {
  const answers: (boolean | undefined)[] = []
  return (codePoint) => {
    if (codePoint > 0xff) return set(codePoint)
    answers[codePoint] ??= set(codePoint)
    return answers[codePoint]
  }
}

/** The most UTF-16 units that a node can match, which bounds how far a look-behind starts back. */
function longestMatch(node: RegexNode): number {
  switch (node.kind) {
    case 'character':
      return 2
    case 'anchor':
    case 'look':
      return 0
    case 'sequence':
      return node.items.reduce((sum, item) => sum + longestMatch(item), 0)
    case 'choice':
      return node.items.reduce((most, item) => Math.max(most, longestMatch(item)), 0)
    case 'group':
    case 'atomic':
      return longestMatch(node.body)
    case 'repeat':
      return longestMatch(node.body) * node.max || 0
    case 'backreference':
      return Number.POSITIVE_INFINITY
  }
}
