import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'kysely'
import { expect, onTestFinished, test } from 'vitest'
import { INDEX_FORMAT } from '../../../src/engine/storage/index-file.js'
import { prepared } from '../../../src/engine/storage/prepared.js'
import { Connection } from '../../../src/engine/storage/sqlite/connection.js'
import { tables } from '../../../src/engine/storage/tables.js'
import { CHECKOUT, testFolder } from '../../support/programs.js'

function emptyFile(): Connection {
  const connection = new Connection(join(testFolder(), 'index'), INDEX_FORMAT, { durability: 'off' }, true)
  onTestFinished(() => connection.close())
  return connection
}

/** The columns of each table, as the source of `IndexTables` lists them. */
function declaredColumns(): Record<string, string[]> {
  const source = readFileSync(join(CHECKOUT, 'src/engine/storage/tables.ts'), 'utf8').replace(
    /\/\*\*.*?\*\//gs,
    '',
  )
  const namesIn = (body = '') => Array.from(body.matchAll(/(\w+):/g), ([, name]) => name).sort()
  const extra = /interface Extra<Value> \{(.*?)\}/s.exec(source)?.[1]
  const members = source
    .slice(source.indexOf('interface IndexTables'))
    .matchAll(/^ {2}(\w+): (?:\{(.*?)\}|Extra)/gms)
  return Object.fromEntries(Array.from(members, ([, table, body]) => [table, namesIn(body ?? extra)]))
}

test('the types of the tables name the columns that the migrations create', () => {
  const created = emptyFile()
    .rows(sql`select t.name, group_concat(c.name) from sqlite_schema t, pragma_table_info(t.name) c
      where t.type = 'table' group by 1`)
    .map(([table, columns]) => [table, String(columns).split(',').sort()])
  expect(declaredColumns()).toEqual(Object.fromEntries(created))
})

test('a prepared statement is built once, and gives each integer as a number where that is exact', () => {
  const connection = emptyFile()
  let builds = 0
  const write = prepared((id: string, version: number | bigint) => {
    builds++
    return tables.insertInto('tombstones').values({ version, deleted: 7, id })
  })
  connection.execute(write, 'small', 2n)
  connection.execute(write, 'large', 2n ** 60n + 1n)
  expect(builds).toBe(1)
  expect(connection.all(tables.selectFrom('tombstones').selectAll().orderBy('version'))).toEqual([
    { id: 'small', version: 2, deleted: 7 },
    { id: 'large', version: 2n ** 60n + 1n, deleted: 7 },
  ])
})
