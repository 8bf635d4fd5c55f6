import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import fc from 'fast-check'
import { expect, onTestFinished } from 'vitest'
import { open, type Store } from '../../src/index.js'
import { seeded } from '../property/seeds.js'
import { CHECKOUT, testFolder } from '../support/programs.js'

export const CLI = join(CHECKOUT, 'bin/sortlite.js')

/** Seeded waits, in milliseconds. */
export const delays = (count: number, max: number): number[] =>
  fc.sample(fc.noBias(fc.nat(max)), seeded(count))

/** Runs Node until it prints `signal`, kills it `delay` ms later, and gives all the lines that it printed. */
export async function killed(args: readonly string[], signal: string, delay: number): Promise<string[]> {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  onTestFinished(() => void child.kill('SIGKILL'))
  let printed = ''
  child.stdout.on('data', (chunk) => {
    if (!printed.includes(signal) && (printed + chunk).includes(signal))
      setTimeout(() => child.kill('SIGKILL'), delay)
    printed += chunk
  })
  expect(await once(child, 'close')).toEqual([null, 'SIGKILL'])
  return printed.split('\n').slice(0, -1)
}

/** The folder of a store that `fill` has written to, and that nothing has open. */
export function closedStore(fill: (store: Store) => void): string {
  const store = open(testFolder(), { durability: 'off' })
  fill(store)
  store.close()
  return store.dir
}

export function fileOf(dir: string, index: string): string {
  const name = readdirSync(dir).find((file) => file.startsWith(`${index}.`) && file.endsWith('.sqlite'))
  if (!name) throw new Error(`no file for [${index}] in ${dir}`)
  return join(dir, name)
}

export function withDatabase<T>(path: string, work: (database: Database.Database) => T): T {
  const database = new Database(path)
  try {
    return work(database)
  } finally {
    database.close()
  }
}

/** Whether the index `shop` still waits for the indexes of a load. */
export const isUnfinished = (dir: string): boolean =>
  withDatabase(fileOf(dir, 'shop'), (file) => file.prepare('select loader from state').pluck().get() !== null)

export const digest = (path: string): string => createHash('sha256').update(readFileSync(path)).digest('hex')
