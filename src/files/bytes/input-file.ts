import { closeSync, openSync, readSync } from 'node:fs'
import { open, stat } from 'node:fs/promises'
import { setImmediate } from 'node:timers/promises'
import { SortliteError } from '../../common/errors.js'
import { systemReason } from '../../common/system-errors.js'
import { importError } from '../problems.js'
import { gunzip, isGzip } from './gzip.js'
import { Spool } from './spool.js'

/** One read, and so about one transaction. */
export const CHUNK_BYTES = 1024 * 1024

/** A copy that is larger than this goes to a temporary file. */
const COPY_MEMORY_BYTES = 8 * CHUNK_BYTES

/** Hears how many of a file's stored bytes have been read. */
export type OnRead = (bytes: number) => void

/** The bytes of one input, which can be read more than once. */
export class InputFile {
  readonly name: string
  /** As stored, so before gzip is unpacked. */
  readonly size: number
  /** A copy of what can be read only once, such as a pipe. */
  private readonly copy: Spool | undefined

  private constructor(name: string, size: number, copy?: Spool) {
    this.name = name
    this.size = size
    this.copy = copy
  }

  /** `-` is `stdin`, by default that of the process. */
  static async open(path: string, stdin?: AsyncIterable<Uint8Array>): Promise<InputFile> {
    if (path === '-') return InputFile.copyOf('standard input', stdin ?? process.stdin)
    try {
      const stats = await stat(path)
      if (stats.isFile()) return new InputFile(path, stats.size)
      return await InputFile.copyOf(path, (await open(path)).createReadStream())
    } catch (error) {
      throw unreadable(path, error)
    }
  }

  static async copyOf(name: string, content: AsyncIterable<Uint8Array | string>): Promise<InputFile> {
    const copy = new Spool(COPY_MEMORY_BYTES)
    try {
      for await (const piece of content) copy.append(piece)
      return new InputFile(name, copy.size, copy)
    } catch (error) {
      copy.close()
      throw unreadable(name, error)
    }
  }

  /** The stored bytes from `start` up to `end`, or up to the end of the file. */
  async read(start: number, end: number): Promise<Buffer> {
    const length = Math.max(0, Math.min(end, this.size) - start)
    // This lets a signal or a message to stop come through.
    await setImmediate()
    if (this.copy) return this.copy.read(start, start + length)
    try {
      return readPart(this.name, start, length)
    } catch (error) {
      throw unreadable(this.name, error)
    }
  }

  /** The stored bytes from `start` up to `end`, in pieces. */
  async *storedChunks(start: number, end: number, onRead?: OnRead): AsyncGenerator<Buffer> {
    for (let position = start; position < Math.min(end, this.size); position += CHUNK_BYTES) {
      const bytes = await this.read(position, Math.min(end, position + CHUNK_BYTES))
      onRead?.(position + bytes.length)
      yield bytes
    }
  }

  /** The content, unpacked if it is gzip. */
  async *chunks(onRead?: OnRead): AsyncGenerator<Buffer> {
    const from = (start: number): AsyncGenerator<Buffer> => this.storedChunks(start, this.size, onRead)
    try {
      yield* isGzip(await this.read(0, 2)) ? gunzip(from, CHUNK_BYTES) : from(0)
    } catch (error) {
      throw unreadable(this.name, error)
    }
  }

  close(): void {
    this.copy?.close()
  }
}

/** It blocks, which is brief. An asynchronous read waits three times for a core, and an import uses them all. */
function readPart(path: string, start: number, length: number): Buffer {
  const descriptor = openSync(path, 'r')
  try {
    const bytes = Buffer.allocUnsafe(length)
    if (readSync(descriptor, bytes, 0, length, start) < length)
      throw new Error('it became shorter while it was read')
    return bytes
  } finally {
    closeSync(descriptor)
  }
}

export function unreadable(file: string, error: unknown): SortliteError {
  return error instanceof SortliteError
    ? error
    : importError({ file }, `cannot be read: ${systemReason(error)}`)
}
