import type { Json, JsonObject } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readObject } from '../../common/read.js'
import type { RankedDoc } from '../../dsl/resolved/sort-key.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { ReadDocument } from '../../engine/storage/read-documents.js'

/** What one hit is about: a document, or a nested object of one. */
export interface HitDocument extends RankedDoc {
  readonly root: ReadDocument
  readonly nested?: NestedObject
}

export interface NestedObject {
  /** How many nested objects lie within this one. */
  readonly span: number
  /** The hit's `_nested`. */
  readonly identity: JsonObject
  readonly source: JsonObject
}

/** Adds one part to each of the hits, which are in the order of their documents. */
export type HitPart = (documents: readonly HitDocument[], hits: readonly JsonObject[]) => void

/** Sets one member of each hit, except where `read` gives nothing. */
export function setEach(
  name: string,
  documents: readonly HitDocument[],
  hits: readonly JsonObject[],
  read: (document: HitDocument, at: number) => Json | undefined,
): void {
  documents.forEach((document, at) => {
    const value = read(document, at)
    const hit = hits[at]
    if (hit && value !== undefined) hit[name] = value
  })
}

export function sourceText(reader: IndexReader, root: ReadDocument): string {
  return root.source ?? reader.source(root)
}

export function parsedSource(
  reader: IndexReader,
  { root, nested }: Pick<HitDocument, 'root' | 'nested'>,
): JsonObject {
  return nested?.source ?? readObject(parseJson(sourceText(reader, root)), '_source')
}
