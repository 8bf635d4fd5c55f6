// Finds the intervals of a histogram for many codes, and works out few of them. Codes are in the order of their
// values, so all those between two samples of one interval are in that interval too.
import { scratchInts } from '../../../common/scratch.js'
import { gather } from '../passes.js'

/** Works out each code's interval, which is a number from 0, or -1 for a value that is to be left out. */
export type FindIntervals = (codes: Int32Array) => Int32Array

const CODES_PER_SAMPLE = 16

/** The codes in runs of `2 ** shift`. A run's entry in `known` is its interval, or -1 if that is not certain. */
interface Samples {
  readonly shift: number
  readonly known: Int32Array
}

function sample(count: number, maxCode: number, find: FindIntervals): Samples {
  if (maxCode === 0 || count < 4 * CODES_PER_SAMPLE) return { shift: 31, known: Int32Array.of(-1) }
  const shift = Math.max(0, Math.ceil(Math.log2((maxCode * CODES_PER_SAMPLE) / count)))
  const samples = scratchInts((maxCode >>> shift) + 2)
  for (let at = 1; at < samples.length - 1; at++) samples[at] = at << shift
  samples[0] = 1
  samples[samples.length - 1] = maxCode
  const known = find(samples)
  for (let at = 0; shift > 0 && at < known.length - 1; at++) if (known[at] !== known[at + 1]) known[at] = -1
  // The code 0 stands for `missing`, which may lie anywhere.
  known[0] = -1
  return { shift, known }
}

/** The interval of each code. */
export function intervalsOf(codes: Int32Array, maxCode: number, find: FindIntervals): Int32Array {
  const { shift, known } = sample(codes.length, maxCode, find)
  const intervals = scratchInts(codes.length)
  const places = scratchInts(codes.length)
  let left = 0
  for (let at = 0; at < codes.length; at++) {
    const interval = known[(codes[at] as number) >>> shift] as number
    intervals[at] = interval
    if (interval < 0) places[left++] = at
  }
  const found = find(gather(codes, places.subarray(0, left)))
  for (let at = 0; at < left; at++) intervals[places[at] as number] = found[at] as number
  return intervals
}

/** Counts whole runs of codes for `add`, and returns the intervals of the codes that are left. */
export function tallyIntervals(
  codes: Int32Array,
  maxCode: number,
  find: FindIntervals,
  add: (interval: number, count: number) => void,
): Int32Array {
  const { shift, known } = sample(codes.length, maxCode, find)
  const counts = scratchInts(known.length).fill(0)
  const rest = scratchInts(codes.length)
  let left = 0
  for (let at = 0; at < codes.length; at++) {
    const code = codes[at] as number
    const run = code >>> shift
    counts[run] = (counts[run] as number) + 1
    rest[left] = code
    left += (known[run] as number) >>> 31
  }
  for (let run = 0, count = 0; run < known.length; run++) {
    count += counts[run] as number
    if (known[run] === known[run + 1]) continue
    if (count > 0 && (known[run] as number) >= 0) add(known[run] as number, count)
    count = 0
  }
  return find(rest.subarray(0, left))
}
