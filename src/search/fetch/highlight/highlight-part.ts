// A hit's `highlight`: for each field that is asked for, fragments of its text with the query's matches marked.
import { checkDeadline } from '../../../common/deadline.js'
import { illegalArgument, unsupported } from '../../../common/errors.js'
import { type Json, type JsonObject, setMember } from '../../../common/json.js'
import { simplify } from '../../../dsl/queries/clauses/simplify.js'
import { resolveQuery } from '../../../dsl/queries/parse-query.js'
import type { ParsedQuery } from '../../../dsl/queries/query.js'
import type { Clause } from '../../../dsl/resolved/clause.js'
import { fieldValues } from '../../../dsl/scripts/field-values.js'
import { docsOf } from '../../../engine/plan/general.js'
import { readDocs, scoreDocs } from '../../../engine/plan/read-docs.js'
import type { IndexReader } from '../../../engine/storage/index-reader.js'
import type { Field } from '../../../schema/fields/field.js'
import { METADATA_FIELDS } from '../../../schema/fields/metadata-fields.js'
import type { Mapping } from '../../../schema/mapping/mapping.js'
import { hidesAny } from '../../../schema/mapping/source-rules.js'
import type { FieldHighlight } from '../../parse/highlight.js'
import type { HitList } from '../../resolve/hit-list.js'
import { type HitPart, parsedSource, setEach } from '../hit-part.js'
import { valueFetcher } from '../source-fields.js'
import { wholeDocument } from '../stored-fields.js'
import { fieldHighlighter, type HighlightedField } from './field-highlighter.js'
import type { IsMatched } from './query-matches.js'

/** A pattern finds fields of these types only. */
const PATTERN_TYPES = ['text', 'keyword', 'match_only_text']

export function highlightPart(reader: IndexReader, list: HitList): HitPart | undefined {
  const targets = findFields(list.context.mapping, list.hit.highlight)
  if (targets.size === 0) return undefined
  const queries = new Map<ParsedQuery | undefined, Clause>([[undefined, list.requestedQuery]])
  for (const { query } of list.hit.highlight)
    if (query && !queries.has(query))
      queries.set(query, resolveQuery(query, { ...list.context, nestedPath: list.path }))

  return (documents, hits) => {
    const docs = docsOf(documents)
    const isMatched = matchTest(reader, list, docs)
    const highlighters = [...targets].flatMap(([name, target]) => {
      const { field, options } = target
      const query = queries.get(options.query) ?? list.requestedQuery
      const highlight = fieldHighlighter(target, query, list, isMatched)
      if (!highlight) return []
      const valuesOf = valueReader(reader, list, field, docs)
      return [{ name, highlight, valuesOf, isStored: field.definition.store === true }]
    })
    if (highlighters.length === 0) return
    const needsWhole = hidesAny(reader.mapping.source) && highlighters.some(({ isStored }) => isStored)
    setEach('highlight', documents, hits, (document, at) => {
      const source = parsedSource(reader, document)
      const stored = needsWhole && !document.nested ? wholeDocument(reader, document.root) : source
      const fields: JsonObject = {}
      for (const { name, highlight, valuesOf, isStored } of highlighters) {
        checkDeadline()
        const fragments = highlight(valuesOf(isStored ? stored : source, at), document.doc)
        if (fragments.length > 0) setMember(fields, name, fragments)
      }
      return Object.keys(fields).length > 0 ? fields : undefined
    })
  }
}

/** A field's values in the hit at a place of `docs`: computed for a runtime field, and otherwise from its source. */
function valueReader(
  reader: IndexReader,
  { context, path }: HitList,
  field: Field,
  docs: readonly number[],
): (source: JsonObject, at: number) => Json[] {
  if (field.origin.kind !== 'runtime') return valueFetcher(context.mapping, { field }, path)
  const values = path === '' ? readDocs(reader, fieldValues(field, context), docs) : []
  const show = field.formatter()
  return (_, at) => values[at]?.map(show) ?? []
}

/** By the name that the hit shows. Of two patterns that find a field, the later one counts. */
function findFields(mapping: Mapping, requested: readonly FieldHighlight[]): Map<string, HighlightedField> {
  const targets = new Map<string, HighlightedField>()
  for (const options of requested) {
    const isPattern = options.pattern.includes('*')
    for (const name of mapping.fieldNames(options.pattern)) {
      const field = mapping.field(name)
      if (!field || METADATA_FIELDS.has(name)) continue
      const problem = problemWith(field, options)
      if (problem && !isPattern) throw problem
      if (!problem && (!isPattern || PATTERN_TYPES.includes(field.type)))
        targets.set(name, { field, options })
    }
  }
  return targets
}

function problemWith(field: Field, options: FieldHighlight): Error | undefined {
  const { type, boundary, matchedFields, requireFieldMatch } = options
  // A query on such a field is refused, so by default it has nothing to mark and needs no analyzer.
  const marksOthers = !requireFieldMatch || matchedFields.length > 0
  if (field.origin.kind === 'unindexed' && field.textual && marksOthers)
    return unsupported(`${field.origin.missing}, used by the field [${field.name}]`)
  if (type === 'fvh' && !String(field.definition.term_vector).startsWith('with_positions_offsets'))
    return illegalArgument(
      `the field [${field.name}] should be indexed with term vector with position offsets to be used with fast vector highlighter`,
    )
  if (type !== 'unified') return undefined
  if (boundary === 'chars') return illegalArgument('Invalid boundary scanner type: chars')
  if (matchedFields.length > 0 && !requireFieldMatch)
    return illegalArgument('Matched fields are not supported when [require_field_match] is set to [false]')
  return undefined
}

/** Asks the index once for each clause which of the page's documents match it. */
function matchTest(
  reader: IndexReader,
  { requestedQuery, seed, path }: HitList,
  docs: readonly number[],
): IsMatched {
  const answers = new Map<Clause, ReadonlyMap<number, number>>()
  return (clause, doc) => {
    if (clause === requestedQuery) return true
    const matched =
      answers.get(clause) ??
      scoreDocs(reader, { query: simplify({ kind: 'constant', clause }), seed, within: { path } }, docs)
    answers.set(clause, matched)
    return matched.has(doc)
  }
}
