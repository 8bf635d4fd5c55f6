import {
  type Compilable,
  type CompiledQuery,
  DummyDriver,
  Kysely,
  type RawBuilder,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  sql,
} from 'kysely'

/** A piece of SQL with its bound parameters. */
export type Sql = RawBuilder<unknown>

export type Statement = Sql | Compilable | CompiledQuery

/** What SQLite hands over. Its integers are always `bigint`, so that none is rounded. */
export type SqlValue = bigint | number | string | Buffer | null

/** Kysely for a schema. It only builds SQL: its drivers are asynchronous, so `Connection` runs it. */
export function queryBuilder<Tables>(): Kysely<Tables> {
  return new Kysely<Tables>({
    dialect: {
      createAdapter: () => new SqliteAdapter(),
      createDriver: () => new DummyDriver(),
      createIntrospector: (db) => new SqliteIntrospector(db),
      createQueryCompiler: () => new SqliteQueryCompiler(),
    },
  })
}

const compiler = queryBuilder()

export function compile(query: Statement): CompiledQuery {
  if ('sql' in query) return query
  return 'isRawBuilder' in query ? query.compile(compiler) : query.compile()
}

/** A bare `limit ?` makes SQLite prepare the statement again on every run. */
export function limit(count: number): Sql {
  return sql`limit ${count} + 0`
}

/** Avoids a bare `limit ?` in the builder too: `.limit(rowLimit(count))`. */
export function rowLimit(count: number): RawBuilder<number> {
  return sql<number>`${count} + 0`
}

/** A list of any length as one parameter, for the right side of `in`. */
export function list(values: readonly (number | bigint | string)[]): Sql {
  const json = typeof values[0] === 'string' ? JSON.stringify(values) : `[${values.join(',')}]`
  return sql`(select value from json_each(${json}))`
}

/** A select's `doc` column as one JSON array, for `Connection.numbers`. That is far faster to read than rows. */
export function docArray(select: Sql): Sql {
  return sql`select json_group_array(doc) from (${select})`
}
