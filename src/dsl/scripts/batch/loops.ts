// Operations on whole columns. NaN means "unknown" and spreads to whatever depends on it; true is 1 and false 0.
// The operator is chosen by a `switch` that V8 inlines: a function passed in would box every number.

type Numbers = Float64Array

export function combine(operator: string, a: Numbers, b: Numbers, out: Numbers, length: number): void {
  // The commonest have loops of their own, in which NaN spreads by itself.
  if (operator === '+') for (let at = 0; at < length; at++) out[at] = (a[at] as number) + (b[at] as number)
  else if (operator === '*')
    for (let at = 0; at < length; at++) out[at] = (a[at] as number) * (b[at] as number)
  else for (let at = 0; at < length; at++) out[at] = operate(operator, a[at] as number, b[at] as number)
}

export const ARITHMETIC = ['+', '-', '*', '/', '%']
export const COMPARISONS = ['==', '!=', '<', '<=', '>', '>=']
export const MATH_OF_TWO = ['min', 'max', 'pow']

function operate(operator: string, a: number, b: number): number {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.NaN
  switch (operator) {
    case '==':
      return a === b ? 1 : 0
    case '-':
      return a - b
    case '/':
      return a / b
    case '%':
      return a % b
    case '!=':
      return a === b ? 0 : 1
    case '<':
      return a < b ? 1 : 0
    case '<=':
      return a <= b ? 1 : 0
    case '>':
      return a > b ? 1 : 0
    case '>=':
      return a >= b ? 1 : 0
    case 'min':
      return Math.min(a, b)
    case 'max':
      return Math.max(a, b)
    default:
      return a ** b
  }
}

export function apply(name: string, values: Numbers, out: Numbers, length: number): void {
  for (let at = 0; at < length; at++) out[at] = math(name, values[at] as number)
}

export const MATH_OF_ONE = ['log', 'log10', 'log1p', 'exp', 'sqrt', 'abs', 'floor', 'ceil']

function math(name: string, value: number): number {
  switch (name) {
    case 'log':
      return Math.log(value)
    case 'log10':
      return Math.log10(value)
    case 'log1p':
      return Math.log1p(value)
    case 'exp':
      return Math.exp(value)
    case 'sqrt':
      return Math.sqrt(value)
    case 'abs':
      return Math.abs(value)
    case 'floor':
      return Math.floor(value)
    default:
      return Math.ceil(value)
  }
}

/** Cuts toward zero. Beyond `most`, Java would wrap, clamp or fail, so the result is unknown. */
export function makeWhole(most: number, values: Numbers, out: Numbers, length: number): void {
  for (let at = 0; at < length; at++) {
    const value = values[at] as number
    out[at] = Math.abs(value) <= most ? Math.trunc(value) + 0 : Number.NaN
  }
}

export function choose(test: Numbers, yes: Numbers, no: Numbers, out: Numbers, length: number): void {
  for (let at = 0; at < length; at++) {
    const holds = test[at] as number
    out[at] = Number.isNaN(holds) ? holds : holds === 0 ? (no[at] as number) : (yes[at] as number)
  }
}
