import { readText } from '../bytes/decode.js'
import type { InputFile } from '../bytes/input-file.js'
import type { ReadOptions } from '../options.js'
import { importError } from '../problems.js'
import { openJsonReader } from './json/json-reader.js'
import type { RecordReader, TextReader } from './record-reader.js'

/** Enough text to tell the format by. */
const HEAD_LENGTH = 128 * 1024

const TABLE_FLAGS = {
  delimiter: '--delimiter',
  header: '--header',
  columns: '--columns',
  skip: '--skip',
  footer: '--footer',
  decimal: '--decimal',
}

/** Finds out what a file is, from its content first and its name second. */
export async function openReader(
  source: InputFile,
  options: ReadOptions,
  note: (message: string) => void,
): Promise<RecordReader> {
  const file = source.name
  const read: TextReader = (onRead) => readText(source, { encoding: options.encoding, note, onRead })
  const head = await readHead(read)
  const start = head.trimStart()
  if (start === '') throw importError({ file }, 'there is nothing in it')
  if (start.startsWith('```'))
    throw importError({ file }, 'it starts with a Markdown code fence; remove the ``` lines')
  if (/^<(\?xml|!doctype|html)/i.test(start))
    throw importError({ file }, 'this is XML or HTML, not JSON or CSV')
  if (/^[^\n]*[^\P{Cc}\t\n]/u.test(start) && options.delimiter === undefined) {
    throw importError({ file }, 'this is not text; import reads JSON and CSV, plain or in gzip')
  }

  if (isTable(file, start, options)) {
    if (options.records) throw importError({ file }, 'this is a table, and --records is for JSON')
    const { openTableReader } = await import('./table/table-reader.js')
    return openTableReader(file, head, read, options, note)
  }
  return openJsonReader(file, head, read, options, note)
}

/** Refuses an option that none of the files has a use for. */
export function checkTableOptions(inputs: readonly RecordReader[], options: ReadOptions): void {
  const [first] = inputs
  if (!first || inputs.some((input) => input.delimiter)) return
  for (const [option, flag] of Object.entries(TABLE_FLAGS)) {
    if (options[option as keyof typeof TABLE_FLAGS] === undefined) continue
    throw importError({ file: first.name }, `this is JSON, and ${flag} is for CSV and TSV`)
  }
}

async function readHead(read: TextReader): Promise<string> {
  let head = ''
  for await (const text of read()) {
    head += text
    if (head.length >= HEAD_LENGTH) break
  }
  return head.slice(0, HEAD_LENGTH)
}

function isTable(file: string, start: string, { format }: ReadOptions): boolean {
  if (format) return format === 'csv' || format === 'tsv'
  if (/^(\/\/.*\s*)*(\[\s*)?\{\s*["}]/.test(start)) return false
  if (/\.(csv|tsv|tab)(\.gz)?$/i.test(file)) return true
  return !/^[[{]/.test(start) && !/(json|jsonl)(\.gz)?$/i.test(file)
}
