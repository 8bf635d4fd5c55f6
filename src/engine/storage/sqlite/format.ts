import type Database from 'better-sqlite3'
import { compile, type Statement } from '../sql.js'
import { corruptFile, newerFormat } from './file-errors.js'

/** A kind of sortlite file. */
export interface Format {
  /** What an error calls it: `index` or `catalog`. */
  readonly name: string
  readonly applicationId: number
  /** The statements of each migration, in order. */
  readonly migrations: readonly (readonly Statement[])[]
}

/** How many migrations a file has had. A file that is not ours, or is newer, is refused. */
export function versionOf(database: Database.Database, format: Format, mayBeEmpty: boolean): number {
  const [id, version, tables] = database
    .prepare('select *, exists (select 1 from sqlite_schema) from pragma_application_id, pragma_user_version')
    .raw()
    .get() as [number, number, number]
  if (id === 0 && tables === 0) {
    if (mayBeEmpty) return 0
    throw corruptFile(database.name, 'is empty or truncated')
  }
  if (id !== format.applicationId) throw corruptFile(database.name, `is not a sortlite ${format.name} file`)
  if (version > format.migrations.length) throw newerFormat(database.name, version, format.migrations.length)
  return version
}

/** Applies the migrations that a file lacks, in one transaction. */
export function migrate(database: Database.Database, format: Format, mayBeEmpty: boolean): void {
  const pending = (): Statement[] => format.migrations.slice(versionOf(database, format, mayBeEmpty)).flat()
  if (pending().length === 0) return
  const apply = database.transaction(() => {
    // They are listed again under the lock, because another process may have got here first.
    for (const statement of pending()) {
      const { sql, parameters } = compile(statement)
      database.prepare(sql).run(parameters)
    }
    database.exec(`pragma application_id = ${format.applicationId}`)
    database.exec(`pragma user_version = ${format.migrations.length}`)
  })
  apply.immediate()
}
