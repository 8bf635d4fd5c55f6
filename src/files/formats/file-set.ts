import { InputFile } from '../bytes/input-file.js'
import { Survey, type SurveyOptions } from '../inference/survey.js'
import type { Notes } from '../notes.js'
import type { ImportProgress, ReadOptions } from '../options.js'
import { badRow, checkInterruption, importError, orRefusal } from '../problems.js'
import { type Unpacked, unpack } from './binary/unpack.js'
import type { JsonOptions } from './json/json-layout.js'
import { openReader } from './open-reader.js'
import { type FileRecord, placeOf, type RecordReader } from './record-reader.js'

export interface FileSetOptions extends JsonOptions {
  /** Paths, with `-` for `stdin`. */
  readonly files: readonly string[]
  readonly stdin?: AsyncIterable<Uint8Array>
  readonly onProgress?: ((progress: ImportProgress) => void) | undefined
}

export interface OpenFile extends Unpacked {
  readonly reader: RecordReader
}

const TABLE_FLAGS = {
  delimiter: '--delimiter',
  quotes: '--quotes',
  header: '--header',
  skip: '--skip',
  footer: '--footer',
} as const satisfies Partial<Record<keyof ReadOptions, string>>

/** The files of one import or one sort. They are read from start to end in each pass. */
export class FileSet {
  readonly files: OpenFile[] = []
  private readonly options: FileSetOptions
  private readonly toClose: InputFile[] = []

  constructor(options: FileSetOptions) {
    this.options = options
  }

  /** Finds each file's format. Call `close` afterwards, also if this fails. */
  async open(notes: Notes): Promise<void> {
    const { options } = this
    for (const path of options.files) {
      const file = await InputFile.open(path, options.stdin)
      this.toClose.push(file)
      const unpacked = await unpack(file, options, notes.add)
      this.toClose.push(unpacked.text)
      this.files.push({ ...unpacked, reader: await openReader(unpacked, options, notes) })
    }
    this.refuseUnusedOptions()
  }

  get readers(): RecordReader[] {
    return this.files.map(({ reader }) => reader)
  }

  /** The fields of the tables among the files. */
  get columnNames(): Set<string> {
    return new Set(this.readers.flatMap(({ table }) => table?.names ?? []))
  }

  get totalBytes(): number {
    return this.files.reduce((sum, { text }) => sum + text.size, 0)
  }

  /** One pass over all the records, which reports its progress under the name `phase`. */
  async *batches(phase: ImportProgress['phase']): AsyncGenerator<[RecordReader, FileRecord[]]> {
    const { signal, onProgress } = this.options
    const { totalBytes } = this
    let before = 0
    let rows = 0
    for (const { reader, text } of this.files) {
      let read = 0
      const onRead = (bytes: number): void => {
        read = bytes
      }
      for await (const records of reader.records(onRead)) {
        checkInterruption(reader.name, signal)
        if (records.length > 0) yield [reader, records]
        rows += records.length
        onProgress?.({ phase, share: totalBytes ? (before + read) / totalBytes : 1, rows })
      }
      before += text.size
    }
  }

  /** A pass that finds out what each file's fields hold. With `skipsBadRows`, a bad row does not end it. */
  async survey(options: SurveyOptions, skipsBadRows: boolean): Promise<Map<RecordReader, Survey>> {
    const surveys = new Map(
      this.readers.map((reader) => [reader, new Survey(reader.name, reader.syntax, options)]),
    )
    for await (const [reader, records] of this.batches('reading')) {
      const survey = surveys.get(reader) as Survey
      survey.records += records.length
      const observe = (record: FileRecord): void => reader.observe(record, survey)
      for (const record of records) {
        const error = orRefusal(observe, record)
        if (error && !skipsBadRows) throw badRow(placeOf(reader, record), error)
      }
    }
    return surveys
  }

  close(): void {
    for (const file of this.toClose) file.close()
  }

  private refuseUnusedOptions(): void {
    const { files, options } = this
    const [first] = files
    if (!first) return
    const place = { file: first.reader.name }
    if (options.sheet !== undefined && !files.some(({ madeFrom }) => madeFrom === 'xlsx'))
      throw importError(place, 'this is not a workbook, and --sheet is for xlsx')
    if (files.some(({ reader }) => reader.table)) return
    for (const [option, flag] of Object.entries(TABLE_FLAGS)) {
      if (options[option as keyof typeof TABLE_FLAGS] === undefined) continue
      throw importError(
        place,
        `this is ${first.madeFrom ? 'Parquet' : 'JSON'}, and ${flag} is for CSV and TSV`,
      )
    }
  }
}
