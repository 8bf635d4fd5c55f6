import { isObject, type Json, type JsonObject } from '../../../common/json.js'
import { singleLine, stringifyJson } from '../../../common/json-writer.js'
import type { OnRead } from '../../bytes/input-file.js'
import type { TextFile } from '../../bytes/text-file.js'
import { convertDocument } from '../../inference/convert-document.js'
import type { Converters } from '../../inference/converters.js'
import type { Survey } from '../../inference/survey.js'
import type { Notes } from '../../notes.js'
import type { Frame, Operation, RecordReader } from '../record-reader.js'
import { DialectParser, tryParse } from './json-dialects.js'
import { jsonItems, jsonLines } from './json-items.js'
import { findJsonLayout, type JsonLayout, type JsonOptions } from './json-layout.js'
import type { JsonItem, Surroundings } from './json-scanner.js'
import {
  type BulkAction,
  bulkActionOf,
  bulkOperation,
  documentOperation,
  featureOperation,
  hitOperation,
  rowObject,
} from './json-shapes.js'

interface JsonRecord extends JsonItem {
  /** In a bulk file: what `text` says, and the line after it. */
  readonly bulk?: BulkAction
  readonly document?: string
}

export async function openJsonReader(
  file: TextFile,
  head: string,
  options: JsonOptions,
  notes: Notes,
): Promise<RecordReader<JsonRecord>> {
  const parser = new DialectParser(file.name, notes.add, options.isMapped ?? (() => false))
  return new JsonReader(file, await findJsonLayout(file, head, options, notes), parser)
}

class JsonReader implements RecordReader<JsonRecord> {
  readonly name: string
  readonly syntax = 'json'
  private readonly file: TextFile
  private readonly layout: JsonLayout
  private readonly parser: DialectParser
  private converters: Converters | undefined
  private surroundings: Surroundings = { before: [], after: '', places: new Set() }
  /** The text of the first row of an array of arrays, if that holds the column names. */
  private header: string | undefined

  constructor(file: TextFile, layout: JsonLayout, parser: DialectParser) {
    this.name = file.name
    this.file = file
    this.layout = layout
    this.parser = parser
  }

  records(onRead?: OnRead): AsyncGenerator<JsonRecord[]> {
    const { shape, path, hasValuePerLine, hasHeader } = this.layout
    const texts = this.file.readUnixText(onRead)
    this.surroundings = { before: [], after: '', places: new Set() }
    const items = hasValuePerLine
      ? jsonLines(this.name, texts)
      : jsonItems(this.name, texts, path, this.surroundings)
    if (hasHeader) return this.withoutHeader(items)
    return shape === 'bulk' ? pairBulkLines(items) : items
  }

  observe(record: JsonRecord, survey: Survey): void {
    if (this.layout.shape === 'feature') survey.geometryField = 'geometry'
    for (const document of documentsOf(this.unconverted(record))) survey.addDocument(document, record)
  }

  prepare(converters: Converters): void {
    this.converters = converters.byField.size > 0 || converters.centres.size > 0 ? converters : undefined
  }

  operation(record: JsonRecord): Operation {
    const operation = this.unconverted(record)
    const { converters } = this
    if (!converters) return operation
    const changed = documentsOf(operation).filter((document) => convertDocument(document, converters))
    return changed.length > 0 ? { ...operation, text: undefined } : operation
  }

  written({ text, document }: JsonRecord): string {
    const { lineEnd } = this.file.style
    const written = document === undefined ? text : `${text}\n${document}`
    return lineEnd === '\n' ? written : written.replaceAll('\n', lineEnd)
  }

  standalone({ text, document }: JsonRecord): string {
    const { shape, names } = this.layout
    const values = shape === 'row' ? tryParse(text) : undefined
    // On a line of its own, a row needs the names with it.
    if (Array.isArray(values) && values.length <= names.length) return stringifyJson(rowObject(values, names))
    return singleLine(text) + (document === undefined ? '' : `\n${singleLine(document)}`)
  }

  spelled(record: JsonRecord): JsonObject {
    const { source, id } = this.unconverted(record)
    return id === undefined ? source : { _id: id, ...source }
  }

  frame(): Frame {
    const { style } = this.file
    const { shape, names, hasValuePerLine } = this.layout
    const { before, after, places } = this.surroundings
    const kind = JSON.stringify([shape, names, hasValuePerLine])
    const withLineEnds = (text: string): string => text.replaceAll('\n', style.lineEnd)
    if (hasValuePerLine || places.has('top')) {
      const header = this.header === undefined ? '' : this.header + style.lineEnd
      return { kind, before: header, separator: style.lineEnd, after: style.lineEnd, empty: header, style }
    }

    // The text between two items may also close one array and open the next, and then it is of no use.
    const between = before.slice(1).find((text) => /^\s*,\s*$/.test(text)) ?? ','
    const opening = withLineEnds((before[0] ?? '') + (this.header ?? ''))
    const separator = withLineEnds(between)
    const closing = withLineEnds(after.replace(/^\s*,/, ''))
    return {
      kind,
      before: this.header ? opening + separator : opening,
      separator,
      after: closing,
      empty: opening + closing,
      style,
    }
  }

  private unconverted({ text, bulk, document }: JsonRecord): Operation {
    const { parser } = this
    const { shape, names } = this.layout
    switch (shape) {
      case 'document': {
        const parsed = parser.object(text)
        return documentOperation(parsed.object, parsed.text)
      }
      case 'hit':
        return hitOperation(parser.object(text).object)
      case 'feature':
        return featureOperation(parser.object(text).object)
      case 'bulk':
        return bulkOperation(bulk, bulk && document !== undefined ? parser.object(document) : undefined)
      case 'row':
        return documentOperation(rowObject(parser.value(text).value, names))
      default:
        return shape satisfies never
    }
  }

  private async *withoutHeader(batches: AsyncIterable<JsonItem[]>): AsyncGenerator<JsonItem[]> {
    this.header = undefined
    for await (const items of batches) {
      this.header ??= items.shift()?.text
      yield items
    }
  }
}

function documentsOf({ action, source }: Operation): JsonObject[] {
  const parts: (Json | undefined)[] = action === 'update' ? [source.doc, source.upsert] : [source]
  return parts.filter(isObject)
}

async function* pairBulkLines(batches: AsyncIterable<JsonItem[]>): AsyncGenerator<JsonRecord[]> {
  let waiting: JsonRecord | undefined
  for await (const items of batches) {
    const records: JsonRecord[] = []
    for (const item of items) {
      if (waiting) {
        records.push({ ...waiting, document: item.text })
        waiting = undefined
        continue
      }
      const bulk = bulkActionOf(tryParse(item.text))
      if (bulk && bulk.action !== 'delete') waiting = { ...item, bulk }
      else records.push({ ...item, bulk })
    }
    yield records
  }
  if (waiting) yield [waiting]
}
