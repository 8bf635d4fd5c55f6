// What `sortlite/worker` costs and saves: the time that it adds to a search, and how long an import stalls the caller.
import { mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { open } from 'sortlite'
import { importFiles } from 'sortlite/files'
import { openWorker } from 'sortlite/worker'
import { MAPPINGS } from './places.js'
import { measure, median } from './timing.js'

const TOP_TEN = { index: 'places', sort: 'population:desc', track_total_hits: false }

/** The median top 10 through a worker, less the same on this thread. The two take turns. */
async function addedTime(data) {
  const [store, worker] = [open(data), await openWorker(data)]
  const differences = []
  for (const ms of [1000, 150, 150, 150, 150, 150]) {
    const direct = await measure(() => store.search(TOP_TEN), ms)
    differences.push((await measure(() => worker.search(TOP_TEN), ms)).ms - direct.ms)
  }
  store.close()
  await worker.close()
  return median(differences.slice(1))
}

/** The longest gap between the ticks of a 1 ms timer, from opening a worker to the end of its import. */
async function longestStall(data, file) {
  let longest = 0
  let last = performance.now()
  const timer = setInterval(() => {
    longest = Math.max(longest, performance.now() - last)
    last = performance.now()
  }, 1)
  const worker = await openWorker(data)
  await importFiles(worker, {
    index: 'places',
    files: [file],
    mapping: { mappings: MAPPINGS },
    onProgress() {},
  })
  await worker.close()
  clearInterval(timer)
  return longest
}

export async function workerCosts({ folder, file }) {
  const data = mkdtempSync(join(folder, 'worker-'))
  try {
    const stall = await longestStall(data, file)
    return { stall, added: await addedTime(data) }
  } finally {
    rmSync(data, { recursive: true })
  }
}
