// npm run bench -- [--docs 100000,1000000] [--only long,geo] [--keep FOLDER] [--write]
// `--keep` reuses the indexes of an earlier run, and `--write` updates docs/performance.md and its chart.
import assert from 'node:assert'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { cpus, tmpdir, totalmem } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import * as duckdb from './duckdb.js'
import * as lucene from './lucene.js'
import * as memory from './memory.js'
import { writePlaces } from './places.js'
import { chart, report } from './report.js'
import * as sortlite from './sortlite.js'
import { SORTS } from './sorts.js'
import { median } from './timing.js'

const WARM_MS = 1000
const TURNS = 5
const TURN_MS = 150

const { values: options } = parseArgs({
  options: {
    docs: { type: 'string', default: '100000,1000000' },
    only: { type: 'string' },
    keep: { type: 'string' },
    write: { type: 'boolean' },
  },
})
const sorts = SORTS.filter(({ id }) => options.only?.split(',').includes(id) ?? true)
const engines = Object.entries({ sortlite, lucene, duckdb, memory }).filter(
  ([name, { available = true }]) => {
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

/** The engines take turns, so that a slow spell of the machine slows them all. */
async function search(work) {
  const searches = {}
  for (const [name, engine] of engines) searches[name] = { ...(await engine.searcher(work)), sorts: {} }
  for (const sort of sorts) {
    const turns = engines.map(() => [])
    for (const duration of [WARM_MS, ...Array(TURNS).fill(TURN_MS)]) {
      for (const [at, [name]] of engines.entries())
        turns[at].push(await searches[name].measure(sort, duration))
    }
    for (const [at, [name]] of engines.entries()) {
      const [warming, ...measured] = turns[at]
      if (!warming) continue
      assert.deepEqual(turns[0][0].hits, warming.hits, `sortlite and ${name} disagree on ${sort.id}`)
      searches[name].sorts[sort.id] = { ms: median(measured.map(({ ms }) => ms)) }
    }
    for (const kind of ['withTotal', 'first']) {
      searches.sortlite.sorts[sort.id][kind] = (await searches.sortlite.measure(sort, TURN_MS, kind)).ms
    }
  }
  for (const each of Object.values(searches)) each.megabytes = (await each.close())?.megabytes
  return searches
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
  return {
    count,
    megabytes,
    loads,
    searches,
    startUp: await sortlite.startUp(work),
    fixtureCopy: await sortlite.fixtureCopy(work),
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
  if (options.write) writeDocs(text, chart(sorts, runs.at(-1)))
} finally {
  if (!options.keep) rmSync(root, { recursive: true })
}
