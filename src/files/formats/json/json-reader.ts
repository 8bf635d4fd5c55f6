import { SortliteError } from '../../../common/errors.js'
import { entriesOf, isObject, type Json } from '../../../common/json.js'
import { parseStrictJson } from '../../../common/json-parser.js'
import { singleLine } from '../../../common/json-writer.js'
import type { Format, ReadOptions } from '../../options.js'
import type { Operation, RecordReader, TextReader } from '../record-reader.js'
import { type JsonItem, jsonItems, jsonLines } from './json-items.js'
import {
  type BulkAction,
  bulkActionOf,
  bulkOperation,
  documentOperation,
  featureOperation,
  hitOperation,
  isFeature,
  isHit,
  parseObject,
} from './json-shapes.js'

interface JsonRecord extends JsonItem {
  /** In a bulk file: what `text` says, and the line after it. */
  readonly bulk?: BulkAction
  readonly document?: string
}

const OPERATIONS = {
  document: ({ text }) => documentOperation(parseObject(text), text),
  hit: ({ text }) => hitOperation(parseObject(text)),
  feature: ({ text }) => featureOperation(parseObject(text)),
  bulk: ({ bulk, document }) => bulkOperation(bulk, document),
} satisfies Record<string, (row: JsonRecord) => Operation>

type Shape = keyof typeof OPERATIONS

const SHAPES: Partial<Record<Format, Shape>> = {
  ndjson: 'document',
  json: 'document',
  bulk: 'bulk',
  elasticdump: 'hit',
  response: 'hit',
  geojson: 'feature',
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

export async function openJsonReader(
  file: string,
  head: string,
  read: TextReader,
  options: ReadOptions,
  note: (message: string) => void,
): Promise<RecordReader<JsonRecord>> {
  const path = options.records?.split('.') ?? (await wrapperPath(head, options.format))
  const byLine = path.length === 0 && (options.format === 'ndjson' || hasValuePerLine(head))
  const [first, second] = await firstItems(head, path)
  const firstValue = tryParse(first?.text)
  const shape = (options.format && SHAPES[options.format]) ?? shapeOf(firstValue)
  if (shape === 'document' && !second && first?.item === undefined && isObject(firstValue)) {
    const list = entriesOf(firstValue).find(([, value]) => Array.isArray(value) && isObject(value[0]))?.[0]
    if (list)
      note(`${file} is one object, so one document; --records ${list} imports the items of [${list}] instead`)
  }

  const operation = OPERATIONS[shape]
  return {
    name: file,
    rows(onRead) {
      const items = byLine ? jsonLines(file, read(onRead)) : jsonItems(file, read(onRead), path)
      return shape === 'bulk' ? pairBulkLines(items) : items
    },
    operation,
    observe(row, survey) {
      const { action, source } = operation(row)
      const documents = action === 'update' ? [source.doc, source.upsert] : [source]
      for (const document of documents) if (isObject(document)) survey.addDocument(document, row)
    },
    written: ({ text, document }) =>
      singleLine(text) + (document === undefined ? '' : `\n${singleLine(document)}`),
  }
}

function shapeOf(value: Json | undefined): Shape {
  if (bulkActionOf(value)) return 'bulk'
  if (isHit(value)) return 'hit'
  return isFeature(value) ? 'feature' : 'document'
}

async function wrapperPath(head: string, format: Format | undefined): Promise<string[]> {
  for (const wrapper of WRAPPERS) {
    if (format && format !== wrapper.format) continue
    const [first] = await firstItems(head, wrapper.path)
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

async function firstItems(head: string, path: readonly string[]): Promise<JsonItem[]> {
  async function* onlyHead(): AsyncGenerator<string> {
    yield head
  }
  // The head may stop anywhere; the error for that comes after the batch of whole items.
  for await (const items of jsonItems('', onlyHead(), path)) return items
  return []
}

function tryParse(text: string | undefined): Json | undefined {
  try {
    return text === undefined ? undefined : parseStrictJson(text)
  } catch (error) {
    if (error instanceof SortliteError) return undefined
    throw error
  }
}

async function* pairBulkLines(batches: AsyncIterable<JsonItem[]>): AsyncGenerator<JsonRecord[]> {
  let waiting: JsonRecord | undefined
  for await (const items of batches) {
    const rows: JsonRecord[] = []
    for (const item of items) {
      if (waiting) {
        rows.push({ ...waiting, document: item.text })
        waiting = undefined
        continue
      }
      const bulk = bulkActionOf(tryParse(item.text))
      if (bulk && bulk.action !== 'delete') waiting = { ...item, bulk }
      else rows.push({ ...item, bulk })
    }
    yield rows
  }
  if (waiting) yield [waiting]
}
