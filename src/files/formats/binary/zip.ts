import { Readable } from 'node:stream'
import * as zlib from 'node:zlib'
import yauzl from 'yauzl'
import type { InputFile } from '../../bytes/input-file.js'
import type { Note } from '../../notes.js'
import { checkInterruption, importError } from '../../problems.js'
import type { SizeLimit } from './size-limit.js'

const MAX_ENTRIES = 10_000

/** Zip archives that are documents, each known by an entry. */
const DOCUMENTS = {
  'xl/workbook.bin': 'an Excel workbook in the binary .xlsb format; save it as .xlsx or CSV',
  'content.xml': 'an OpenDocument file; save it as .xlsx or CSV',
  'Index/Document.iwa': 'a Numbers or Pages document; export it as .xlsx or CSV',
  'word/document.xml': 'a Word document',
  'ppt/presentation.xml': 'a PowerPoint presentation',
}

/** Folders, and what operating systems add to an archive. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.|Thumbs\.db$|desktop\.ini$)/
const DESCRIPTION = /(^|\/)(read_?me|licen[cs]e|notice|copying|changelog|citation|metadata)[^/]*$/i
const DATA_FILE = /\.(csv|tsv|tab|(nd|geo)?json|jsonl|xlsx|parquet)(\.gz)?$/i

/** The entries of a zip archive. Their names are only shown, never used as paths. */
export class ZipArchive {
  readonly entries: readonly yauzl.Entry[]
  private readonly name: string
  private readonly zip: yauzl.ZipFile

  private constructor(name: string, zip: yauzl.ZipFile, entries: readonly yauzl.Entry[]) {
    this.name = name
    this.zip = zip
    this.entries = entries
  }

  static async open(file: InputFile): Promise<ZipArchive> {
    const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
      const options = { autoClose: false }
      yauzl.fromRandomAccessReader(new FileAccess(file), file.size, options, (error, opened) =>
        error ? reject(error) : resolve(opened),
      )
    })
    const entries: yauzl.Entry[] = []
    await new Promise((resolve, reject) => {
      zip.on('entry', (entry: yauzl.Entry) => {
        if (entries.push(entry) <= MAX_ENTRIES) return
        zip.close()
        reject(importError({ file: file.name }, `the archive has more than ${MAX_ENTRIES} entries`))
      })
      zip.on('end', resolve).on('error', reject)
    })
    return new ZipArchive(file.name, zip, entries)
  }

  has(name: string): boolean {
    return this.entries.some(({ fileName }) => fileName === name)
  }

  /** The one entry that holds data, beside any read-me or licence. */
  onlyDataFile(note: Note): yauzl.Entry {
    const place = { file: this.name }
    const document = Object.entries(DOCUMENTS).find(([entry]) => this.has(entry))?.[1]
    if (document) throw importError(place, `this is ${document}`)
    const files = this.entries.filter(({ fileName }) => !CLUTTER.test(fileName))
    const undescriptive = files.filter(({ fileName }) => !DESCRIPTION.test(fileName))
    const named = undescriptive.filter(({ fileName }) => DATA_FILE.test(fileName))
    const candidates = [named, undescriptive, files].find((entries) => entries.length > 0) ?? []
    const [only, another] = candidates
    if (!only) throw importError(place, 'the archive has no file in it')
    if (another) {
      const names = candidates.slice(0, 5).map(({ fileName }) => fileName)
      const list = names.join(', ') + (candidates.length > names.length ? ', ...' : '')
      throw importError(
        place,
        `the archive has ${candidates.length} data files (${list}); unpack it and name one`,
      )
    }
    if (files.length > 1) note(`${this.name}: only ${only.fileName} was read, of ${files.length} files`)
    return only
  }

  async *content(entry: yauzl.Entry, limit: SizeLimit, signal?: AbortSignal): AsyncGenerator<Buffer> {
    const place = { file: this.name }
    if (entry.isEncrypted()) throw importError(place, 'the archive has a password; unpack it first')
    // The library fails an entry that grows beyond the size that it declares.
    limit.add(entry.uncompressedSize)
    const stream = await new Promise<Readable>((resolve, reject) =>
      this.zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
    )
    // Node has this function from 20.15 on.
    const canCheck = typeof zlib.crc32 === 'function'
    let checksum = 0
    for await (const bytes of stream as AsyncIterable<Buffer>) {
      checkInterruption(this.name, signal)
      if (canCheck) checksum = zlib.crc32(bytes, checksum)
      yield bytes
    }
    if (canCheck && checksum !== entry.crc32)
      throw importError(place, `${entry.fileName} in the archive is damaged: its checksum is wrong`)
  }
}

class FileAccess extends yauzl.RandomAccessReader {
  private readonly file: InputFile

  constructor(file: InputFile) {
    super()
    this.file = file
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.file.storedChunks(start, end), { objectMode: false })
  }
}
