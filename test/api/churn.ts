// A process for processes.test.ts: `churn DIR ROLE ROUNDS`. It prints a line after each round.
import { writeSync } from 'node:fs'
import { open, SortliteError } from '../../src/index.js'

const [dir, role, rounds] = process.argv.slice(2)
const store = open(dir, { durability: 'off' })

function recreate(): void {
  store.indices.delete({ index: 'shop', ignore_unavailable: true })
  try {
    store.indices.create({ index: 'shop', aliases: { current: {} } })
  } catch (error) {
    if (!(error instanceof SortliteError) || error.type !== 'resource_already_exists_exception') throw error
  }
}

function write(round: number): void {
  store.index({ index: 'shop', document: { [`${role}${round % 10}`]: round } })
  store.index({ index: `kept${round % 10}`, id: `${role}${round}`, document: {} })
}

for (let round = 0; round < Number(rounds); round++) {
  if (role === 'recreate') recreate()
  else write(round)
  writeSync(1, `${round}\n`)
}
store.close()
