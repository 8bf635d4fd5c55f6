import { floatJson } from '../../common/java-numbers.js'
import { type JsonObject, setMember } from '../../common/json.js'
import { filterObject } from '../../common/source-pruning.js'
import { docsOf } from '../../engine/plan/general.js'
import { readDocs, scoreDocs } from '../../engine/plan/read-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import { ROOT } from '../../engine/storage/layout.js'
import { readVersions } from '../../engine/storage/read-documents.js'
import { IGNORED_FIELD, ROUTING_FIELD } from '../../schema/fields/metadata-fields.js'
import type { SearchRequest } from '../parse/search-request.js'
import { type HitList, sortKeysOf } from '../resolve/hit-list.js'
import { hitsJson } from '../response.js'
import { filterSource } from '../source-filter.js'
import { fieldsPart, ignoredValuesPart, storedValues } from './fields.js'
import { highlightPart } from './highlight/highlight-part.js'
import { type HitDocument, type HitPart, setEach, sourceText } from './hit-part.js'
import { findNestedHits } from './nested-hits.js'

export type HitFormat = Pick<SearchRequest, 'totalAsInt' | 'namedScores'>

type Renderer = (documents: readonly HitDocument[]) => JsonObject[]

/** Makes the hits of a list. A part that nobody asked for costs nothing per hit. */
export function hitRenderer(reader: IndexReader, list: HitList, format: HitFormat): Renderer {
  const { metadata, version, seqNo } = list.hit
  const index = reader.name
  const scoreAt = sortKeysOf(list).findIndex(({ source }) => source.kind === 'score')
  const parts = [
    scoreAt < 0 && list.trackScores ? scorePart(reader, list) : undefined,
    metadata && list.path === '' ? metadataPart(reader) : undefined,
    sourcePart(reader, list),
    fieldsPart(reader, list),
    ignoredValuesPart(reader, list),
    highlightPart(reader, list),
    sortPart(list),
    namedQueriesPart(reader, list, format),
    innerHitsPart(reader, list, format),
  ]

  return (documents) => {
    const versions =
      version || seqNo
        ? readVersions(
            reader,
            documents.map(({ root }) => root.doc),
          )
        : []
    const hits = documents.map(({ root, nested, keys }, at) => {
      const hit: JsonObject = { _index: index }
      if (metadata) hit._id = root.id
      if (nested) hit._nested = nested.identity
      if (version) hit._version = versions[at]?.version
      if (seqNo) {
        hit._seq_no = versions[at]?.seqNo
        hit._primary_term = 1
      }
      hit._score = scoreAt < 0 ? null : floatJson(Number(keys[scoreAt]))
      return hit
    })
    if (hits.length > 0) for (const part of parts) part?.(documents, hits)
    return hits
  }
}

function scorePart(reader: IndexReader, { query, seed, path }: HitList): HitPart {
  return (documents, hits) => {
    const scores = scoreDocs(reader, { query, seed, within: { path } }, docsOf(documents))
    setEach('_score', documents, hits, ({ doc }) => floatJson(scores.get(doc) ?? 0))
  }
}

function metadataPart(reader: IndexReader): HitPart {
  return (documents, hits) => {
    for (const field of [ROUTING_FIELD, IGNORED_FIELD]) {
      if (!reader.layout.column(field.name, ROOT)) continue
      const lists = readDocs(reader, storedValues(field), docsOf(documents))
      setEach(field.name, documents, hits, (_, at) => {
        const values = lists[at]
        return field === IGNORED_FIELD && values?.length ? values : values?.[0]
      })
    }
  }
}

function sourcePart(reader: IndexReader, { hit: { source }, path }: HitList): HitPart | undefined {
  if (!source.fetch || !reader.mapping.source.enabled) return undefined
  return (documents, hits) =>
    documents.forEach(({ root, nested }, at) => {
      const hit = hits[at] as JsonObject
      hit._source = nested
        ? filterObject(nested.source, path, source)
        : filterSource(sourceText(reader, root), source)
    })
}

function sortPart({ keys }: HitList): HitPart | undefined {
  if (keys.length === 0) return undefined
  return (documents, hits) =>
    documents.forEach((document, at) => {
      const hit = hits[at] as JsonObject
      hit.sort = keys.map((key, place) => key.emit(document.keys[place] ?? null))
    })
}

function namedQueriesPart(
  reader: IndexReader,
  { named, seed, path }: HitList,
  format: HitFormat,
): HitPart | undefined {
  if (named.length === 0) return undefined
  const clauses = new Map(
    named.filter((query) => query.path === path).map(({ name, clause }) => [name, clause]),
  )
  if (clauses.size === 0) return undefined
  return (documents, hits) => {
    const docs = docsOf(documents)
    const results = [...clauses].map(([name, query]) => ({
      name,
      scores: scoreDocs(reader, { query, seed, within: { path } }, docs),
    }))
    setEach('matched_queries', documents, hits, ({ doc }) => {
      const matched = results.filter(({ scores }) => scores.has(doc))
      if (matched.length === 0) return undefined
      if (!format.namedScores) return matched.map(({ name }) => name)
      return Object.fromEntries(matched.map(({ name, scores }) => [name, floatJson(scores.get(doc) ?? 0)]))
    })
  }
}

function innerHitsPart(reader: IndexReader, { innerHits }: HitList, format: HitFormat): HitPart | undefined {
  if (innerHits.length === 0) return undefined
  const totalFormat = { totalUpTo: Number.POSITIVE_INFINITY, totalAsInt: format.totalAsInt }
  const renderers = innerHits.map((list) => ({ list, render: hitRenderer(reader, list, format) }))
  return (documents, hits) =>
    setEach('inner_hits', documents, hits, (holder) => {
      const lists: JsonObject = {}
      for (const { list, render } of renderers) {
        const found = findNestedHits(reader, list, holder)
        setMember(lists, list.name, { hits: hitsJson(render(found.documents), found, totalFormat) })
      }
      return lists
    })
}
