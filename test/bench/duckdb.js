// Needs `npm install --no-save @duckdb/node-api`.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { measure, timed } from './timing.js'

const api = await import('@duckdb/node-api').catch(() => undefined)

export const available = api !== undefined

const COLUMNS = `{ n: 'bigint', name: 'varchar', country: 'varchar', population: 'bigint', updated: 'timestamp',
  rating: 'double', tier: 'bigint', depth: 'bigint', location: 'struct(lat double, lon double)', prices: 'bigint[]',
  offers: 'struct(color varchar, price bigint)[]' }`

async function using(folder, work) {
  const instance = await api.DuckDBInstance.create(join(folder, 'places.duckdb'))
  const connection = await instance.connect()
  try {
    return await work(connection)
  } finally {
    connection.closeSync()
    instance.closeSync()
  }
}

export async function load({ folder, file }) {
  const create = `create table places as from read_ndjson($1, columns = ${COLUMNS})`
  const { ms } = await timed(() => using(folder, (connection) => connection.run(create, [file])))
  return { ms, disk: statSync(join(folder, 'places.duckdb')).size / 1e6 }
}

export function search({ folder }, sorts) {
  return using(folder, async (connection) => {
    const results = {}
    for (const { id, sql } of sorts.filter((sort) => sort.sql)) {
      const query = `from places where ${sql.where ?? true} order by ${sql.order}, n limit ${sql.size ?? 10}`
      const { ms, result } = await measure(async () => (await connection.runAndReadAll(query)).getRows(), 200)
      results[id] = { ms, hits: result.map(([n]) => Number(n)) }
    }
    return { version: api.version(), sorts: results }
  })
}
