// Which runs of document numbers make a block. A rewrite takes a new number, so a run never gains a document.

/** The root documents numbered from `start` up to `end`, with their nested objects. */
export interface DocRange {
  readonly start: number
  readonly end: number
}

/** A search has a fixed cost for each block, so most are as large as rows and codes of two bytes allow. */
export const LARGE_BLOCK = 61_440
/** The latest documents lie in small blocks until a large one is full. `State.packedBlocks` counts in these. */
export const SMALL_BLOCK = 4096
/** The documents after the last small block are packed in memory. A write only changes the last run of these. */
const TAIL_STEP = 256

/** Covers the numbers from `start` up to `end` with as few blocks as the sizes allow. */
export function blockRanges(start: number, end: number): DocRange[] {
  const ranges: DocRange[] = []
  for (let at = start; at < end; at = ranges.at(-1)?.end ?? end) {
    const left = end - at
    const full = [LARGE_BLOCK, SMALL_BLOCK].find((size) => at % size === 0 && size <= left)
    ranges.push({ start: at, end: at + (full ?? (left - (left % TAIL_STEP) || left)) })
  }
  return ranges
}
