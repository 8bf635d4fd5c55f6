// A backtracking matcher that pays for each step from the script's budget.
import { spend } from '../runtime/budget.js'
import { limitReached } from '../runtime/exception.js'
import { badPattern, type RegexNode, type RegexTree } from './syntax.js'

const MAX_INSTRUCTIONS = 10_000
const MAX_OPEN_CHOICES = 500_000
const STEPS_PER_INSTRUCTION = 4

type Instruction =
  | Extract<RegexNode, { kind: 'test' | 'backreference' }>
  /** Goes on at `first`, and if that fails at `second`. */
  | { kind: 'fork'; first: number; second: number }
  | { kind: 'jump'; to: number }
  /** Notes the place in the text. Slots 2n and 2n + 1 hold group n. */
  | { kind: 'save'; slot: number }
  /** Leaves a loop whose turn, begun at the place in `slot`, matched nothing. */
  | { kind: 'leaveIfEmpty'; slot: number; to: number }
  | { kind: 'look'; program: Instruction[]; behind: boolean; negated: boolean }
  | { kind: 'atomic'; program: Instruction[] }

/** Places in the text by slot; -1 for a group that took no part. */
export type Slots = readonly number[]

export class Machine {
  private readonly program: Instruction[]
  private slotCount: number
  private size = 0

  constructor({ root, groupCount }: RegexTree) {
    this.slotCount = 2 * (groupCount + 1)
    this.program = this.assemble({ kind: 'group', index: 0, body: root })
  }

  /** The match that starts at `start`, and ends at `end` if that is given. */
  matchAt(text: string, start: number, end?: number): Slots | undefined {
    return run(this.program, text, start, new Array<number>(this.slotCount).fill(-1), end)?.slots
  }

  private assemble(node: RegexNode): Instruction[] {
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
      case 'atomic':
        program.push({ ...node, program: this.assemble(node.body) })
        break
      default:
        program.push(node)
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

interface State {
  /** The next instruction. */
  readonly next: number
  readonly at: number
  readonly slots: Slots
}

function run(
  program: readonly Instruction[],
  text: string,
  start: number,
  slots: Slots,
  end?: number,
): State | undefined {
  const choices: State[] = []
  let state: State | undefined = { next: 0, at: start, slots }
  while (state) {
    spend(STEPS_PER_INSTRUCTION + (slots.length >> 3))
    const instruction: Instruction | undefined = program[state.next]
    if (!instruction && state.at === (end ?? state.at)) return state
    if (
      instruction?.kind === 'fork' &&
      choices.push({ ...state, next: instruction.second }) * slots.length > MAX_OPEN_CHOICES
    ) {
      throw limitReached('A regular expression has too many choices left to try.')
    }
    state = (instruction && advance(instruction, text, state)) ?? choices.pop()
  }
  return undefined
}

/** The state after an instruction, or nothing if it fails. */
function advance(instruction: Instruction, text: string, state: State): State | undefined {
  const { at, slots } = state
  const next = state.next + 1
  switch (instruction.kind) {
    case 'test':
      instruction.sticky.lastIndex = at
      return instruction.sticky.test(text) ? { next, at: instruction.sticky.lastIndex, slots } : undefined
    case 'fork':
      return { next: instruction.first, at, slots }
    case 'jump':
      return { next: instruction.to, at, slots }
    case 'save':
      return { next, at, slots: slots.with(instruction.slot, at) }
    case 'leaveIfEmpty':
      return { next: slots[instruction.slot] === at ? instruction.to : next, at, slots }
    case 'atomic': {
      const after = run(instruction.program, text, at, slots)
      return after && { ...after, next }
    }
    case 'look': {
      const seen = instruction.behind
        ? runBehind(instruction.program, text, state)
        : run(instruction.program, text, at, slots)
      return (seen === undefined) === instruction.negated
        ? { next, at, slots: seen?.slots ?? slots }
        : undefined
    }
    case 'backreference': {
      const wanted = groupText(text, slots, instruction.index)
      if (wanted === null) return undefined
      spend(wanted.length)
      const found = text.slice(at, at + wanted.length)
      const isSame = instruction.ignoresCase ? found.toLowerCase() === wanted.toLowerCase() : found === wanted
      return isSame ? { next, at: at + wanted.length, slots } : undefined
    }
  }
}

function runBehind(program: readonly Instruction[], text: string, { at, slots }: State): State | undefined {
  for (let start = at; start >= 0; start--) {
    const found = run(program, text, start, slots, at)
    if (found) return found
  }
  return undefined
}

export function groupText(text: string, slots: Slots, index: number): string | null {
  const end = slots[2 * index + 1] ?? -1
  return end < 0 ? null : text.slice(slots[2 * index], end)
}
