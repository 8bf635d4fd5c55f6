import { floatJson } from '../../common/java-numbers.js'
import { type JsonObject, setMember } from '../../common/json.js'
import { docsOf } from '../../engine/plan/general.js'
import { readDocs, scoreDocs } from '../../engine/plan/read-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import { ROOT } from '../../engine/storage/layout.js'
import { IGNORED_FIELD, ROUTING_FIELD } from '../../schema/fields/metadata-fields.js'
import type { SearchRequest } from '../parse/search-request.js'
import { type Listing, sortKeysOf } from '../resolve/listing.js'
import { hitsJson } from '../response.js'
import { filterObject, filterSource } from '../source-filter.js'
import { fieldsPart, ignoredValuesPart, storedValues } from './fields.js'
import { findNestedHits } from './nested-hits.js'
import { type HitPart, type Subject, setEach } from './subject.js'

export type HitFormat = Pick<SearchRequest, 'totalAsInt' | 'namedScores'>

type Renderer = (subjects: readonly Subject[]) => JsonObject[]

/** Makes the hits of a listing. A part that nobody asked for costs nothing per hit. */
export function hitRenderer(reader: IndexReader, listing: Listing, format: HitFormat): Renderer {
  const { metadata, version, seqNo } = listing.hit
  const index = reader.name
  const scoreAt = sortKeysOf(listing).findIndex(({ source }) => source.kind === 'score')
  const parts = [
    scoreAt < 0 && listing.trackScores ? scorePart(reader, listing) : undefined,
    metadata && listing.path === '' ? metadataPart(reader) : undefined,
    sourcePart(reader, listing),
    fieldsPart(reader, listing),
    ignoredValuesPart(reader, listing),
    sortPart(listing),
    namedQueriesPart(reader, listing, format),
    innerHitsPart(reader, listing, format),
  ]

  return (subjects) => {
    const hits = subjects.map(({ root, nested, keys }) => {
      const hit: JsonObject = { _index: index }
      if (metadata) hit._id = root.id
      if (nested) hit._nested = nested.identity
      if (version) hit._version = root.version
      if (seqNo) {
        hit._seq_no = root.seqNo
        hit._primary_term = 1
      }
      hit._score = scoreAt < 0 ? null : floatJson(Number(keys[scoreAt]))
      return hit
    })
    if (hits.length > 0) for (const part of parts) part?.(subjects, hits)
    return hits
  }
}

function scorePart(reader: IndexReader, { query, seed, path }: Listing): HitPart {
  return (subjects, hits) => {
    const scores = scoreDocs(reader, { query, seed, within: { path } }, docsOf(subjects))
    setEach('_score', subjects, hits, ({ doc }) => floatJson(scores.get(doc) ?? 0))
  }
}

function metadataPart(reader: IndexReader): HitPart {
  return (subjects, hits) => {
    for (const field of [ROUTING_FIELD, IGNORED_FIELD]) {
      if (!reader.layout.column(field.name, ROOT)) continue
      const lists = readDocs(reader, storedValues(field), docsOf(subjects))
      setEach(field.name, subjects, hits, (_, at) => {
        const values = lists[at]
        return field === IGNORED_FIELD && values?.length ? values : values?.[0]
      })
    }
  }
}

function sourcePart(reader: IndexReader, { hit: { source }, path }: Listing): HitPart | undefined {
  if (!source.fetch) return undefined
  return (subjects, hits) =>
    setEach('_source', subjects, hits, ({ root, nested }) =>
      nested ? filterObject(nested.source, path, source) : filterSource(reader.source(root), source),
    )
}

function sortPart({ keys }: Listing): HitPart | undefined {
  if (keys.length === 0) return undefined
  return (subjects, hits) =>
    setEach('sort', subjects, hits, (subject) => keys.map((key, at) => key.emit(subject.keys[at] ?? null)))
}

function namedQueriesPart(
  reader: IndexReader,
  { named, seed, path }: Listing,
  format: HitFormat,
): HitPart | undefined {
  const clauses = new Map(
    named.filter((query) => query.path === path).map(({ name, clause }) => [name, clause]),
  )
  if (clauses.size === 0) return undefined
  return (subjects, hits) => {
    const docs = docsOf(subjects)
    const results = [...clauses].map(([name, query]) => ({
      name,
      scores: scoreDocs(reader, { query, seed, within: { path } }, docs),
    }))
    setEach('matched_queries', subjects, hits, ({ doc }) => {
      const matched = results.filter(({ scores }) => scores.has(doc))
      if (matched.length === 0) return undefined
      if (!format.namedScores) return matched.map(({ name }) => name)
      return Object.fromEntries(matched.map(({ name, scores }) => [name, floatJson(scores.get(doc) ?? 0)]))
    })
  }
}

function innerHitsPart(reader: IndexReader, { innerHits }: Listing, format: HitFormat): HitPart | undefined {
  if (innerHits.length === 0) return undefined
  const totalFormat = { totalUpTo: Number.POSITIVE_INFINITY, totalAsInt: format.totalAsInt }
  const renderers = innerHits.map((listing) => ({ listing, render: hitRenderer(reader, listing, format) }))
  return (subjects, hits) =>
    setEach('inner_hits', subjects, hits, (holder) => {
      const lists: JsonObject = {}
      for (const { listing, render } of renderers) {
        const found = findNestedHits(reader, listing, holder)
        setMember(lists, listing.name, { hits: hitsJson(render(found.subjects), found, totalFormat) })
      }
      return lists
    })
}
