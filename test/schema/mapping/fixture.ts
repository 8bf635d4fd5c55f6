import { onTestFinished } from 'vitest'
import { perform, sessionOf } from '../../../src/api/perform.js'
import { type Json, type JsonObject, RawJson } from '../../../src/common/json.js'
import { parseJson } from '../../../src/common/json-parser.js'
import { stringifyJson } from '../../../src/common/json-writer.js'
import { rebuildIndex } from '../../../src/engine/storage/check/rebuild.js'
import { open, SortliteError } from '../../../src/index.js'

type Hit = { _id: string; sort: Json[]; fields?: JsonObject }

/** An index called `i` in a store of its own. It takes loose JSON, since many requests here are meant to be wrong. */
export class TestIndex {
  readonly store = open()
  private count = 0

  constructor(mappings: JsonObject = {}, settings: JsonObject = {}) {
    onTestFinished(() => this.store.close())
    this.call('indices.create', { mappings, settings })
  }

  call(action: Parameters<typeof perform>[1], params: JsonObject = {}): JsonObject {
    return parseJson(stringifyJson(perform(this.store, action, { index: 'i', ...params }))) as JsonObject
  }

  /** Numbers the documents from 0. One given as text keeps its spelling. */
  add(...documents: (JsonObject | string)[]): this {
    for (const each of documents) {
      this.call('index', {
        id: String(this.count),
        document: typeof each === 'string' ? new RawJson(each) : each,
      })
      this.count++
    }
    return this
  }

  hits(request: JsonObject): Hit[] {
    return (this.call('search', request).hits as { hits: Hit[] }).hits
  }

  /** The numbers of the matching documents. */
  find(query: JsonObject): number[] {
    return this.hits({ query, sort: '_doc' }).map((hit) => Number(hit._id))
  }

  /** The stored values of a field, document by document, as JSON text. */
  stored(field: string): string {
    const hits = this.hits({ docvalue_fields: [field], sort: '_doc' })
    return stringifyJson(hits.map((hit) => hit.fields?.[field] ?? []))
  }

  /** Indexes every document again, as a repair does. */
  rebuild(): void {
    rebuildIndex(sessionOf(this.store).folder.file('i'))
  }

  mapping(): JsonObject {
    return (this.call('indices.getMapping').i as { mappings: JsonObject }).mappings
  }
}

/** An index with the one field `f`, and a document for each value, given as JSON text. */
export function withField(definition: JsonObject, ...values: string[]): TestIndex {
  return new TestIndex({ properties: { f: definition } }).add(...values.map((value) => `{"f": ${value}}`))
}

/** The whole body of the error that `run` must throw, as `type: reason` lines. */
export function failure(run: () => unknown): string {
  try {
    run()
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    const lines: string[] = []
    for (const first of [error, ...error.rootCauses()]) {
      for (let at: SortliteError | undefined = first; at; at = at.cause)
        lines.push(`${at.type}: ${at.reason}`)
    }
    return lines.join('\n')
  }
  throw new Error('Nothing was thrown')
}
