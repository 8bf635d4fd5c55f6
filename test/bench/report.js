import { fileSortTable } from './file-sort.js'

const PEER_NAMES = { lucene: 'Lucene', duckdb: 'DuckDB', memory: 'Intl.Collator' }

const figure = (value) =>
  value === undefined ? '' : Number(value.toPrecision(value < 100 ? 2 : 3)).toLocaleString('en')

const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')

/** Each sort with sortlite's speed as a multiple of its peer's. */
function compared(sorts, { searches: { rows } }) {
  return sorts.map((sort) => {
    const peer = sort.peer ?? 'lucene'
    const times = rows[sort.id]
    return { ...sort, peer, times, ratio: times[peer] && times[peer] / times.sortlite }
  })
}

function sortTable(sorts, run, others) {
  const head = [
    'Search',
    'sortlite',
    'Lucene',
    'DuckDB',
    'Times as fast',
    'Goal',
    'With total',
    'First',
    'After a write',
  ]
  const rows = compared(sorts, run).map(({ id, title, peer, times, ratio, atLeast }) => {
    const against =
      peer === 'lucene' ? '' : ` (${PEER_NAMES[peer]}${peer === 'memory' ? `, ${figure(times.memory)}` : ''})`
    return [
      title,
      ...[times.sortlite, times.lucene, times.duckdb].map(figure),
      figure(ratio) + against,
      `${figure(atLeast)}${ratio < atLeast ? ' **missed**' : ''}`,
      ...[times.withTotal, times.first, times.afterWrite].map(figure),
      ...others.map(({ searches }) => figure(searches.rows[id].sortlite)),
    ]
  })
  return table([...head, ...others.map(({ count }) => `sortlite at ${figure(count)}`)], rows)
}

/** A sentence for each row that is made of other rows, such as a whole list page. */
function partsText(sorts, { searches: { rows } }) {
  const wholes = sorts.filter(({ parts }) => parts?.every((id) => rows[id]))
  return wholes.map(({ id, parts }) => {
    const ratio = rows[id].sortlite / Math.max(...parts.map((part) => rows[part].sortlite))
    return `The list page takes ${figure(ratio)} times as long as its slowest part. The goal is below 2${ratio < 2 ? '' : ', **missed**'}.`
  })
}

/** The generated requests, from the one on which sortlite is furthest behind Lucene. */
export function worstFirst({ searches: { generated } }) {
  return generated
    .map((request) => ({ ...request, ratio: request.lucene / request.sortlite }))
    .sort((a, b) => a.ratio - b.ratio)
}

function generatedTable(run) {
  const ratios = worstFirst(run).map(({ ratio }) => ratio)
  const { generated } = run.searches
  const times = (engine) => generated.map((request) => request[engine])
  return table(
    [`${ratios.length} generated requests`, 'Worst', 'Tenth percentile', 'Median', 'Best'],
    [
      ['Times as fast as Lucene', ratios],
      ['sortlite, ms', times('sortlite').sort((a, b) => b - a)],
      ['Lucene, ms', times('lucene').sort((a, b) => b - a)],
    ].map(([title, all]) => [
      title,
      ...[0, 0.1, 0.5, 1].map((place) => figure(all[Math.floor(place * (all.length - 1))])),
    ]),
  )
}

function costTable(runs) {
  const rows = {
    'Import, s: sortlite': (run) => run.loads.sortlite.ms / 1000,
    'Import, s: Lucene': (run) => run.loads.lucene && run.loads.lucene.ms / 1000,
    'Import, s: DuckDB': (run) => run.loads.duckdb && run.loads.duckdb.ms / 1000,
    'On disk, MB: NDJSON': (run) => run.megabytes,
    'On disk, MB: sortlite': (run) => run.loads.sortlite.disk,
    'On disk, MB: Lucene': (run) => run.loads.lucene?.disk,
    'On disk, MB: DuckDB': (run) => run.loads.duckdb?.disk,
    'Peak memory of the import, MB': (run) => run.loads.sortlite.megabytes,
    'Peak memory of all the sorts, MB': (run) => run.searches.megabytes,
    'A whole `sortlite search`, ms': (run) => run.startUp.search,
    '`node -e 0`, ms': (run) => run.startUp.node,
    '`scan` of the whole index, µs a hit (goal: 5)': (run) => run.scanning,
    '50 `rows` at three quarters of the order, ms (goal: 50)': (run) => run.scrolling.rows,
    'The `position` of one of them, ms (goal: 50)': (run) => run.scrolling.position,
    'A bulk of 1,000 into the full index, ms': (run) => run.writes.bulk,
    'A single write, ms': (run) => run.writes.single,
    '`openCopy` of 10,000 documents, a search and `close`, ms': (run) => run.fixtureCopy,
    'Time that a worker adds to a top 10, ms (goal: under 0.3)': (run) => run.worker.added,
    'Longest stall of the caller during an import on a worker, ms (goal: under 50)': (run) =>
      run.worker.stall,
  }
  const body = Object.entries(rows).map(([title, pick]) => [title, ...runs.map((run) => figure(pick(run)))])
  return table(['Documents', ...runs.map(({ count }) => figure(count))], body)
}

/** The tables of `docs/performance.md`. The runs are by ascending size. */
export function report(sorts, runs, machine) {
  const largest = runs.at(-1)
  const { lucene, duckdb } = largest.searches.versions
  const versions = [machine, lucene && `Lucene ${lucene}`, duckdb && `DuckDB ${duckdb}`].filter(Boolean)
  return [
    `${versions.join('; ')}. Times are in ms, at ${figure(largest.count)} documents.`,
    sortTable(sorts, largest, runs.slice(0, -1)),
    ...partsText(sorts, largest),
    largest.searches.generated.length > 0 && generatedTable(largest),
    largest.loads
      ? costTable(runs)
      : `Peak memory of these searches: ${figure(largest.searches.megabytes)} MB.`,
    largest.fileSort && fileSortTable(largest.fileSort, largest.count),
  ]
    .filter(Boolean)
    .join('\n\n')
}

/** A bar for each sort, from 1 to its ratio on a log scale, with a tick at its goal. */
export function chart(sorts, run) {
  const rows = compared(sorts, run).filter(({ ratio }) => ratio)
  const x = (ratio) => (450 + 110 * Math.log10(Math.max(ratio, 0.04))).toFixed(1)
  const height = 70 + rows.length * 20
  const grid = [0.1, 1, 10, 100, 1000].map(
    (ratio) =>
      `<path d="M${x(ratio)} 50V${height - 16}" stroke="${ratio === 1 ? '#555' : '#ddd'}"/>` +
      `<text x="${x(ratio)}" y="44" text-anchor="middle">${ratio}×</text>`,
  )
  const bars = rows.map(({ title, peer, ratio, atLeast }, at) => {
    const y = 54 + at * 20
    const label = peer === 'lucene' ? title : `${title} (${PEER_NAMES[peer]})`
    return [
      `<text x="280" y="${y + 11}" text-anchor="end">${label.replaceAll('`', '')}</text>`,
      `<path d="M${x(1)} ${y + 7}H${x(ratio)}" stroke-width="13" stroke="${ratio < atLeast ? '#c8553d' : '#2a7f9e'}"/>`,
      atLeast ? `<path d="M${x(atLeast)} ${y - 1}v16" stroke="#000" stroke-width="2"/>` : '',
      `<text x="${Number(x(Math.max(ratio, atLeast ?? 1, 1))) + 6}" y="${y + 11}">${figure(ratio)}</text>`,
    ].join('')
  })
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 820 ${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="820" height="${height}" fill="#fff"/>`,
    `<text x="410" y="20" text-anchor="middle" font-size="14">Times as fast as Lucene at ${figure(run.count)} documents; a tick marks the goal</text>`,
    ...grid,
    ...bars,
    '</svg>\n',
  ].join('\n')
}
