// Ways to combine the passes of several aggregations, and to prepare their batches.
import { scratchBytes, scratchDoubles, scratchInts, withScratch } from '../../common/scratch.js'
import type { Block, Rows } from '../resolved/blocks.js'
import type { Clause } from '../resolved/clause.js'
import type { Batch, Collector, OpenIndex, Pass, Passes } from './aggregation.js'

/** Runs them side by side, so that each pass over the matches serves all that still need one. */
export function* together<T extends unknown[]>(all: { [At in keyof T]: Passes<T[At]> }): Passes<T> {
  let steps = all.map((passes) => passes.next())
  while (steps.some(({ done }) => !done)) {
    const waiting = steps.flatMap((step) => (step.done ? [] : [step.value]))
    yield (index) => {
      const collectors = waiting.map((pass) => pass(index)).filter((collect) => collect !== IGNORE)
      if (collectors.length === 0) return IGNORE
      return (batch) => {
        for (const collect of collectors) withScratch(() => collect(batch))
      }
    }
    steps = steps.map((step, at) => (step.done ? step : (all[at] as Passes<unknown>).next()))
  }
  return steps.map(({ value }) => value) as T
}

/** Gives a sub-aggregation's pass its batches, which are made from those of the parent. */
export type Feed = (index: OpenIndex, pass: Pass) => Collector

/** Runs the passes of sub-aggregations on the batches that `feed` makes. */
export function* through<T>(feed: Feed, passes: Passes<T>): Passes<T> {
  for (let step = passes.next(); ; step = passes.next()) {
    if (step.done) return step.value
    const pass = step.value
    yield (index) => {
      let wantsRows = false
      const collect = feed(index, (inner) => {
        const own = pass(inner)
        wantsRows = own !== IGNORE
        return own
      })
      return wantsRows ? collect : IGNORE
    }
  }
}

/** The collector of a pass that wants no rows of this index. */
export const IGNORE: Collector = () => {}

/** The item of a `perIndex` list that is for this index. */
export function forIndex<T>(items: readonly T[], { position }: OpenIndex): T {
  return items[position] as T
}

let sharedZeros = new Int32Array(0)
let sharedSequence = new Int32Array(0)

/** 0, 0, 0... The array is shared, and must not be changed. */
function zeros(length: number): Int32Array {
  if (length > sharedZeros.length) sharedZeros = new Int32Array(length)
  return sharedZeros.subarray(0, length)
}

/** 0, 1, 2... The array is shared, and must not be changed. */
export function sequence(length: number): Int32Array {
  if (length > sharedSequence.length) sharedSequence = new Int32Array(length).map((_, at) => at)
  return sharedSequence.subarray(0, length)
}

/** Visits the root documents that match, all for the owner 0. */
export function forEachBatch({ blocks }: OpenIndex, query: Clause, collect: Collector): void {
  if (collect === IGNORE) return
  blocks.forEachMatch(query, (block, rows) =>
    collect({ block, rows, owners: zeros(rows.length), ascends: true }),
  )
}

/** `items[places[0]]`, `items[places[1]]`... */
export function gather(items: ArrayLike<number>, places: Int32Array): Int32Array {
  const picked = scratchInts(places.length)
  for (let at = 0; at < places.length; at++) picked[at] = items[places[at] as number] as number
  return picked
}

/** The batch of the rows at these places, which ascend. */
export function pickRows({ block, rows, owners, ascends }: Batch, places: Int32Array): Batch {
  return { block, rows: gather(rows, places), owners: gather(owners, places), ascends }
}

/** The places from 0 up to `length` that pass a test. */
export function placesWhere(length: number, test: (place: number) => boolean): Int32Array {
  const places = scratchInts(length)
  let count = 0
  for (let place = 0; place < length; place++) if (test(place)) places[count++] = place
  return places.subarray(0, count)
}

/** A batch's rows as the engine wants them: ascending, and without repeats. */
function distinctRows(block: Block, rows: Rows): Rows {
  let at = 1
  while (at < rows.length && (rows[at - 1] as number) < (rows[at] as number)) at++
  if (at >= rows.length) return rows
  const isListed = markRows(block, rows)
  return placesWhere(block.size, (row) => isListed[row] === 1)
}

function markRows(block: Block, rows: Rows): Uint8Array {
  const marks = scratchBytes(block.size).fill(0)
  for (let at = 0; at < rows.length; at++) marks[rows[at] as number] = 1
  return marks
}

/** Returns what finds the places in a batch of the rows that match a clause. */
export function matcher(index: OpenIndex, clause: Clause, path: string): (batch: Batch) => Int32Array {
  const filter = index.blocks.filter(clause, path)
  return ({ block, rows }) => {
    const matches = markRows(block, filter(block, distinctRows(block, rows)))
    const places = scratchInts(rows.length)
    let count = 0
    for (let place = 0; place < rows.length; place++) {
      places[count] = place
      count += matches[rows[place] as number] as number
    }
    return places.subarray(0, count)
  }
}

/** Returns what gives the query's score at each place of a batch. A nested object has that of its document. */
export function batchScorer({ blocks, query }: OpenIndex): (batch: Omit<Batch, 'owners'>) => Float64Array {
  const score = blocks.scorer(query, '')
  return ({ block, rows }) => {
    const roots = block.at('')
    const rootRows = block.path === '' ? rows : gather(block.ancestors(''), rows)
    const distinct = distinctRows(roots, rootRows)
    const scores = score(roots, distinct)
    if (distinct === rootRows) return scores
    const byRow = scratchDoubles(roots.size)
    distinct.forEach((row, at) => {
      byRow[row] = scores[at] as number
    })
    const found = scratchDoubles(rootRows.length)
    for (let at = 0; at < found.length; at++) found[at] = byRow[rootRows[at] as number] as number
    return found
  }
}
