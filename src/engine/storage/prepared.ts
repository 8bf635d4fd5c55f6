import type { Compilable, CompiledQuery } from 'kysely'

/** SQL text with a value for each of its `?`. */
export type BoundSql = Pick<CompiledQuery, 'sql' | 'parameters'>

/** Stands for an argument while a statement is being built. */
class Placeholder {
  readonly position: number

  constructor(position: number) {
    this.position = position
  }
}

/** A statement that is compiled when it first runs, and then only bound to new arguments. */
export class Prepared<Args extends unknown[], Row> {
  private readonly build: (...args: Args) => Compilable<Row>
  private compiled: CompiledQuery<Row> | undefined

  constructor(build: (...args: Args) => Compilable<Row>) {
    this.build = build
  }

  bind(args: Args): BoundSql {
    if (!this.compiled) {
      const placeholders = Array.from({ length: this.build.length }, (_, at) => new Placeholder(at))
      this.compiled = this.build(...(placeholders as Args)).compile()
    }
    const { sql, parameters } = this.compiled
    return {
      sql,
      parameters: parameters.map((each) => (each instanceof Placeholder ? args[each.position] : each)),
    }
  }
}

/**
 * Declares a statement with typed arguments and rows. `build` runs once, on placeholders, so it may only
 * hand its arguments to the builder: it must not compute with them, or give them defaults.
 *
 * ```text
 * const SOURCE = prepared((doc: number) => tables.selectFrom('sources').select('data').where('doc', '=', doc))
 * connection.first(SOURCE, 7)?.data
 * ```
 */
export function prepared<Args extends unknown[], Row>(
  build: (...args: Args) => Compilable<Row>,
): Prepared<Args, Row> {
  return new Prepared(build)
}
