import { sql } from 'kysely'

/** Format 1 of the catalog: each alias list, template, stored script and cluster setting is a row of JSON. */
export const initial = [
  sql`create table entries (
    kind text not null,
    name text not null,
    body text not null,
    primary key (kind, name)
  ) strict`,
]
