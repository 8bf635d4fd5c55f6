// A busy thread reads no messages, so a call is aborted through a number in shared memory.

const QUEUED = 0
/** The thread is reading, and may be stopped at any point. */
const READING = 1
/** The thread has begun a write, so it is too late to abort. */
const WRITING = 2
const ABORTED = 3

/** The state of one call. Each change is atomic, so both threads agree on whether the call was aborted. */
export class AbortFlag {
  readonly memory: SharedArrayBuffer
  private readonly state: Int32Array

  constructor(memory = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) {
    this.memory = memory
    this.state = new Int32Array(memory)
  }

  get aborted(): boolean {
    return Atomics.load(this.state, 0) === ABORTED
  }

  /** For the caller. Returns false if it is too late. */
  abort(): boolean {
    return this.change(QUEUED, ABORTED) || this.change(READING, ABORTED)
  }

  /** For the thread, before a read. */
  beginRead(): void {
    this.change(QUEUED, READING)
  }

  /** For the thread, before a write. Returns false if the caller has aborted first. */
  beginWrite(): boolean {
    if (!this.change(QUEUED, WRITING)) this.change(READING, WRITING)
    return !this.aborted
  }

  private change(from: number, to: number): boolean {
    return Atomics.compareExchange(this.state, 0, from, to) === from
  }
}
