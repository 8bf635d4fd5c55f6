// A binary format is first turned into a text format, so that headers, numbers and dates are read in one way.
import { LIMITS } from '../../../common/limits.js'
import { InputFile, unreadable } from '../../bytes/input-file.js'
import { containerOf } from '../../bytes/signatures.js'
import type { Note } from '../../notes.js'
import type { ReadOptions } from '../../options.js'
import { importError } from '../../problems.js'
import { SizeLimit } from './size-limit.js'

export interface Unpacked {
  /** The given file if that is text, and otherwise a temporary one. */
  readonly text: InputFile
  /** Set where the text was made from a binary format: CSV from a workbook, NDJSON from Parquet. */
  readonly madeFrom?: 'xlsx' | 'parquet'
}

/** `isMember` says that the file came out of a zip archive, where another archive is not opened. */
export async function unpack(
  file: InputFile,
  options: ReadOptions,
  note: Note,
  isMember = false,
): Promise<Unpacked> {
  const { name } = file
  const limit = new SizeLimit(name, options.maxUnpackedBytes ?? LIMITS.unpackedBytes)
  const container = containerOf(await file.read(0, 8))
  try {
    if (container === undefined) return { text: file }
    if (container === 'parquet') {
      const { parquetLines } = await import('./parquet.js')
      const lines = parquetLines(file, limit, options.signal)
      return { text: await InputFile.copyOf(name, lines), madeFrom: 'parquet' }
    }
    const { ZipArchive } = await import('./zip.js')
    const archive = await ZipArchive.open(file)
    if (archive.has('xl/workbook.xml')) {
      const { sheetLines } = await import('./xlsx.js')
      const lines = sheetLines(file, archive, options, note)
      return { text: await InputFile.copyOf(name, lines), madeFrom: 'xlsx' }
    }
    if (isMember) throw importError({ file: name }, 'this is an archive within an archive; unpack it first')

    const entry = archive.onlyDataFile(note)
    const content = archive.content(entry, limit, options.signal)
    const member = await InputFile.copyOf(`${name}/${entry.fileName}`, content)
    let unpacked: Unpacked | undefined
    try {
      unpacked = await unpack(member, options, note, true)
      return unpacked
    } finally {
      if (unpacked?.text !== member) member.close()
    }
  } catch (error) {
    throw unreadable(name, error)
  }
}
