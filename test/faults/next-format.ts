import { sql } from 'kysely'
import { INDEX_FORMAT } from '../../src/engine/storage/index-file.js'
import type { Format } from '../../src/engine/storage/sqlite/format.js'
import { times } from '../support/lists.js'

export const RAISES = 200

/** Its last migration takes a while, and shows in every row if it ran in part or twice. */
export const NEXT_FORMAT: Format = {
  ...INDEX_FORMAT,
  migrations: [
    ...INDEX_FORMAT.migrations,
    [
      sql`create table later (n integer)`,
      ...times(RAISES, () => sql`update roots set version = version + 1`),
    ],
  ],
}
