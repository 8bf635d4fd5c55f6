// npm run bench -- [--docs 100000,1000000] [--only long,geo] [--peers lucene] [--keep FOLDER] [--write]
// `--only` takes ids of `sorts.js`, `generated` for the generated requests and `costs` for the other measurements.
// `--keep` reuses the indexes of an earlier run, and `--write` updates docs/performance.md and its chart.
import assert from 'node:assert'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { cpus, tmpdir, totalmem } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import * as duckdb from './duckdb.js'
import * as fileSort from './file-sort.js'
import * as lucene from './lucene.js'
import * as memory from './memory.js'
import { writePlaces } from './places.js'
import { randomRequests } from './random-requests.js'
import { chart, report, worstFirst } from './report.js'
import * as sortlite from './sortlite.js'
import { SORTS } from './sorts.js'
import { median } from './timing.js'
import { workerCosts } from './worker.js'

/** How long each turn lasts, in ms. The first only warms up. */
const TURNS = [600, 100, 100, 100, 100, 100]
const GENERATED_TURNS = [20, 15, 15, 15]
const GENERATED = 200

const { values: options } = parseArgs({
  options: {
    docs: { type: 'string', default: '100000,1000000' },
    only: { type: 'string' },
    peers: { type: 'string', default: 'lucene,duckdb,memory' },
    seed: { type: 'string', default: '1' },
    keep: { type: 'string' },
    write: { type: 'boolean' },
  },
})
const isWanted = (id) => options.only?.split(',').includes(id) ?? true
const sorts = SORTS.filter(({ id }) => isWanted(id))
const engines = Object.entries({ sortlite, lucene, duckdb, memory }).filter(
  ([name, { available = true }]) => {
    if (name !== 'sortlite' && !options.peers.split(',').includes(name)) return false
    if (!available) console.error(`${name} is left out: see the head of test/bench/${name}.js`)
    return available
  },
)

async function load(work) {
  const saved = join(work.folder, 'loads.json')
  if (existsSync(saved)) return JSON.parse(readFileSync(saved, 'utf8'))
  mkdirSync(work.folder, { recursive: true })
  writePlaces(work.count, [work.file])
  writePlaces(work.count, work.parts)
  const loads = {}
  for (const [name, engine] of engines) loads[name] = await engine.load?.(work)
  writeFileSync(saved, JSON.stringify(loads))
  return loads
}

/** The median time of each engine that can answer. They take turns, so that a slow spell of the machine slows all. */
async function race(searchers, request, durations) {
  const turns = Object.fromEntries(Object.keys(searchers).map((name) => [name, []]))
  for (const duration of durations) {
    for (const [name, searcher] of Object.entries(searchers))
      turns[name].push(await searcher.measure(request, duration))
  }
  const [own] = turns.sortlite
  const times = {}
  for (const [name, [warming, ...measured]] of Object.entries(turns)) {
    if (!warming) continue
    const disagreement = `sortlite and ${name} disagree on ${request.id}: ${JSON.stringify(request.body)}`
    assert.deepEqual([own.hits, own.total], [warming.hits, warming.total ?? own.total], disagreement)
    assert.deepEqual(own.facets, warming.facets ?? own.facets, disagreement)
    times[name] = median(measured.map(({ ms }) => ms))
  }
  return times
}

async function search(work) {
  const searchers = {}
  for (const [name, engine] of engines) searchers[name] = await engine.searcher(work)
  const rows = {}
  // Warming up is loading and sorting columns, which takes longer in a larger index.
  const turns = TURNS.with(0, TURNS[0] * Math.max(1, work.count / 1e6))
  for (const sort of sorts) rows[sort.id] = await race(searchers, sort, turns)

  const requests = isWanted('generated') ? randomRequests(GENERATED, Number(options.seed)) : []
  // Both compilers get to see every shape before any is timed.
  for (const request of requests) await race(searchers, request, GENERATED_TURNS.slice(0, 2))
  const generated = []
  for (const request of requests)
    generated.push({ ...request, ...(await race(searchers, request, GENERATED_TURNS)) })
  // Last, because it leaves deleted documents behind.
  for (const kind of ['withTotal', 'first', 'afterWrite']) {
    for (const sort of sorts)
      rows[sort.id][kind] = (await searchers.sortlite.measure(sort, TURNS[1], kind)).ms
  }
  const versions = Object.fromEntries(Object.entries(searchers).map(([name, { version }]) => [name, version]))
  const [{ megabytes }] = await Promise.all(Object.values(searchers).map(({ close }) => close()))
  return { rows, generated, versions, megabytes }
}

async function runAt(root, count) {
  const folder = join(root, String(count))
  const parts = Array.from({ length: 10 }, (_, at) => join(folder, `part-${at}.ndjson`))
  const work = { count, folder, file: join(folder, 'places.ndjson'), parts }
  console.error(`${count} documents: loading`)
  const loads = await load(work)

  console.error(`${count} documents: searching`)
  const searches = await search(work)
  const megabytes = statSync(work.file).size / 1e6
  if (!isWanted('costs')) return { count, searches }
  return {
    count,
    megabytes,
    loads,
    searches,
    startUp: await sortlite.startUp(work),
    fileSort: fileSort.available ? fileSort.sortingFiles(work) : undefined,
    scanning: await sortlite.scanning(work),
    scrolling: await sortlite.scrolling(work),
    fixtureCopy: await sortlite.fixtureCopy(work),
    worker: await workerCosts(work),
    writes: await sortlite.writes(work),
  }
}

function writeDocs(text, svg) {
  const page = new URL('../../docs/performance.md', import.meta.url)
  const figures = /(?<=<!-- figures -->\n)[\s\S]*(?=<!-- end of figures -->)/
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(figures, () => `${text}\n`),
  )
  writeFileSync(new URL('performance.svg', page), svg)
}

const root = options.keep ?? mkdtempSync(join(tmpdir(), 'sortlite-bench-'))
try {
  const runs = []
  for (const count of options.docs.split(',')) runs.push(await runAt(root, Number(count)))
  const machine = `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB; Node ${process.version}`
  const text = report(sorts, runs, machine)
  console.log(text)
  for (const { ratio, sortlite, body } of worstFirst(runs.at(-1)).slice(0, 10))
    console.error(`${ratio.toFixed(2)} times as fast, ${sortlite.toFixed(2)} ms: ${JSON.stringify(body)}`)
  if (options.write) writeDocs(text, chart(sorts, runs.at(-1)))
} finally {
  if (!options.keep) rmSync(root, { recursive: true })
}
