import assert from 'node:assert'
import { mkdtempSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { open, openCopy } from 'sortlite'
import { MAPPINGS, places } from './places.js'
import { converse, measure, median, megabytesIn, runProcess, timed } from './timing.js'

const CLI = fileURLToPath(new URL('../../bin/sortlite.js', import.meta.url))
const SEARCHES = fileURLToPath(new URL('sortlite-searches.js', import.meta.url))

const node = (...args) => runProcess(process.execPath, args)

export async function load({ folder, file, parts }) {
  const data = join(folder, 'sortlite')
  const mapping = join(folder, 'mapping.json')
  writeFileSync(mapping, JSON.stringify({ mappings: MAPPINGS }))
  const importInto = (index, path) => node(CLI, 'import', index, path, '--mapping', mapping, '--data', data)

  const { ms, megabytes } = await importInto('places', file)
  const disk = megabytesIn(data)
  for (const [at, part] of parts.entries()) await importInto(`part-${at}`, part)
  const store = open(data)
  store.indices.putAlias({ index: 'part-*', name: 'parts' })
  store.close()
  return { ms, megabytes, disk }
}

/** First searches open stores of their own, so they get another process, and the memory is that of one store. */
export function searcher({ folder }) {
  const [warm, cold] = [0, 1].map(() =>
    converse(process.execPath, [SEARCHES, join(folder, 'sortlite'), JSON.stringify(...places(1, 3))]),
  )
  return {
    measure: ({ index, body }, ms, kind = 'warm') =>
      (kind === 'first' ? cold : warm).ask({ index, body, ms, kind }),
    close: () => cold.close().then(warm.close),
  }
}

/** A whole `sortlite search` process and a bare Node, in turns. */
export async function startUp({ folder }) {
  const times = { search: [], node: [] }
  for (let run = 0; run < 15; run++) {
    times.search.push(
      (await node(CLI, 'search', 'places', '--sort', 'population:desc', '--data', join(folder, 'sortlite')))
        .ms,
    )
    times.node.push((await node('-e', '0')).ms)
  }
  return { search: median(times.search), node: median(times.node) }
}

/** Writes into the full index, each durable when it returns. They are deleted again afterwards. */
export async function writes({ folder }) {
  const store = open(join(folder, 'sortlite'))
  const fresh = [...places(10_200, 2)].map((document, at) => ({ id: `new-${at}`, document }))
  const bulks = []
  for (let at = 0; at < 10_000; at += 1000) {
    const operations = fresh
      .slice(at, at + 1000)
      .flatMap(({ id, document }) => [{ index: { _id: id } }, document])
    bulks.push((await timed(() => store.bulk({ index: 'places', operations }))).ms)
  }
  const singles = []
  for (const write of fresh.slice(10_000))
    singles.push((await timed(() => store.index({ index: 'places', ...write }))).ms)
  store.bulk({ index: 'places', operations: fresh.map(({ id }) => ({ delete: { _id: id } })) })
  store.close()
  return { bulk: median(bulks), single: median(singles) }
}

/** The time of `scan` for each hit, in µs, over the whole index. */
export async function scanning({ folder }) {
  const store = open(join(folder, 'sortlite'))
  let hits = 0
  const { ms } = await timed(() => {
    for (const _ of store.scan({ index: 'places', sort: 'population:desc' })) hits++
  })
  store.close()
  return (ms * 1000) / hits
}

/** The rows three quarters of the way down a field's order, and the position of the first of them. */
export async function scrolling({ folder, count }) {
  const store = open(join(folder, 'sortlite'))
  const table = { index: 'places', sort: 'population:desc' }
  const rows = await measure(() => store.rows({ ...table, offset: count * 0.75, size: 50 }), 1500)
  const position = await measure(() => store.position({ ...table, id: rows.result.hits.hits[0]._id }), 500)
  assert.equal(position.result.position, count * 0.75)
  store.close()
  return { rows: rows.ms, position: position.ms }
}

/** A private copy of a fixture of 10,000 places, up to its first answer. */
export async function fixtureCopy({ folder }) {
  const fixture = mkdtempSync(join(folder, 'fixture-'))
  const store = open()
  store.indices.create({ index: 'places', mappings: MAPPINGS })
  store.bulk({ index: 'places', operations: [...places(10_000)].flatMap((place) => [{ index: {} }, place]) })
  store.snapshot(fixture)
  store.close()
  const { ms } = await measure(() => {
    const copy = openCopy(fixture)
    copy.search({ index: 'places', sort: 'population:desc' })
    copy.close()
  }, 500)
  return ms
}
