import { isObject, type Json } from '../../../common/json.js'
import type { TextFile } from '../../bytes/text-file.js'
import { fieldNames } from '../../field-names.js'
import type { Notes } from '../../notes.js'
import type { Format, ReadOptions } from '../../options.js'
import { importError } from '../../problems.js'
import { isValue, isYear } from '../table/row-kinds.js'
import { type FoundArray, findArrays, listedColumns, recordArrays } from './envelope.js'
import { tryParse } from './json-dialects.js'
import { jsonItems } from './json-items.js'
import type { JsonItem } from './json-scanner.js'
import { bulkActionOf, isFeature, isHit } from './json-shapes.js'

export interface JsonOptions extends ReadOptions {
  /** Whether the index or the options have a field or an object at this path already. */
  readonly isMapped?: (path: string) => boolean
  /** Whether one document would be of no use, so that a doubt about the array of records must be settled. */
  readonly needsRecords?: boolean
}

/** What each record is. A `row` is an array of values, in a file of such arrays. */
export type Shape = 'document' | 'hit' | 'feature' | 'bulk' | 'row'

export interface JsonLayout {
  readonly shape: Shape
  /** Where the array of records is. Empty for arrays and values at the top of the file. */
  readonly path: readonly string[]
  readonly hasValuePerLine: boolean
  /** For rows: the field of each column, and whether the first row gave them. */
  readonly names: readonly string[]
  readonly hasHeader: boolean
}

const SHAPES: Record<Format, Shape | undefined> = {
  ndjson: 'document',
  json: 'document',
  bulk: 'bulk',
  elasticdump: 'hit',
  response: 'hit',
  geojson: 'feature',
  csv: undefined,
  tsv: undefined,
}

/** Formats that hold their documents in an array within one object. `sign` tells them when it is empty. */
const WRAPPERS = [
  { format: 'response', path: ['hits', 'hits'], isItem: isHit, sign: /^\s*\{[^[]*"_shards"\s*:/ },
  {
    format: 'geojson',
    path: ['features'],
    isItem: isFeature,
    sign: /^\s*\{\s*"type"\s*:\s*"FeatureCollection"/,
  },
]

/** Finds where the records of a JSON file are, and what they are. */
export async function findJsonLayout(
  file: TextFile,
  head: string,
  options: JsonOptions,
  notes: Notes,
): Promise<JsonLayout> {
  const { format, records } = options
  let path = records === '.' ? [] : (records?.split('.') ?? (await wrapperPath(head, format)))
  const hasRows = path.length === 0 && hasRowPerLine(head)
  const isByLine = path.length === 0 && (format === 'ndjson' || hasValuePerLine(head) || hasRows)
  // Rows on lines of their own are examined as if they were in one array.
  let [first, second] = await firstItems(
    onlyHead(hasRows ? `[${head.trim().replace(/\n\s*/g, ',')}]` : head),
    path,
  )
  const isLoneObject =
    path.length === 0 && !second && (isByLine ? /^\s*\{.*\s*$/.test(head) : /^\s*(\/\/.*\s*)*\{/.test(head))
  const isOpen =
    records === undefined && (format ?? 'json') === 'json' && !/\.(ndjson|jsonl)(\.gz)?$/i.test(file.name)
  let arrays: FoundArray[] | undefined
  if (isLoneObject && isOpen && shapeOf(tryParse(first?.text)) === 'document') {
    arrays = await findArrays(file)
    path = envelopePath(file.name, arrays, first !== undefined, options, notes)
  }
  if (isOpen && path.length === 0 && followsPaging(head, first)) {
    notes.add(`${file.name}: the records are in the array after the first object, which is not data`)
    path = ['1']
  }
  // The first record may lie beyond the head, or be longer than it.
  if (path.length > 0 || (!first && !isByLine)) [first, second] = await firstItems(file.readUnixText(), path)

  const firstValue = tryParse(first?.text)
  const layout = { path, hasValuePerLine: isByLine && path.length === 0, names: [], hasHeader: false }
  if (first?.item === undefined || !Array.isArray(firstValue)) {
    if (options.columns)
      throw importError(
        { file: file.name },
        'this JSON has its own names, and --columns is for CSV and for arrays of arrays',
      )
    return { ...layout, shape: (format && SHAPES[format]) ?? shapeOf(firstValue) }
  }
  const given =
    options.columns ?? (path.length > 0 ? listedColumns(arrays ?? (await findArrays(file))) : undefined)
  const headings = given ?? headingsOf(file.name, firstValue, tryParse(second?.text), notes)
  const names = fieldNames(file.name, headings ?? firstValue.map(() => ''), notes)
  return { ...layout, shape: 'row', names, hasHeader: !given && headings !== undefined }
}

/** `isSmall` says that the object fits in the head of the file, and so may well be one document. */
function envelopePath(
  file: string,
  arrays: readonly FoundArray[],
  isSmall: boolean,
  options: JsonOptions,
  notes: Notes,
): string[] {
  const candidates = recordArrays(arrays)
  const [first, another] = candidates
  if (!first) return []
  const name = first.path.join('.')
  if (options.isMapped?.(name)) return []
  if (!another) {
    notes.add(
      `${file}: the records are the items of [${name}]; --records names another array, or . for the whole object`,
    )
    return [...first.path]
  }
  const flags = candidates.slice(0, 5).map(({ path }) => `--records ${path.join('.')}`)
  if (!isSmall || options.needsRecords) {
    const advice = `pass ${flags.join(' or ')}, or --records . for the whole object`
    throw importError({ file }, `it has several arrays of records; ${advice}`)
  }
  notes.add(
    `${file} is one object, so one document; ${flags.join(' or ')} imports the items of that array instead`,
  )
  return []
}

/** The first row, if it is all text that could be names. */
function headingsOf(
  file: string,
  first: readonly Json[],
  second: Json | undefined,
  notes: Notes,
): string[] | undefined {
  const isName = (value: Json, column: number): value is string =>
    typeof value === 'string' &&
    (isYear(value) ? !(Array.isArray(second) && isYear(String(second[column]))) : !isValue(value))
  if (first.every(isName)) {
    notes.add(`${file}: the first array holds the column names; --columns a,b,c names them if it is data`)
    return [...first]
  }
  notes.add(
    `${file}: the arrays have no names, so their values are [column_1] and so on; --columns a,b,c names them`,
  )
  return undefined
}

function shapeOf(value: Json | undefined): Shape {
  if (!isObject(value)) return 'document'
  if (bulkActionOf(value)) return 'bulk'
  if (isHit(value)) return 'hit'
  return isFeature(value) ? 'feature' : 'document'
}

async function wrapperPath(head: string, format: Format | undefined): Promise<string[]> {
  for (const wrapper of WRAPPERS) {
    if (format && format !== wrapper.format) continue
    const [first] = await firstItems(onlyHead(head), wrapper.path)
    if (format === 'response' || wrapper.sign.test(head) || wrapper.isItem(tryParse(first?.text)))
      return wrapper.path
  }
  return []
}

/** Reading by line is faster, and a broken line does not take the next ones with it. */
function hasValuePerLine(head: string): boolean {
  const [first = '', second = ''] = head.split('\n', 100).filter((line) => !/^\s*(\/\/|$)/.test(line))
  if (!first.trimStart().startsWith('{')) return false
  return tryParse(first) !== undefined || (/^\{.*\}\s*$/.test(second) && !/\}\s*,\s*$|\[\s*$/.test(first))
}

/** Whether the first two lines are each an array of plain values, and so rows rather than lists of documents. */
function hasRowPerLine(head: string): boolean {
  const rows = head.trimStart().split('\n', 2).map(tryParse)
  return (
    rows.length === 2 &&
    rows.every((row) => Array.isArray(row) && row.length > 0 && !isObject(row[0]) && !Array.isArray(row[0]))
  )
}

/** Some APIs answer with an array of two: an object about the page, and the array of records. */
function followsPaging(head: string, first: JsonItem | undefined): boolean {
  if (first?.item !== 1 || !first.text.startsWith('{')) return false
  return /^\s*,\s*\[\s*\{/.test(head.slice(head.indexOf(first.text) + first.text.length))
}

async function* onlyHead(head: string): AsyncGenerator<string> {
  yield head
}

/** The first batch of whole items. The text may stop anywhere, since the error for that comes after them. */
async function firstItems(texts: AsyncIterable<string>, path: readonly string[]): Promise<JsonItem[]> {
  for await (const items of jsonItems('', texts, path)) return items
  return []
}
