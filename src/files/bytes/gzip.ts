import { createGunzip, type Gunzip } from 'node:zlib'

/** The stored bytes of a file from a position on. */
type ReadFrom = (start: number) => AsyncIterable<Buffer>

export function isGzip(start: Buffer): boolean {
  return start[0] === 0x1f && start[1] === 0x8b
}

/**
 * The content of every member of a gzip file. Node's stream ends without a word at the zeros that tapes and
 * some loggers put between members, so it is started again after them. Anything else there is an error.
 */
export async function* gunzip(readFrom: ReadFrom, chunkSize: number): AsyncGenerator<Buffer> {
  for (let start: number | undefined = 0; start !== undefined; ) {
    const stream = createGunzip({ chunkSize })
    void feed(stream, readFrom(start)).catch((error: Error) => stream.destroy(error))
    yield* stream
    start = await firstNonZero(readFrom, start + stream.bytesWritten)
  }
}

/** Stops at the first piece that the stream does not use up, so that `bytesWritten` is where it ended. */
async function feed(stream: Gunzip, pieces: AsyncIterable<Buffer>): Promise<void> {
  let given = 0
  for await (const piece of pieces) {
    await new Promise((resolve) => stream.write(piece, resolve))
    given += piece.length
    if (stream.destroyed || stream.bytesWritten < given) return
  }
  stream.end()
}

async function firstNonZero(readFrom: ReadFrom, start: number): Promise<number | undefined> {
  let position = start
  for await (const bytes of readFrom(start)) {
    const at = bytes.findIndex((byte) => byte !== 0)
    if (at >= 0) return position + at
    position += bytes.length
  }
  return undefined
}
