// Needs `npm install --no-save @duckdb/node-api`.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { measure, timed } from './timing.js'

const api = await import('@duckdb/node-api').catch(() => undefined)

export const available = api !== undefined

const COLUMNS = `{ n: 'bigint', name: 'varchar', country: 'varchar', population: 'bigint', updated: 'timestamp',
  rating: 'double', tier: 'bigint', depth: 'bigint', location: 'struct(lat double, lon double)', prices: 'bigint[]',
  offers: 'struct(color varchar, price bigint)[]' }`

async function connect(folder) {
  const instance = await api.DuckDBInstance.create(join(folder, 'places.duckdb'))
  const connection = await instance.connect()
  const close = () => {
    connection.closeSync()
    instance.closeSync()
  }
  return { connection, close }
}

export async function load({ folder, file }) {
  const { ms } = await timed(async () => {
    const { connection, close } = await connect(folder)
    await connection.run(`create table places as from read_ndjson($1, columns = ${COLUMNS})`, [file])
    close()
  })
  return { ms, disk: statSync(join(folder, 'places.duckdb')).size / 1e6 }
}

export async function searcher({ folder }) {
  const { connection, close } = await connect(folder)
  return {
    version: api.version(),
    async measure({ sql }, duration) {
      if (!sql) return undefined
      const query = `from places where ${sql.where ?? true} order by ${sql.order}, n limit ${sql.size ?? 10}`
      const { ms, result } = await measure(
        async () => (await connection.runAndReadAll(query)).getRows(),
        duration,
      )
      return { ms, hits: result.map(([n]) => Number(n)) }
    },
    close,
  }
}
