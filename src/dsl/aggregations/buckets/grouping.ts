// What the aggregations with many buckets share. Each says only how rows fall into groups, such as terms or
// days. A group of one owner is a candidate, and the candidates that the aggregation chooses are its buckets.
import { checkDeadlineAt } from '../../../common/deadline.js'
import { scratchInts, withScratch } from '../../../common/scratch.js'
import type { Batch, Children, OpenIndex, Passes } from '../aggregation.js'
import type { Budget } from '../budget.js'
import { through } from '../passes.js'
import type { Bucket, BucketKey } from '../results.js'
import { PairIds, withRoom } from '../values/ids.js'

/** Says that the row at `places[i]` of a batch is in the group `groups[i]`. Groups are numbered from 0. */
export type Emit = (places: Int32Array, groups: Int32Array) => void

/**
 * Emits each row once for each of its groups, in any number of calls. A group's places must ascend.
 * Where only counts are wanted it is given `tally`, to which it may report many rows at once. The places
 * that it emits are not read then.
 */
export type Grouping = (index: OpenIndex) => (batch: Batch, emit: Emit, tally?: Tally) => void

type Tally = (group: number, count: number) => void

export interface Candidate {
  readonly owner: number
  readonly group: number
  readonly count: number
}

/** About what a candidate takes, with its place in a list. */
export const CANDIDATE_BYTES = 64

/**
 * Each owner's candidates that have documents. If `allAreShown`, it stops as soon as there are more of them
 * than a response may have buckets.
 */
export function* countGroups(
  grouping: Grouping,
  owners: number,
  budget: Budget,
  allAreShown = false,
): Passes<Candidate[][]> {
  // A sole owner's counts are listed by group. With more owners, they go by the id of the pair.
  const pairs = owners > 1 ? new PairIds(budget) : undefined
  let counts: Int32Array = new Int32Array(0)
  let size = 0
  const tally: Tally = (slot, count) => {
    counts = withRoom(counts, slot)
    if (counts[slot] === 0) {
      if (allAreShown) budget.checkBuckets(++size)
      budget.reserve(CANDIDATE_BYTES)
    }
    counts[slot] = (counts[slot] as number) + count
  }
  const countEach = (slots: Int32Array): void => {
    let list = counts
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at] as number
      if (slot < list.length && list[slot] !== 0) (list[slot] as number)++
      else {
        tally(slot, 1)
        list = counts
      }
    }
  }
  yield (index) => {
    const group = grouping(index)
    if (!pairs) return (batch) => group(batch, (_, groups) => countEach(groups), tally)
    return (batch) =>
      group(batch, (places, groups) =>
        withScratch(() => countEach(pairIds(pairs, batch.owners, places, groups))),
      )
  }

  const candidates = Array.from({ length: owners }, (): Candidate[] => [])
  counts.forEach((count, slot) => {
    if (count === 0) return
    const owner = pairs?.firsts[slot] ?? 0
    candidates[owner]?.push({ owner, group: pairs?.seconds[slot] ?? slot, count })
  })
  return candidates
}

function pairIds(pairs: PairIds, owners: Int32Array, places: Int32Array, groups: Int32Array): Int32Array {
  const ids = scratchInts(groups.length)
  for (let at = 0; at < groups.length; at++)
    ids[at] = pairs.idOf(owners[places[at] as number] as number, groups[at] as number)
  return ids
}

/** Runs passes for which each of these candidates is an owner, numbered by its place in the list. */
export function runOn<T>(
  candidates: readonly Candidate[],
  grouping: Grouping,
  budget: Budget,
  passes: Passes<T>,
): Passes<T> {
  let find: Finder | undefined
  return through((index, pass) => {
    find ??= finder(candidates, budget)
    const placeOf = find
    const group = grouping(index)
    const collect = pass(index)
    return (batch) =>
      group(batch, (places, groups) => withScratch(() => collect(regroup(batch, places, groups, placeOf))))
  }, passes)
}

/** Gives a candidate's place in a list, or -1. */
type Finder = (owner: number, group: number) => number

/** The batch in which each row has its candidate for an owner. Rows of other candidates are left out. */
function regroup(batch: Batch, places: Int32Array, groups: Int32Array, find: Finder): Batch {
  const rows = scratchInts(places.length)
  const owners = scratchInts(places.length)
  let count = 0
  for (let at = 0; at < places.length; at++) {
    const place = places[at] as number
    const owner = find(batch.owners[place] as number, groups[at] as number)
    rows[count] = batch.rows[place] as number
    owners[count] = owner
    count += 1 - (owner >>> 31)
  }
  return { block: batch.block, rows: rows.subarray(0, count), owners: owners.subarray(0, count) }
}

function finder(candidates: readonly Candidate[], budget: Budget): Finder {
  if (candidates.every(({ owner }) => owner === 0)) {
    const places = new Int32Array(candidates.reduce((most, { group }) => Math.max(most, group + 1), 0))
    candidates.forEach(({ group }, place) => {
      places[group] = place + 1
    })
    return (owner, group) => (owner === 0 && group < places.length ? (places[group] as number) - 1 : -1)
  }
  const pairs = new PairIds(budget)
  for (const { owner, group } of candidates) pairs.idOf(owner, group)
  return (owner, group) => pairs.find(owner, group)
}

export interface Filling {
  readonly grouping: Grouping
  readonly children: Children
  readonly budget: Budget
  keyOf(candidate: Candidate): BucketKey
}

/** Makes buckets of each owner's chosen candidates, with the results of the sub-aggregations. */
export function* fillBuckets(
  chosen: readonly (readonly Candidate[])[],
  { grouping, children, budget, keyOf }: Filling,
): Passes<(owner: number) => Bucket[]> {
  const all = chosen.flat()
  budget.addBuckets(all.length)
  if (all.length === 0) return () => []
  const resultsOf = yield* runOn(all, grouping, budget, children.run(all.length))
  let place = 0
  const buckets = chosen.map((list) =>
    list.map((candidate) => {
      checkDeadlineAt(place)
      return { ...keyOf(candidate), count: candidate.count, results: resultsOf(place++) }
    }),
  )
  return (owner) => buckets[owner] ?? []
}

/** Gives every owner a bucket for each of the groups from 0 up to `size`, with documents or without. */
export function* fixedBuckets(
  size: number,
  owners: number,
  filling: Filling,
): Passes<(owner: number) => Bucket[]> {
  filling.budget.checkBuckets(owners * size)
  const counted = yield* countGroups(filling.grouping, owners, filling.budget)
  return yield* fillBuckets(
    counted.map((found, owner) => withEmptyGroups(found, owner, size)),
    filling,
  )
}

/** One owner's candidates for the groups from 0 up to `size`, of which those not `found` are empty. */
export function withEmptyGroups(found: readonly Candidate[], owner: number, size: number): Candidate[] {
  const candidates = Array.from({ length: size }, (_, group) => ({ owner, group, count: 0 }))
  for (const candidate of found) candidates[candidate.group] = candidate
  return candidates
}
