import fc from 'fast-check'
import { expect, test } from 'vitest'
import { open } from '../../src/index.js'
import { createIndex, documents, filters, shapes, sorts } from './arbitraries.js'
import { enginePage } from './engine.js'
import { Model } from './model.js'
import { seeded } from './seeds.js'

const index = 'things'

/** Writes under few ids, so that many are rewrites; those without a document are deletes. */
const worlds = shapes.chain((shape) =>
  fc.record({
    shape: fc.constant(shape),
    batches: fc.array(
      fc.array(fc.tuple(fc.nat(40).map(String), fc.option(documents(shape), { freq: 6 })), {
        minLength: 1,
        maxLength: 20,
      }),
      { minLength: 2, maxLength: 8 },
    ),
    searches: fc.array(
      fc.record({ query: filters(shape), sort: sorts(shape), size: fc.integer({ min: 1, max: 6 }) }),
      { minLength: 6, maxLength: 6 },
    ),
  }),
)

function forEachSearch(runs: number, check) {
  fc.assert(
    fc.property(worlds, ({ shape, batches, searches }) => {
      const store = open(undefined, { bigint: true })
      try {
        const model = new Model(shape)
        createIndex(store, index, shape)
        for (const batch of batches) {
          const operations = batch.flatMap(([_id, source]) =>
            source ? [{ index: { _id } }, source] : [{ delete: { _id } }],
          )
          expect(store.bulk({ index, operations }).errors).toBe(false)
          for (const [id, source] of batch) model.write(id, source)
        }
        for (const search of searches) check(store, search, model.search(search.query, search.sort))
        expect(store.check().ok).toBe(true)
      } finally {
        store.close()
      }
    }),
    seeded(runs),
  )
}

const idsOf = (response) => response.hits.hits.map((hit) => hit._id)

/** The model holds whole numbers as `bigint` and infinity as a number; a response may spell either otherwise. */
const asInModel = (value, expected) =>
  typeof expected === 'bigint' ? BigInt(value) : typeof expected === 'number' ? Number(value) : value

test('the general plan and a whole search both agree with the model', () => {
  forEachSearch(60, (store, { query, sort, size }, expected) => {
    const ids = expected.map(({ id }) => id)
    expect(enginePage(store, index, { query, sort, size: 100, plan: 'general' }).ids).toEqual(ids)

    const { hits } = store.search({ index, query, sort, size, from: 1 })
    const page = expected.slice(1, 1 + size)
    expect(hits.total.value).toBe(ids.length)
    expect(idsOf({ hits })).toEqual(page.map(({ id }) => id))
    const values = hits.hits.map((hit, at) =>
      hit.sort.map((value, key) => asInModel(value, page[at].sort[key])),
    )
    expect(values).toEqual(page.map((hit) => hit.sort))
  })
})

test('search_after pages join into the whole list, less what ties with the end of a page', () => {
  forEachSearch(30, (store, search, expected) => {
    let search_after: unknown[] | undefined
    for (let at = 0; at <= expected.length; ) {
      const page = store.search({ index, ...search, search_after })
      expect(idsOf(page)).toEqual(expected.slice(at, at + search.size).map(({ id }) => id))
      search_after = page.hits.hits.at(-1)?.sort
      at += search.size
      while (expected[at]?.tied) at++
    }
  })
})

test('search_before gives the hits just before the given keys', () => {
  forEachSearch(20, (store, search, expected) => {
    const all = store.search({ index, ...search, size: 100 }).hits.hits
    for (let at = 0; at < all.length; at += 3) {
      if (expected[at].tied) continue
      const page = store.search({ index, ...search, search_before: all[at].sort })
      expect(idsOf(page)).toEqual(expected.slice(Math.max(0, at - search.size), at).map(({ id }) => id))
    }
  })
})

test('cursors neither skip nor repeat, forwards or backwards, and a scan lists the same', () => {
  forEachSearch(20, (store, search, expected) => {
    const ids = expected.map(({ id }) => id)
    const pages = [store.search({ index, ...search, cursor: true })]
    while (pages.at(-1).cursor.next)
      pages.push(store.search({ index, ...search, cursor: pages.at(-1).cursor.next }))
    expect(pages.flatMap(idsOf)).toEqual(ids)

    const back = [pages.at(-1)]
    while (back[0].cursor.previous)
      back.unshift(store.search({ index, ...search, cursor: back[0].cursor.previous }))
    expect(back.flatMap(idsOf)).toEqual(ids)

    expect(
      Array.from(store.scan({ index, query: search.query, sort: search.sort }), (hit) => hit._id),
    ).toEqual(ids)
  })
})
