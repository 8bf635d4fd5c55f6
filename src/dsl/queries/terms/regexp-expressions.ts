// Regular expressions, built so that equal ones are one object. Reading a character
// turns an expression into the one for the rest of the text (its derivative), so the expressions that can
// be reached are the states of a deterministic automaton. Complement and intersection need nothing more.

/** `id` numbers the distinct expressions, and `nullable` says whether one matches the empty text. */
export type Expression = Shape & { readonly id: number; readonly nullable: boolean }

type Shape =
  | { readonly kind: 'nothing' | 'empty' }
  | { readonly kind: 'range'; readonly from: number; readonly to: number }
  | { readonly kind: 'sequence'; readonly first: Expression; readonly rest: Expression }
  | { readonly kind: 'or' | 'and'; readonly parts: readonly Expression[] }
  | { readonly kind: 'not'; readonly inner: Expression }
  | { readonly kind: 'repeat'; readonly inner: Expression; readonly min: number; readonly max: number }

export const MAX_CODE_POINT = 0x10ffff

/** Builds the expressions of one pattern. It calls `spend` with the size of each piece of work. */
export class Expressions {
  /** The code points at which some range starts or ends. Between two of them, all characters behave alike. */
  readonly boundaries = new Set([0])
  readonly nothing: Expression
  readonly empty: Expression
  readonly anyCharacter: Expression
  readonly anyText: Expression
  readonly #known = new Map<string, Expression>()
  readonly #derivatives = new Map<number, Expression>()
  readonly #spend: (work: number) => void

  constructor(spend: (work: number) => void) {
    this.#spend = spend
    this.nothing = this.#intern('#', { kind: 'nothing' }, false)
    this.empty = this.#intern('()', { kind: 'empty' }, true)
    this.anyCharacter = this.range(0, MAX_CODE_POINT)
    this.anyText = this.repeat(this.anyCharacter, 0, Number.POSITIVE_INFINITY)
  }

  range(from: number, to = from): Expression {
    this.boundaries.add(from).add(to + 1)
    return this.#intern(`[${from}-${to}`, { kind: 'range', from, to }, false)
  }

  sequence(parts: readonly Expression[]): Expression {
    return parts.reduceRight((rest, first) => this.#pair(first, rest), this.empty)
  }

  or(parts: readonly Expression[]): Expression {
    return this.#join('or', parts, this.nothing, this.anyText)
  }

  and(parts: readonly Expression[]): Expression {
    return this.#join('and', parts, this.anyText, this.nothing)
  }

  not(inner: Expression): Expression {
    if (inner.kind === 'not') return inner.inner
    if (inner === this.nothing) return this.anyText
    if (inner === this.anyText) return this.nothing
    return this.#intern(`~${inner.id}`, { kind: 'not', inner }, !inner.nullable)
  }

  repeat(inner: Expression, min: number, max: number): Expression {
    if (max === 0 || inner === this.empty) return this.empty
    if (inner === this.nothing) return min === 0 ? this.empty : inner
    if (min === 1 && max === 1) return inner
    const least = inner.nullable ? 0 : min
    return this.#intern(
      `{${inner.id},${least},${max}`,
      { kind: 'repeat', inner, min: least, max },
      least === 0,
    )
  }

  /** What must follow `character` for a text to match. */
  after(expression: Expression, character: number): Expression {
    this.#spend(1)
    if (expression.kind === 'range')
      return character >= expression.from && character <= expression.to ? this.empty : this.nothing
    const key = expression.id * (MAX_CODE_POINT + 1) + character
    const derivative = this.#derivatives.get(key) ?? this.#derive(expression, character)
    this.#derivatives.set(key, derivative)
    return derivative
  }

  #derive(expression: Exclude<Expression, { kind: 'range' }>, character: number): Expression {
    const after = (part: Expression): Expression => this.after(part, character)
    switch (expression.kind) {
      case 'nothing':
      case 'empty':
        return this.nothing
      case 'sequence': {
        const within = this.#pair(after(expression.first), expression.rest)
        return expression.first.nullable ? this.or([within, after(expression.rest)]) : within
      }
      case 'or':
        return this.or(expression.parts.map(after))
      case 'and':
        return this.and(expression.parts.map(after))
      case 'not':
        return this.not(after(expression.inner))
      case 'repeat': {
        const { inner, min, max } = expression
        return this.#pair(after(inner), this.repeat(inner, Math.max(0, min - 1), max - 1))
      }
    }
  }

  #pair(first: Expression, rest: Expression): Expression {
    if (first === this.nothing || rest === this.empty) return first
    if (rest === this.nothing || first === this.empty) return rest
    const nullable = first.nullable && rest.nullable
    return this.#intern(`${first.id} ${rest.id}`, { kind: 'sequence', first, rest }, nullable)
  }

  /** Flattened, in one order and without repeats, which is what keeps the number of states finite. */
  #join(
    kind: 'or' | 'and',
    given: readonly Expression[],
    neutral: Expression,
    absorbing: Expression,
  ): Expression {
    const flat = given.flatMap((part) => (part.kind === kind ? part.parts : [part]))
    this.#spend(flat.length)
    const distinct = new Set(flat)
    if (distinct.has(absorbing)) return absorbing
    distinct.delete(neutral)
    const parts = [...distinct].sort((a, b) => a.id - b.id)
    if (parts.length < 2) return parts[0] ?? neutral
    const nullable =
      kind === 'or' ? parts.some((part) => part.nullable) : parts.every((part) => part.nullable)
    return this.#intern(`${kind} ${parts.map(({ id }) => id)}`, { kind, parts }, nullable)
  }

  #intern(key: string, shape: Shape, nullable: boolean): Expression {
    const expression = this.#known.get(key) ?? { ...shape, id: this.#known.size, nullable }
    this.#known.set(key, expression)
    return expression
  }
}
