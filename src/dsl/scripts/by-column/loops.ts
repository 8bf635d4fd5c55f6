// Java's operations on whole columns. NaN means "unknown" and spreads to whatever depends on it; true is 1
// and false is 0. Each operation has a loop of its own, because a function passed in would box every number.

type Numbers = Float64Array
export type Binary = (a: Numbers, b: Numbers, out: Numbers) => void
export type Unary = (a: Numbers, out: Numbers) => void

/** 1 or 0, unless an operand is unknown. Infinities of both signs count as unknown too, which spares a test. */
const known = (holds: boolean, a: number, b: number): number => (Number.isNaN(a + b) ? Number.NaN : +holds)

export const ARITHMETIC: Readonly<Record<string, Binary>> = {
  '+'(a, b, out) {
    for (let at = 0; at < out.length; at++) out[at] = (a[at] as number) + (b[at] as number)
  },
  '-'(a, b, out) {
    for (let at = 0; at < out.length; at++) out[at] = (a[at] as number) - (b[at] as number)
  },
  '*'(a, b, out) {
    for (let at = 0; at < out.length; at++) out[at] = (a[at] as number) * (b[at] as number)
  },
  '/'(a, b, out) {
    for (let at = 0; at < out.length; at++) out[at] = (a[at] as number) / (b[at] as number)
  },
  '%'(a, b, out) {
    for (let at = 0; at < out.length; at++) out[at] = (a[at] as number) % (b[at] as number)
  },
}

const less: Binary = (a, b, out) => {
  for (let at = 0; at < out.length; at++) {
    out[at] = known((a[at] as number) < (b[at] as number), a[at] as number, b[at] as number)
  }
}

const atMost: Binary = (a, b, out) => {
  for (let at = 0; at < out.length; at++) {
    out[at] = known((a[at] as number) <= (b[at] as number), a[at] as number, b[at] as number)
  }
}

export const equal: Binary = (a, b, out) => {
  for (let at = 0; at < out.length; at++) out[at] = known(a[at] === b[at], a[at] as number, b[at] as number)
}

export const negate: Unary = (a, out) => {
  for (let at = 0; at < out.length; at++) out[at] = 1 - (a[at] as number)
}

export const COMPARISONS: Readonly<Record<string, Binary>> = {
  '<': less,
  '<=': atMost,
  '>': (a, b, out) => less(b, a, out),
  '>=': (a, b, out) => atMost(b, a, out),
  '==': equal,
  '!='(a, b, out) {
    equal(a, b, out)
    negate(out, out)
  },
}

/** The methods of `Math` that take two doubles. */
export const MATH_OF_TWO: Readonly<Record<string, Binary>> = {
  min(a, b, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.min(a[at] as number, b[at] as number)
  },
  max(a, b, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.max(a[at] as number, b[at] as number)
  },
  pow(a, b, out) {
    // NaN to the power of 0 is 1, which would hide that the base is unknown.
    for (let at = 0; at < out.length; at++) {
      out[at] = Number.isNaN(a[at]) ? Number.NaN : (a[at] as number) ** (b[at] as number)
    }
  },
}

/** The methods of `Math` that take one double. */
export const MATH_OF_ONE: Readonly<Record<string, Unary>> = {
  abs(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.abs(a[at] as number)
  },
  ceil(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.ceil(a[at] as number)
  },
  floor(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.floor(a[at] as number)
  },
  round(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.round(a[at] as number)
  },
  sqrt(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.sqrt(a[at] as number)
  },
  exp(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.exp(a[at] as number)
  },
  log(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.log(a[at] as number)
  },
  log10(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.log10(a[at] as number)
  },
  log1p(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.log1p(a[at] as number)
  },
  sin(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.sin(a[at] as number)
  },
  cos(a, out) {
    for (let at = 0; at < out.length; at++) out[at] = Math.cos(a[at] as number)
  },
}

/** Cuts toward zero. Beyond `most`, Java would wrap, clamp or fail, so the result is unknown. */
export function makeWhole(most: number, a: Numbers, out: Numbers): void {
  for (let at = 0; at < out.length; at++) {
    const value = a[at] as number
    out[at] = Math.abs(value) <= most ? Math.trunc(value) + 0 : Number.NaN
  }
}

/**
 * For arithmetic whose operands may be integers or doubles: keeps a result only where both would give it.
 * An operand with a fraction must be a double. Otherwise integers would lose a fraction or the sign of a zero,
 * or wrap beyond `most`.
 */
export function keepIfEitherType(most: number, a: Numbers, b: Numbers, results: Numbers): void {
  for (let at = 0; at < results.length; at++) {
    const result = results[at] as number
    const isDouble = !Number.isInteger(a[at]) || !Number.isInteger(b[at])
    const agrees = Number.isInteger(result) && Math.abs(result) <= most && !Object.is(result, -0)
    if (!isDouble && !agrees) results[at] = Number.NaN
  }
}

/** Unknown where `test` is, and otherwise `no` where it is 0. */
export function choose(test: Numbers, yes: Numbers, no: Numbers, out: Numbers): void {
  for (let at = 0; at < out.length; at++) {
    const holds = test[at] as number
    out[at] = holds === 1 ? (yes[at] as number) : holds === 0 ? (no[at] as number) : Number.NaN
  }
}

/** 1 for the rows of `active`, or all rows without it, where `test` is `outcome`. Otherwise 0. */
export function rowsWhere(test: Numbers, outcome: 0 | 1, active: Numbers | undefined, out: Numbers): void {
  for (let at = 0; at < out.length; at++)
    out[at] = +(test[at] === outcome) * (active ? (active[at] as number) : 1)
}

/** The same where `values` is known. */
export function rowsKnown(values: Numbers, active: Numbers | undefined, out: Numbers): void {
  for (let at = 0; at < out.length; at++)
    out[at] = Number.isNaN(values[at]) ? 0 : active ? (active[at] as number) : 1
}

/** `a + constant`, `a - constant`, `a * constant` or `a / constant`. */
export const WITH_CONSTANT: Readonly<Record<string, (a: Numbers, constant: number, out: Numbers) => void>> = {
  '+'(a, constant, out) {
    for (let at = 0; at < out.length; at++) out[at] = (a[at] as number) + constant
  },
  '-'(a, constant, out) {
    for (let at = 0; at < out.length; at++) out[at] = (a[at] as number) - constant
  },
  '*'(a, constant, out) {
    for (let at = 0; at < out.length; at++) out[at] = (a[at] as number) * constant
  },
  '/'(a, constant, out) {
    for (let at = 0; at < out.length; at++) out[at] = (a[at] as number) / constant
  },
}

/** The same for integers, where no fraction can arise. Beyond `most`, Java would wrap, so the result is unknown. */
export function multiplyAdd(a: Numbers, factor: number, term: number, most: number, out: Numbers): void {
  for (let at = 0; at < out.length; at++) {
    const result = (a[at] as number) * factor + term
    out[at] = Math.abs(result) <= most ? result : Number.NaN
  }
}
