// How `sort` writes the rows of files: in their own format, or converted to another.
import { csvLine } from '../../common/csv.js'
import type { TextStyle } from '../../files/bytes/text-file.js'
import type { OpenFile } from '../../files/formats/file-set.js'
import type { Frame, RecordReader } from '../../files/formats/record-reader.js'
import type { Note } from '../../files/notes.js'
import { print, printExactly } from '../terminal.js'
import { DelimitedOutput, TableOutput } from './converted-rows.js'
import { JsonOutput } from './json-rows.js'
import type { RowChoices, RowOutput } from './row-output.js'

export function chooseRowOutput(files: readonly OpenFile[], choices: RowChoices, note: Note): RowOutput {
  const readers = files.map(({ reader }) => reader)
  const { format, fields } = choices
  const [first] = readers
  const binary = files.find(({ madeFrom }) => madeFrom)
  const areAlike = readers.every((reader) => reader.frame().kind === first?.frame().kind)
  const canCopy = areAlike && !binary && !fields
  switch (format) {
    case 'table':
      return new TableOutput(readers, choices)
    case 'json':
    case 'ndjson':
      return new JsonOutput(readers, format, fields)
    case 'csv':
    case 'tsv': {
      const delimiter = format === 'csv' ? ',' : '\t'
      const table = first?.table
      if (!canCopy || table?.delimiter !== delimiter || !table.quotes)
        return new DelimitedOutput(readers, delimiter, fields)
      return copiedRows(csvLine(table.headings, delimiter))
    }
    case undefined: {
      if (canCopy) return ownFormat(readers)
      const written = first?.table ? 'one table' : 'NDJSON'
      if (binary)
        note(
          `${binary.reader.name}: sortlite writes only text, so the rows are written as ${first?.table ? 'CSV' : written}`,
        )
      else if (!areAlike)
        note(`the files differ in format or columns, so their rows are written anew, as ${written}`)
      return first?.table
        ? new DelimitedOutput(readers, first.table.delimiter, fields)
        : new JsonOutput(readers, 'ndjson', fields)
    }
    default:
      return format satisfies never
  }
}

/** The rows as they are, under a plain header, with no title or footnote. */
function copiedRows(header: string): RowOutput {
  return {
    rowText: () => (reader, record) => reader.written(record),
    async print(chosen) {
      await print(header)
      for (const rows of chosen.texts()) await print(rows.join('\n'))
    },
  }
}

/** The rows as they are, within the text that the first file has around its rows, and in its encoding. */
function ownFormat(readers: readonly RecordReader[]): RowOutput {
  let framing: RecordReader | undefined
  return {
    rowText: () => (reader, record) => {
      // A file without rows does not show what stands between two.
      framing ??= reader
      return reader.written(record)
    },
    async print(chosen) {
      const frames = [framing ?? [], readers].flat().map((reader) => reader.frame())
      const [{ before, separator, after, empty, style }] = frames as [Frame]
      const areEncodedAlike = frames.every((other) => other.style.encoding === style.encoding)
      const encode = await encoderFor(areEncodedAlike ? style : { ...style, encoding: 'utf-8' })
      const mark = style.hasByteOrderMark ? '\ufeff' : ''
      let isFirst = true
      for (const rows of chosen.joined(separator)) {
        await printExactly(encode(Buffer.concat([Buffer.from(isFirst ? mark + before : separator), rows])))
        isFirst = false
      }
      await printExactly(encode(Buffer.from(isFirst ? mark + empty : after)))
    },
  }
}

async function encoderFor({ encoding }: TextStyle): Promise<(utf8: Buffer) => Buffer> {
  if (encoding === 'utf-8') return (utf8) => utf8
  const { default: iconv } = await import('iconv-lite')
  return (utf8) => iconv.encode(utf8.toString(), encoding, { addBOM: false })
}
