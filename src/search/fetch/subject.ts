import type { Json, JsonObject } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readObject } from '../../common/read.js'
import type { RankedDoc } from '../../engine/plan/search.js'
import type { DocumentRow, IndexReader } from '../../engine/storage/index-reader.js'

/** What one hit is about: a document, or a nested object of one. */
export interface Subject extends RankedDoc {
  readonly root: DocumentRow
  readonly nested?: NestedObject
}

export interface NestedObject {
  /** How many nested objects lie within this one. */
  readonly span: number
  /** The hit's `_nested`. */
  readonly identity: JsonObject
  readonly source: JsonObject
}

/** Adds one part to each of the hits, which are in the order of their subjects. */
export type HitPart = (subjects: readonly Subject[], hits: readonly JsonObject[]) => void

/** Sets one member of each hit, except where `read` gives nothing. */
export function setEach(
  name: string,
  subjects: readonly Subject[],
  hits: readonly JsonObject[],
  read: (subject: Subject, at: number) => Json | undefined,
): void {
  subjects.forEach((subject, at) => {
    const value = read(subject, at)
    const hit = hits[at]
    if (hit && value !== undefined) hit[name] = value
  })
}

export function parsedSource(
  reader: IndexReader,
  { root, nested }: Pick<Subject, 'root' | 'nested'>,
): JsonObject {
  return nested?.source ?? readObject(parseJson(reader.source(root)), '_source')
}
