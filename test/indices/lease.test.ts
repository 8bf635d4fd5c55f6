import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { isLeased, outwaitLeases, startLease } from '../../src/indices/lease.js'
import { testStore } from '../support/store.js'

function twoStores() {
  const writer = testStore()
  for (const index of ['a', 'b']) writer.index({ index, id: index, document: { n: 1 } })
  return { writer, reader: testStore({}, writer.dir) }
}

test('no lease outlasts the wait after a change', () => {
  const lease = startLease()
  outwaitLeases()
  expect(isLeased(lease)).toBe(false)
})

test('the very next search follows an alias that another store has moved', () => {
  const { writer, reader } = twoStores()
  writer.indices.putAlias({ index: 'b', name: 'now' })
  for (let round = 0; round < 100; round++) {
    const [from, to] = round % 2 ? ['a', 'b'] : ['b', 'a']
    expect(reader.search({ index: 'now' }).hits.hits[0]._id).toBe(from)
    writer.indices.updateAliases({
      actions: [{ remove: { index: from, alias: 'now' } }, { add: { index: to, alias: 'now' } }],
    })
    expect(reader.search({ index: 'now' }).hits.hits[0]._id).toBe(to)
  }
})

test('the very next search sees a write, whichever store made it', () => {
  const { writer, reader } = twoStores()
  for (let n = 2; n < 100; n++) {
    const store = n % 3 ? writer : reader
    store.index({ index: 'a', id: 'a', document: { n } })
    expect(reader.search({ index: 'a' }).hits.hits[0]._source).toEqual({ n })
  }
})

test('the very next search misses a file that was removed by hand', () => {
  const { writer, reader } = twoStores()
  const file = readdirSync(writer.dir).find((name) => /^a\..*sqlite$/.test(name))
  for (let round = 0; round < 200; round++) reader.search({ index: 'a', size: 0 })
  rmSync(join(writer.dir, file))
  expect(() => reader.search({ index: 'a' })).toThrow('no such index [a]')
})
