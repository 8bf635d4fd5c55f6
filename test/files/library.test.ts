import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { importFiles } from '../../src/files.js'
import { testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'
import { imported, lines } from './importing.js'

function fileWith(text: string): string[] {
  const path = join(testFolder(), 'shop.csv')
  writeFileSync(path, text)
  return [path]
}

describe('importFiles', () => {
  test('loads a table, and tells of progress and choices', async () => {
    const store = testStore()
    const notes = []
    const phases = new Set()
    const result = await importFiles(store, {
      index: 'shop',
      files: fileWith('zip;price\n10115;1,5\n'),
      types: { zip: 'keyword' },
      onNote: (note) => notes.push(note),
      onProgress: ({ phase }) => phases.add(phase),
    })
    expect(result).toMatchObject({ stored: 1, notes, mapping: { properties: { price: { type: 'double' } } } })
    expect(notes).toEqual(['[price] was read with a decimal comma'])
    expect([...phases]).toEqual(['reading', 'storing', 'indexing'])
    expect(store.search({ index: 'shop' }).hits.hits[0]?._source).toEqual({ zip: '10115', price: 1.5 })
  })

  test('leaves the objects of a flattened field and of a range as they are', async () => {
    const store = testStore()
    const properties = { labels: { type: 'flattened' }, span: { type: 'long_range' } }
    store.indices.create({ index: 'shop', mappings: { properties } })
    const document = { labels: { a: 'z', n: 1 }, span: { gte: 1 } }
    const path = join(testFolder(), 'shop.ndjson')
    writeFileSync(path, lines(document))
    await importFiles(store, { index: 'shop', files: [path] })
    const { hits } = store.search({ index: 'shop', query: { term: { 'labels.a': 'z' } } }).hits
    expect(hits.map((hit) => hit._source)).toEqual([document])
  })

  test('rejects with the bad row, and with what was stored before it', async () => {
    const failing = importFiles(testStore(), {
      index: 'shop',
      files: fileWith('n\n1\nx\n'),
      types: { n: 'long' },
    })
    await expect(failing).rejects.toMatchObject({
      type: 'bad_row_exception',
      reason: expect.stringMatching(/line 3: .*the rows up to .*line 2 were stored/),
    })
  })

  test.each([
    [{ dryrun: true }, 'unknown option [dryrun]'],
    [{ files: 'a.csv' }, '[files] must be an array of strings'],
    [{ files: [] }, 'at least one file'],
    [{ delimiter: '||' }, '[delimiter] must be one character'],
  ])('checks its options (%j)', async (options, reason) => {
    await expect(importFiles(testStore(), { index: 'shop', files: ['a.csv'], ...options })).rejects.toThrow(
      reason,
    )
  })
})

describe('into an index that has documents', () => {
  const started = async () => {
    const { store } = await imported(lines({ _id: 'a', v: 1 }, { _id: 'b', v: 2 }))
    store.indices.putAlias({ index: 'i', name: 'alias' })
    return store
  }
  const OLD = ['{"v":1}', '{"v":2}']

  test('replace takes the place of the documents and the mapping, and keeps the aliases', async () => {
    const store = await started()
    const result = await imported(lines({ v: 'text' }), { replace: true, index: 'alias' }, store)
    expect(result).toMatchObject({ existing: 2, sources: ['{"v":"text"}'], types: { v: 'keyword' } })
    expect(store.count({ index: 'alias' }).count).toBe(1)
    expect(Object.keys(store.indices.get({ index: '*' }))).toEqual(['i'])
  })

  test('a replacement that fails leaves the index as it was, and no draft', async () => {
    const store = await started()
    const mapping = { mappings: { properties: { v: { type: 'long' } } } }
    expect(await imported(lines({ v: 5 }, { v: 'x' }), { replace: true, mapping }, store)).toMatchObject({
      stored: 0,
      failure: expect.stringContaining('line 2'),
    })
    expect(store.search({ index: 'i' }).hits.hits.map((hit) => JSON.stringify(hit._source))).toEqual(OLD)
    expect(Object.keys(store.indices.get({ index: '*', expand_wildcards: 'all' }))).toEqual(['i'])
  })

  test('a dry run counts as the import would, and changes nothing', async () => {
    const store = await started()
    const rejects = join(testFolder(), 'none/bad')
    const result = await imported(
      lines({ _id: 'a', v: 3, w: 1 }, { v: 0.5 }),
      { dryRun: true, index: 'alias', rejects },
      store,
    )
    expect(result).toMatchObject({
      existing: 2,
      stored: 1,
      replaced: 1,
      rejected: 1,
      sources: OLD,
      types: { v: 'long' },
    })
    expect(result.types.w).toBeUndefined()
    expect(result.mapping?.properties).toHaveProperty('w')
  })
})
