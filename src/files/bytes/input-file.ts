import { randomUUID } from 'node:crypto'
import { type FileHandle, open, stat, unlink } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pipeline, Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { SortliteError } from '../../common/errors.js'
import { systemReason } from '../../common/system-errors.js'
import { importError } from '../problems.js'

/** One read, and so about one transaction. */
export const CHUNK_BYTES = 1024 * 1024

/** The bytes of one input, which can be read more than once. */
export class InputFile {
  readonly name: string
  /** As stored, so before any unpacking. */
  readonly size: number
  /** A copy of what can be read only once, such as a pipe. */
  private readonly spool: FileHandle | undefined

  private constructor(name: string, size: number, spool?: FileHandle) {
    this.name = name
    this.size = size
    this.spool = spool
  }

  static async open(path: string, stdin: AsyncIterable<Uint8Array>): Promise<InputFile> {
    const name = path === '-' ? 'standard input' : path
    try {
      if (path === '-') return await InputFile.spooled(name, stdin)
      const stats = await stat(path)
      if (stats.isFile()) return new InputFile(name, stats.size)
      return await InputFile.spooled(name, (await open(path)).createReadStream())
    } catch (error) {
      throw unreadable(name, error)
    }
  }

  private static async spooled(name: string, bytes: AsyncIterable<Uint8Array>): Promise<InputFile> {
    const path = join(tmpdir(), `sortlite-${randomUUID()}`)
    const spool = await open(path, 'wx+', 0o600)
    try {
      // Without a name, the copy goes when the process does, however that ends.
      await unlink(path)
      for await (const chunk of bytes) await spool.appendFile(chunk)
      return new InputFile(name, (await spool.stat()).size, spool)
    } catch (error) {
      await spool.close()
      throw error
    }
  }

  /** The content, unpacked if it is gzip. `onRead` hears how many of `size` bytes have been read. */
  async *chunks(onRead?: (bytes: number) => void): AsyncGenerator<Buffer> {
    let file: FileHandle | undefined
    try {
      file = this.spool ?? (await open(this.name))
      const { buffer: magic } = await file.read(Buffer.alloc(2), 0, 2, 0)
      const stored = readChunks(file, onRead)
      if (magic.readUInt16BE() !== 0x1f8b) yield* stored
      // A failure of either stream ends the iteration, so the callback has nothing to add.
      else
        yield* pipeline(
          Readable.from(stored, { objectMode: false }),
          createGunzip({ chunkSize: CHUNK_BYTES }),
          () => {},
        )
    } catch (error) {
      throw unreadable(this.name, error)
    } finally {
      if (!this.spool) await file?.close()
    }
  }

  async close(): Promise<void> {
    await this.spool?.close()
  }
}

async function* readChunks(file: FileHandle, onRead?: (bytes: number) => void): AsyncGenerator<Buffer> {
  for (let position = 0; ; ) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position)
    if (bytesRead === 0) return
    position += bytesRead
    onRead?.(position)
    yield buffer.subarray(0, bytesRead)
  }
}

function unreadable(file: string, error: unknown): SortliteError {
  return error instanceof SortliteError
    ? error
    : importError({ file }, `cannot be read: ${systemReason(error)}`)
}
