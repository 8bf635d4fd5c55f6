import { importError } from '../../problems.js'

/** Counts what one file unpacks to, and stops it at a limit: a few kilobytes can unpack to terabytes. */
export class SizeLimit {
  private readonly file: string
  private readonly limit: number
  private used = 0

  constructor(file: string, limit: number) {
    this.file = file
    this.limit = limit
  }

  add(bytes: number): void {
    this.expect(bytes)
    this.used += bytes
  }

  /** Fails if this many more bytes would be too many. */
  expect(bytes: number): void {
    if (this.used + bytes <= this.limit) return
    const megabytes = Number((this.limit / 2 ** 20).toPrecision(6))
    throw importError(
      { file: this.file },
      `it unpacks to more than ${megabytes} MB; --max-unpacked gives a higher limit`,
    )
  }
}
