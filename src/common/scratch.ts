// Arrays that last for one step of a search. Making a typed array costs a microsecond and work for the
// garbage collector, where a view of a shared buffer costs a twentieth of that.

const BYTES = 16 * 1024 * 1024

let buffer: ArrayBuffer | undefined
/** Outside `withScratch` the buffer counts as full, so that nothing is lent without an end. */
let used = BYTES
let depth = 0

/** Runs `work`, and then takes back the arrays that it was lent. */
export function withScratch<T>(work: () => T): T {
  const before = used
  if (depth++ === 0) used = 0
  try {
    return work()
  } finally {
    depth--
    used = before
  }
}

/** Where the lent bytes start in the buffer; -1 if they do not fit. */
function reserve(bytes: number): number {
  const start = used
  const end = start + ((bytes + 7) & ~7)
  if (end > BYTES) return -1
  buffer ??= new ArrayBuffer(BYTES)
  used = end
  return start
}

/** Its elements are arbitrary until they are written, as are those of the others. */
export function scratchInts(length: number): Int32Array {
  const start = reserve(4 * length)
  return start < 0 ? new Int32Array(length) : new Int32Array(buffer as ArrayBuffer, start, length)
}

export function scratchDoubles(length: number): Float64Array {
  const start = reserve(8 * length)
  return start < 0 ? new Float64Array(length) : new Float64Array(buffer as ArrayBuffer, start, length)
}

export function scratchBytes(length: number): Uint8Array {
  const start = reserve(length)
  return start < 0 ? new Uint8Array(length) : new Uint8Array(buffer as ArrayBuffer, start, length)
}
