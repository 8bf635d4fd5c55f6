// The budget: how much work and memory a script may use on one document. Runs take turns, so they share the counters.
import { checkDeadline } from '../../common/deadline.js'
import { limitReached } from './exception.js'

export const SCRIPT_LIMITS = {
  /** Elasticsearch's `script.max_size_in_bytes`. */
  sourceBytes: 65_535,
  /** Levels of the syntax tree. */
  nesting: 500,
  callDepth: 200,
  /** Turns of all loops together, as in Elasticsearch. */
  loopTurns: 1_000_000,
  /** Work of any kind. A step is a few tokens of a loop or function, or an element that a method visits. */
  steps: 20_000_000,
  /** Strings and collections made, whether or not they are kept. */
  allocatedBytes: 64 * 1024 * 1024,
  /** A string sort's key, which the search keeps. */
  keyLength: 32_768,
  /** One script field's values, over all the hits of a page. */
  fieldBytes: 512 * 1024 * 1024,
} as const

const ELEMENT_BYTES = 32
const CHARACTERS_PER_STEP = 16
const TOKENS_PER_STEP = 4

const used = { turns: 0, steps: 0, bytes: 0, depth: 0 }

const STEPS_PER_DEADLINE_CHECK = 10_000
/** Counts across runs, so that many short runs check the deadline as often as one long run does. */
let stepsSinceCheck = 0

export function resetBudget(): void {
  used.turns = used.steps = used.bytes = used.depth = 0
}

/** Runs another script from within this run, such as a runtime field's. It has a budget of its own. */
export function withOwnBudget<T>(work: () => T): T {
  const { turns, steps, bytes, depth } = used
  resetBudget()
  try {
    return work()
  } finally {
    used.turns = turns
    used.steps = steps
    used.bytes = bytes
    used.depth = depth
  }
}

export function spend(steps: number): void {
  used.steps += steps
  stepsSinceCheck += steps
  if (stepsSinceCheck > STEPS_PER_DEADLINE_CHECK) {
    stepsSinceCheck = 0
    checkDeadline()
  }
  if (used.steps > SCRIPT_LIMITS.steps) {
    throw limitReached(
      `The script took more than the limit of [${SCRIPT_LIMITS.steps}] steps on one document.`,
    )
  }
}

export function spendTurn(tokens: number): void {
  if (++used.turns > SCRIPT_LIMITS.loopTurns) {
    throw limitReached('The maximum number of statements that can be executed in a loop has been reached.')
  }
  spend(Math.ceil(tokens / TOKENS_PER_STEP))
}

/** Charges the steps of reading a text, and returns it. */
export function scanned(text: string): string {
  spend(Math.ceil(text.length / CHARACTERS_PER_STEP))
  return text
}

export function enterCall(tokens: number): void {
  if (++used.depth > SCRIPT_LIMITS.callDepth) {
    throw limitReached(`The script's calls are nested deeper than the limit of [${SCRIPT_LIMITS.callDepth}].`)
  }
  spend(Math.ceil(tokens / TOKENS_PER_STEP))
}

export function leaveCall(): void {
  used.depth--
}

export function allocateElements(count: number): void {
  allocate(count * ELEMENT_BYTES)
}

export function allocateCharacters(count: number): void {
  allocate(count * 2)
}

/** Charges the memory of a new text, and returns it. */
export function allocated(text: string): string {
  allocateCharacters(text.length)
  return text
}

export const allocatedBytes = (): number => used.bytes

function allocate(bytes: number): void {
  used.bytes += bytes
  if (used.bytes > SCRIPT_LIMITS.allocatedBytes) {
    throw limitReached(
      `The script allocated more than the limit of [${SCRIPT_LIMITS.allocatedBytes}] bytes on one document.`,
    )
  }
}

/** Charges for a call into `Intl`, or for compiling a date pattern, which take as long as thousands of steps. */
export function spendOnIntl(calls = 1): void {
  spend(calls * 1000)
}

/** Runs the host's own work, such as reading a `_source`, at no cost to the script. */
export function unmetered<T>(work: () => T): T {
  const { steps, bytes } = used
  used.steps = used.bytes = Number.NEGATIVE_INFINITY
  try {
    return work()
  } finally {
    Object.assign(used, { steps, bytes })
  }
}
