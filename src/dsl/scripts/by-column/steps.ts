// A script's statements, run on a whole batch at once. Each takes the documents that reach it and gives those
// that go on. A document drops out when it returns, or when something about it is unknown; its result then stays NaN.
import { type Span, UNKNOWN_SPAN } from '../../resolved/score-bound.js'
import { ARITHMETIC, choose, rowsKnown, rowsWhere } from './loops.js'
import { isKnown, union } from './spans.js'
import type { Active, Frame, SpanFrame, Vector } from './vector.js'

export interface Run extends Frame {
  /** What the documents that have returned gave; absent until some have. */
  result: Float64Array | undefined
}

export interface SpanRun extends SpanFrame {
  variables: Span[]
  /** What the documents that may have returned can give; absent until some may. */
  result: Span | undefined
}

export interface Step {
  /** `null` if no document goes on. */
  run(run: Run, active: Active): Active | null
  /** The same for spans. False if no document goes on. */
  span(run: SpanRun): boolean
}

export function sequence(steps: readonly Step[]): Step {
  return {
    run(run, reaching) {
      let active: Active | null = reaching
      for (const step of steps) if (active !== null) active = step.run(run, active)
      return active
    },
    span: (run) => steps.every((step) => step.span(run)),
  }
}

/** `values` for the active documents, and `old` for the others. */
function blend(
  { batch }: Frame,
  active: Active,
  values: Float64Array,
  old: Float64Array | undefined,
): Float64Array {
  if (!active) return values
  const out = batch.allocate()
  choose(active, values, old ?? batch.allocate().fill(Number.NaN), out)
  return out
}

function endWith(run: SpanRun, result: Span): false {
  run.result = run.result ? union(run.result, result) : result
  return false
}

export function returning(vector: Vector): Step {
  return {
    run(run, active) {
      run.result = blend(run, active, vector.compute(run, active), run.result)
      return null
    },
    span: (run) => endWith(run, vector.span(run)),
  }
}

export function assigning(slot: number, vector: Vector): Step {
  return {
    run(run, active) {
      const values = vector.compute(run, active)
      run.variables[slot] = blend(run, active, values, run.variables[slot])
      if (!values.includes(Number.NaN)) return active
      const known = run.batch.allocate()
      rowsKnown(values, active, known)
      return known
    },
    span(run) {
      const span = vector.span(run)
      run.variables[slot] = span
      return isKnown(span) || endWith(run, UNKNOWN_SPAN)
    },
  }
}

export function branching(test: Vector, yes: Step, no: Step): Step {
  return {
    run(run, active) {
      const tested = test.compute(run, active)
      const [after, other] = ([1, 0] as const).map((outcome) => {
        const reaching = run.batch.allocate()
        rowsWhere(tested, outcome, active, reaching)
        return (outcome === 1 ? yes : no).run(run, reaching)
      })
      if (!after || !other) return after ?? other ?? null
      const both = run.batch.allocate()
      ARITHMETIC['+']?.(after, other, both)
      return both
    },
    span(run) {
      const tested = test.span(run)
      if (!isKnown(tested)) return endWith(run, UNKNOWN_SPAN)
      if (tested.low === tested.high) return (tested.low === 1 ? yes : no).span(run)
      const before = run.variables.slice()
      const afterYes = yes.span(run) ? run.variables : undefined
      run.variables = before
      const goesOn = no.span(run)
      if (!afterYes) return goesOn
      const afterNo = run.variables
      run.variables = goesOn ? afterYes.map((span, slot) => union(span, afterNo[slot] ?? span)) : afterYes
      return true
    },
  }
}
