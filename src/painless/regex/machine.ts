// A backtracking matcher that pays for each step from a budget.
import { limitReached } from '../runtime/exception.js'
import type { Instruction, Program } from './program.js'

const MAX_OPEN_CHOICES = 500_000
const STEPS_PER_INSTRUCTION = 4

/** Places in the text by slot; -1 for a group that took no part. Slots 2n and 2n + 1 hold group n. */
export type Slots = readonly number[]

/** A way to go on if the current one fails. */
interface Choice {
  /** The instruction to go on with. */
  readonly next: number
  at: number
  /** The choice stays open, a character further back each time, until `at` is this. */
  readonly earliest: number
  readonly slots: Slots
}

interface Outcome {
  readonly at: number
  readonly slots: Slots
}

/** Whether a match may end at a place. */
type Accepts = (end: number) => boolean

/** Matches one pattern in one text. */
export class Machine {
  private readonly program: Program
  private readonly text: string
  private readonly spend: (steps: number) => void
  private readonly emptySlots: Slots

  /** `spend` throws when the budget is used up. */
  constructor(program: Program, text: string, spend: (steps: number) => void) {
    this.program = program
    this.text = text
    this.spend = spend
    this.emptySlots = new Array<number>(program.slotCount).fill(-1)
  }

  /** The match that starts at `start`, and ends at `end` if that is given. */
  matchAt(start: number, end?: number): Slots | undefined {
    const accepts = end === undefined ? undefined : (at: number) => at === end
    return this.run(this.program.instructions, start, this.emptySlots, accepts)?.slots
  }

  /** The first match that starts at `from` or later. */
  find(from: number): Slots | undefined {
    const first = this.program.instructions[1]
    const firstSet = first?.kind === 'run' && first.min > 0 ? first.set : undefined
    for (let start = from; start <= this.text.length; start++) {
      this.spend(1)
      if (this.splitsPair(start) || (firstSet && !firstSet(this.text.codePointAt(start) ?? 0))) continue
      const slots = this.matchAt(start)
      if (slots) return slots
    }
    return undefined
  }

  /** Where the longest match from `start` ends, whichever way Java would prefer; `start` if there is none. */
  longestEnd(start: number): number {
    let longest = start
    this.run(this.program.instructions, start, this.emptySlots, (end) => {
      longest = Math.max(longest, end)
      return end === this.text.length
    })
    return longest
  }

  private run(
    program: readonly Instruction[],
    start: number,
    startSlots: Slots,
    accepts?: Accepts,
  ): Outcome | undefined {
    const choices: Choice[] = []
    let next = 0
    let at = start
    let slots = startSlots
    for (;;) {
      this.spend(STEPS_PER_INSTRUCTION + (slots.length >> 3))
      const instruction = program[next++]
      switch (instruction?.kind) {
        case undefined:
          if (!accepts || accepts(at)) return { at, slots }
          at = -1
          break
        case 'run': {
          const earliest = this.take(instruction, at, instruction.min, instruction.min)
          at = earliest < 0 ? -1 : this.take(instruction, earliest, 0, instruction.max - instruction.min)
          if (at > earliest) choices.push({ next, at: this.before(at), earliest, slots })
          break
        }
        case 'fork':
          choices.push({ next: instruction.second, at, earliest: at, slots })
          next = instruction.first
          break
        case 'jump':
          next = instruction.to
          break
        case 'save':
          slots = slots.with(instruction.slot, at)
          break
        case 'leaveIfEmpty':
          if (slots[instruction.slot] === at) next = instruction.to
          break
        case 'anchor':
          instruction.sticky.lastIndex = at
          if (!instruction.sticky.test(this.text)) at = -1
          break
        case 'backreference':
          at = this.repeatGroup(instruction, at, slots)
          break
        case 'atomic':
        case 'look': {
          const outcome =
            instruction.kind === 'look'
              ? this.look(instruction, at, slots)
              : this.run(instruction.program, at, slots)
          at = outcome?.at ?? -1
          slots = outcome?.slots ?? slots
          break
        }
        default:
          instruction satisfies never
      }
      if (choices.length * slots.length > MAX_OPEN_CHOICES)
        throw limitReached('A regular expression has too many choices left to try.')
      if (at >= 0) continue
      const choice = choices.at(-1)
      if (!choice) return undefined
      ;({ next, at, slots } = choice)
      if (at > choice.earliest) choice.at = this.before(at)
      else choices.pop()
    }
  }

  /** The place after as many as `max` characters of a set, or -1 if there are fewer than `min`. */
  private take(
    { set }: Extract<Instruction, { kind: 'run' }>,
    start: number,
    min: number,
    max: number,
  ): number {
    let at = start
    let count = 0
    for (; count < max && at < this.text.length; count++) {
      const codePoint = this.text.codePointAt(at) ?? 0
      if (!set(codePoint)) break
      at += codePoint > 0xffff ? 2 : 1
    }
    if (count > 1) this.spend(count)
    return count < min ? -1 : at
  }

  private look(
    instruction: Extract<Instruction, { kind: 'look' }>,
    at: number,
    slots: Slots,
  ): Outcome | undefined {
    const { program, behind, negated, reach } = instruction
    let seen = behind ? undefined : this.run(program, at, slots)
    for (let start = at; behind && !seen && start >= Math.max(0, at - reach); start--)
      if (!this.splitsPair(start)) seen = this.run(program, start, slots, (end) => end === at)
    return (seen === undefined) === negated ? { at, slots: seen?.slots ?? slots } : undefined
  }

  private repeatGroup(
    { index, ignoresCase }: Extract<Instruction, { kind: 'backreference' }>,
    at: number,
    slots: Slots,
  ): number {
    const wanted = groupText(this.text, slots, index)
    if (wanted === null) return -1
    this.spend(wanted.length)
    const found = this.text.slice(at, at + wanted.length)
    const isSame = ignoresCase ? found.toLowerCase() === wanted.toLowerCase() : found === wanted
    return isSame ? at + wanted.length : -1
  }

  private before(at: number): number {
    return this.splitsPair(at - 1) ? at - 2 : at - 1
  }

  private splitsPair(at: number): boolean {
    return at > 0 && (this.text.codePointAt(at - 1) ?? 0) > 0xffff
  }
}

export function groupText(text: string, slots: Slots, index: number): string | null {
  const end = slots[2 * index + 1] ?? -1
  return end < 0 ? null : text.slice(slots[2 * index], end)
}
