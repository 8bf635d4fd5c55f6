import { randomUUID } from 'node:crypto'
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { systemReason } from '../../common/system-errors.js'
import { importError } from '../problems.js'

/** Bytes that are appended and then read in any order. What does not fit in memory goes to a temporary file. */
export class Spool {
  /** The latest bytes. The system gives it memory only as it fills. */
  private readonly tail: Buffer
  private tailBytes = 0
  private fileBytes = 0
  private descriptor: number | undefined

  constructor(memoryBytes: number) {
    this.tail = Buffer.allocUnsafeSlow(memoryBytes)
  }

  get size(): number {
    return this.fileBytes + this.tailBytes
  }

  /** Text is stored as UTF-8. */
  append(data: string | Uint8Array): void {
    // A UTF-16 unit takes at most three bytes.
    const most = typeof data === 'string' ? data.length * 3 : data.length
    if (this.tailBytes + most > this.tail.length) {
      this.writeToFile(this.tail.subarray(0, this.tailBytes))
      this.tailBytes = 0
    }
    if (most > this.tail.length) this.writeToFile(typeof data === 'string' ? Buffer.from(data) : data)
    else if (typeof data === 'string') this.tailBytes += this.tail.write(data, this.tailBytes)
    else {
      this.tail.set(data, this.tailBytes)
      this.tailBytes += data.length
    }
  }

  /** The bytes from `start` up to `end`, which are valid until the next `append`. */
  read(start: number, end: number): Buffer {
    const { fileBytes } = this
    if (start >= fileBytes) return this.tail.subarray(start - fileBytes, end - fileBytes)
    const bytes = Buffer.allocUnsafe(end - start)
    this.copy(start, end, bytes, 0)
    return bytes
  }

  /** Puts the bytes from `start` up to `end` into `target`, from the position `at` on. */
  copy(start: number, end: number, target: Buffer, at: number): void {
    const { fileBytes, descriptor } = this
    const inFile = Math.max(0, Math.min(end, fileBytes) - start)
    for (let done = 0; descriptor !== undefined && done < inFile; )
      done += readSync(descriptor, target, at + done, inFile - done, start + done)
    if (end > fileBytes) this.tail.copy(target, at + inFile, start + inFile - fileBytes, end - fileBytes)
  }

  readText(start: number, end: number): string {
    const { fileBytes } = this
    if (start < fileBytes) return this.read(start, end).toString()
    return this.tail.toString('utf8', start - fileBytes, end - fileBytes)
  }

  readDouble(start: number): number {
    const { fileBytes } = this
    if (start < fileBytes) return this.read(start, start + 8).readDoubleLE()
    return this.tail.readDoubleLE(start - fileBytes)
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor)
    this.descriptor = undefined
  }

  private writeToFile(bytes: Uint8Array): void {
    try {
      this.descriptor ??= openUnnamedFile()
      writeFileSync(this.descriptor, bytes)
      this.fileBytes += bytes.length
    } catch (error) {
      const reason = `a temporary file cannot be written: ${systemReason(error)}; TMPDIR names another folder`
      throw importError({ file: tmpdir() }, reason)
    }
  }
}

/** Without a name, the file goes when the process does, however that ends. */
function openUnnamedFile(): number {
  const path = join(tmpdir(), `sortlite-${randomUUID()}`)
  const descriptor = openSync(path, 'wx+', 0o600)
  unlinkSync(path)
  return descriptor
}
