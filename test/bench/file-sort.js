// `sortlite sort` against Miller on a CSV file, each from the start of its process to the end of its output.
// Miller is Debian's `miller`. To run only this race: node test/bench/file-sort.js [ROWS]
import assert from 'node:assert'
import { spawnSync } from 'node:child_process'
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { places } from './places.js'
import { median } from './timing.js'

const BIN = fileURLToPath(new URL('../../bin/sortlite.js', import.meta.url))
const TURNS = 3

const RACES = [
  { name: 'a number', sortlite: '--sort population:desc', miller: '-nr population' },
  {
    name: 'text, then a date',
    sortlite: '--sort country --sort updated:desc',
    miller: '-f country -r updated',
  },
]

export const available = spawnSync('mlr', ['--version']).status === 0

export function writeCsv(count, path) {
  const file = openSync(path, 'w')
  const cell = (text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)
  let lines = ['n,name,country,population,updated,rating,tier,lat,lon']
  const flush = () => {
    writeSync(file, lines.map((line) => `${line}\n`).join(''))
    lines = []
  }
  let n = 0
  for (const { name, country, population, updated, rating, tier, location } of places(count)) {
    const row = [n++, cell(name), country, population, updated, rating, tier, location.lat, location.lon]
    if (lines.push(row.join(',')) === 10_000) flush()
  }
  flush()
  closeSync(file)
}

function seconds(program, args, output) {
  const file = openSync(output, 'w')
  const started = performance.now()
  const { status, stderr } = spawnSync(program, args, { stdio: ['ignore', file, 'pipe'] })
  const elapsed = (performance.now() - started) / 1000
  closeSync(file)
  assert.equal(status, 0, `${program} failed: ${stderr}`)
  return elapsed
}

/** The first column numbers the rows. Miller may quote the others differently. */
const rowNumbers = (path) => readFileSync(path, 'latin1').replace(/,.*/g, '')

/** The median seconds of both programs for each race. They take turns, and must give the same order. */
export function sortingFiles({ count, folder }) {
  const [input, ours, theirs] = ['places', 'sortlite', 'miller'].map((name) => join(folder, `${name}.csv`))
  writeCsv(count, input)
  const races = RACES.map(({ name, sortlite, miller }) => {
    const turns = Array.from({ length: TURNS }, () => [
      seconds(process.execPath, [BIN, 'sort', input, ...sortlite.split(' ')], ours),
      seconds('mlr', ['--csv', 'sort', ...miller.split(' '), input], theirs),
    ])
    const numbers = [rowNumbers(ours), rowNumbers(theirs)]
    assert.ok(numbers[0] === numbers[1], `sortlite and Miller disagree on ${name}`)
    return {
      name,
      sortlite: median(turns.map(([own]) => own)),
      miller: median(turns.map(([, other]) => other)),
    }
  })
  const megabytes = statSync(input).size / 1e6
  for (const path of [input, ours, theirs]) rmSync(path)
  return { megabytes, races }
}

export function fileSortTable({ megabytes, races }, count) {
  return [
    `| Sorting a CSV file of ${count.toLocaleString('en')} rows (${megabytes.toFixed(0)} MB) by | sortlite, s | Miller, s | Times as fast |`,
    '| --- | --- | --- | --- |',
    ...races.map(
      ({ name, sortlite, miller }) =>
        `| ${name} | ${sortlite.toFixed(1)} | ${miller.toFixed(1)} | ${(miller / sortlite).toFixed(2)} |`,
    ),
  ].join('\n')
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const work = {
    count: Number(process.argv[2] ?? 1_000_000),
    folder: mkdtempSync(join(tmpdir(), 'sortlite-bench-')),
  }
  try {
    console.log(fileSortTable(sortingFiles(work), work.count))
  } finally {
    rmSync(work.folder, { recursive: true })
  }
}
