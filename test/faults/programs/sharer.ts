// `sharer DIR ROLE ROUNDS` works on a store that others use too. Any error that is not expected ends it.
import assert from 'node:assert/strict'
import { open, SortliteError } from '../../../src/index.js'

const [dir, role = '', rounds] = process.argv.slice(2)
const store = open(dir, { durability: 'off' })

function unless<T>(type: string, work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof SortliteError && error.rootCauses()[0]?.type === type) return undefined
    throw error
  }
}

function increment(): void {
  const counter = { index: 'shared', id: 'counter' }
  for (let done: unknown; !done; ) {
    const { _source, _seq_no, _primary_term } = store.get<{ n: number }>(counter)
    const doc = { n: (_source?.n ?? 0) + 1 }
    done = unless('version_conflict_engine_exception', () =>
      store.update({ ...counter, doc, if_seq_no: _seq_no, if_primary_term: _primary_term }),
    )
  }
}

function write(round: number): void {
  increment()
  const field = `${role}${round}`
  store.update({ index: 'shared', id: 'merged', doc: { [field]: round }, doc_as_upsert: true })
  assert.deepEqual(store.search({ index: 'shared', sort: field, size: 1 }).hits.hits[0]?.sort, [round])
  store.index({ index: 'passing', document: { value: '5', [field]: round } })
}

/** `value` has another type each time, and a stale mapping or statement would mix them up. */
function recreate(round: number): void {
  store.indices.delete({ index: 'passing', ignore_unavailable: true })
  const properties = { value: { type: round % 2 === 0 ? 'long' : 'keyword' } } as const
  unless('resource_already_exists_exception', () =>
    store.indices.create({ index: 'passing', mappings: { properties } }),
  )
}

function read(): void {
  const query = { term: { value: '5' } }
  const found = unless('index_not_found_exception', () =>
    store.search({ index: 'passing', query: { bool: { must_not: query } } }),
  )
  assert.deepEqual(found?.hits.hits ?? [], [])
  assert.equal(store.check({ index: 'shared' }).ok, true)
}

const work = role === 'recreate' ? recreate : role === 'read' ? read : write
for (let round = 0; round < Number(rounds); round++) work(round)
store.close()
