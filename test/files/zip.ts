import { deflateRawSync, gzipSync } from 'node:zlib'

/** Little-endian numbers, each with its number of bytes. */
function fields(...values: [value: number, bytes: number][]): Buffer {
  return Buffer.concat(
    values.map(([value, bytes]) => {
      const field = Buffer.alloc(bytes)
      field.writeUIntLE(value, 0, Math.min(bytes, 6))
      return field
    }),
  )
}

/** A zip archive of these entries. With `declaredSize` it lies about how large they are. */
export function zip(entries: Record<string, string | Buffer>, declaredSize?: number): Buffer {
  let stored = Buffer.alloc(0)
  let directory = Buffer.alloc(0)
  for (const [name, content] of Object.entries(entries)) {
    const packed = deflateRawSync(content)
    // gzip ends in the same checksum that zip uses.
    const checksum = gzipSync(content).subarray(-8).readUInt32LE()
    const size = declaredSize ?? Buffer.byteLength(content)
    const about = fields(
      [20, 2],
      [0, 2],
      [8, 2],
      [0, 4],
      [checksum, 4],
      [packed.length, 4],
      [size, 4],
      [name.length, 2],
      [0, 2],
    )
    const listed = [
      fields([0x02014b50, 4], [20, 2]),
      about,
      fields([0, 10], [stored.length, 4]),
      Buffer.from(name),
    ]
    directory = Buffer.concat([directory, ...listed])
    stored = Buffer.concat([stored, fields([0x04034b50, 4]), about, Buffer.from(name), packed])
  }
  const count = Object.keys(entries).length
  const end = fields(
    [0x06054b50, 4],
    [0, 4],
    [count, 2],
    [count, 2],
    [directory.length, 4],
    [stored.length, 4],
    [0, 2],
  )
  return Buffer.concat([stored, directory, end])
}
