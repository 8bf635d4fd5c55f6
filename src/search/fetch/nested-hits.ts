import type { JsonObject } from '../../common/json.js'
import { objectsAt, relativePath } from '../../common/source-paths.js'
import { filterObject } from '../../common/source-pruning.js'
import type { RankedDoc } from '../../dsl/resolved/sort-key.js'
import { docsOf } from '../../engine/plan/general.js'
import { scoreDocs } from '../../engine/plan/read-docs.js'
import { findTopDocs } from '../../engine/plan/top-docs.js'
import type { Descendant, DocumentRow, IndexReader } from '../../engine/storage/index-reader.js'
import { computesScores, type NestedHitList, sortKeysOf } from '../resolve/hit-list.js'
import type { Totals } from '../response.js'
import { type HitDocument, type NestedObject, parsedSource } from './hit-part.js'
import { wholeDocument } from './stored-fields.js'

/** The nested objects of one hit that a `nested` query matched: the page of them, and the totals of all. */
export function findNestedHits(
  reader: IndexReader,
  list: NestedHitList,
  holder: HitDocument,
): Totals & { readonly documents: HitDocument[] } {
  const { query, seed, path, from, size } = list
  const root = reader.document(holder.root.doc)
  const parent = { doc: holder.doc, span: holder.nested?.span ?? root.span }
  const selection = { query, seed, scores: computesScores(list), within: { path, parent } }
  const { rows } = findTopDocs(reader, { ...selection, keys: sortKeysOf(list), size: parent.span })
  if (rows.length === 0 || size === 0) return { documents: [], total: rows.length, maxScore: undefined }

  const descendants = reader.descendants(root)
  // The offsets count every object, also those that the mapping leaves out of `_source`.
  const source = wholeDocument(reader, root)
  const rules = reader.mapping.source
  const visible = (nested: NestedObject): NestedObject => ({
    ...nested,
    source: rules.enabled ? (filterObject(nested.source, path, rules) as JsonObject) : {},
  })
  const documents = rows
    .slice(from, from + size)
    .map(({ doc, keys }) => ({ doc, keys, root, nested: visible(locate(doc, descendants, source, '')) }))

  let maxScore: number | undefined
  if (list.keys.length === 0) maxScore = Number(rows[0]?.keys[0])
  else if (list.trackScores) maxScore = Math.max(...scoreDocs(reader, selection, docsOf(rows)).values())
  return { documents, total: rows.length, maxScore }
}

/** A nested object that was found by its number alone. Its root is the next document. */
export function nestedDocument(reader: IndexReader, found: RankedDoc): HitDocument {
  const root = reader.documentsFrom(found.doc, 1)[0] as DocumentRow
  const nested = locate(found.doc, reader.descendants(root), parsedSource(reader, { root }), '')
  return { ...found, root, nested }
}

/**
 * Finds a nested object in the source of the object at `base`, among whose `descendants` it is. An object's
 * number follows those of the objects within it, so the last one that spans `doc` is the outermost.
 */
function locate(
  doc: number,
  descendants: readonly Descendant[],
  holder: JsonObject,
  base: string,
): NestedObject {
  const outer = descendants.findLast(
    (other) => other.doc >= doc && other.doc - other.span <= doc,
  ) as Descendant
  const field = relativePath(outer.path, base)
  const offset = descendants.filter((other) => other.path === outer.path && other.doc < outer.doc).length
  const source = objectsAt(holder, field)[offset] ?? {}
  if (outer.doc === doc) return { span: outer.span, identity: { field, offset }, source }

  const within = descendants.filter((other) => other.doc < outer.doc && other.doc >= outer.doc - outer.span)
  const inner = locate(doc, within, source, outer.path)
  return { ...inner, identity: { field, offset, _nested: inner.identity } }
}
