import { closeSync, openSync, statSync, writeFileSync } from 'node:fs'
import { csvLine } from '../../common/csv.js'
import { systemReason } from '../../common/system-errors.js'
import type { FileRecord, RecordReader } from '../formats/record-reader.js'
import { importError } from '../problems.js'

/** Refused rows in the format that they came in, to be mended and imported again. */
export class RejectsFile {
  private readonly path: string
  private readonly descriptor: number
  private heading: string | undefined

  constructor(path: string, inputs: readonly string[]) {
    this.path = path
    const identity = (file: string): string | undefined => {
      const stats = statSync(file, { bigint: true, throwIfNoEntry: false })
      return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined
    }
    const own = this.writing(() => identity(path))
    if (own && inputs.some((input) => identity(input) === own)) {
      throw importError({ file: path }, '--rejects would overwrite this input; name another file')
    }
    this.descriptor = this.writing(() => openSync(path, 'w'))
  }

  add(reader: RecordReader, records: readonly FileRecord[]): void {
    const lines = records.map((record) => reader.standalone(record))
    const heading = reader.table && csvLine(reader.table.names, reader.table.delimiter)
    if (heading !== undefined && heading !== this.heading) lines.unshift(heading)
    this.heading = heading
    this.writing(() => writeFileSync(this.descriptor, `${lines.join('\n')}\n`))
  }

  close(): void {
    closeSync(this.descriptor)
  }

  private writing<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      throw importError({ file: this.path }, `cannot be written: ${systemReason(error)}`)
    }
  }
}
