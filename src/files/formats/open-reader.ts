import { TextFile, withUnixLineEnds } from '../bytes/text-file.js'
import type { Notes } from '../notes.js'
import type { ReadOptions } from '../options.js'
import { importError } from '../problems.js'
import type { Unpacked } from './binary/unpack.js'
import type { JsonOptions } from './json/json-layout.js'
import { openJsonReader } from './json/json-reader.js'
import type { RecordReader } from './record-reader.js'
import { openTableReader } from './table/table-reader.js'

/** Enough text to tell the format by. */
const HEAD_LENGTH = 128 * 1024

/** Finds out what a file is, from its content first and its name second. */
export async function openReader(
  { text, madeFrom }: Unpacked,
  given: JsonOptions,
  notes: Notes,
): Promise<RecordReader> {
  const options = madeFrom ? { ...given, ...MADE_TEXT[madeFrom] } : given
  const file = new TextFile(text, options.encoding, notes.add)
  const place = { file: file.name }
  const head = await readHead(file)
  const start = head.trimStart()
  if (madeFrom === 'parquet') return openJsonReader(file, head, options, notes)
  if (start === '') throw importError(place, 'there is nothing in it')
  if (!madeFrom) refuseOtherText(file.name, start, options)

  if (!isTable(file.name, start, options)) return openJsonReader(file, head, options, notes)
  if (options.records) throw importError(place, 'this is a table, and --records is for JSON')
  return openTableReader(file, head, options, notes, madeFrom === 'xlsx')
}

/** How the text that was made from a binary format is written, whatever the options say of other files. */
const MADE_TEXT = {
  xlsx: { format: 'csv', encoding: 'utf-8', delimiter: ',', quotes: true },
  parquet: { format: 'ndjson', encoding: 'utf-8' },
} satisfies Record<string, ReadOptions>

function refuseOtherText(file: string, start: string, { delimiter }: ReadOptions): void {
  if (start.startsWith('```'))
    throw importError({ file }, 'it starts with a Markdown code fence; remove the ``` lines')
  if (/^<(\?xml|!doctype|html)/i.test(start))
    throw importError({ file }, 'this is XML or HTML, not JSON or CSV')
  if (/^[^\n]*[^\P{Cc}\t\n]/u.test(start) && delimiter === undefined) {
    const formats = 'JSON and CSV, plain or in gzip or zip, xlsx workbooks and Parquet'
    throw importError({ file }, `this is not text; sortlite reads ${formats}`)
  }
}

async function readHead(file: TextFile): Promise<string> {
  let head = ''
  for await (const text of file.read()) {
    head += text
    if (head.length >= HEAD_LENGTH) break
  }
  return withUnixLineEnds(head.slice(0, HEAD_LENGTH))
}

function isTable(file: string, start: string, { format }: ReadOptions): boolean {
  if (format) return format === 'csv' || format === 'tsv'
  if (/^(\/\/.*\s*)*(\[\s*)?\{\s*["}]/.test(start)) return false
  if (/\.(csv|tsv|tab)(\.gz)?$/i.test(file)) return true
  return !/^[[{]/.test(start) && !/(json|jsonl)(\.gz)?$/i.test(file)
}
