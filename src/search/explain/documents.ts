import { floatJson } from '../../common/java-numbers.js'
import type { Json } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { stringifyJson } from '../../common/json-writer.js'
import { readList } from '../../common/read.js'
import { bool, type Clause } from '../../dsl/resolved/clause.js'
import type { KeyValue, SortKey } from '../../dsl/resolved/sort-key.js'
import type { ResolvedKey } from '../../dsl/sort/sort-spec.js'
import { scoreDocs } from '../../engine/plan/read-docs.js'
import { findTopDocs } from '../../engine/plan/top-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { Field } from '../../schema/fields/field.js'
import { METADATA_FIELDS } from '../../schema/fields/metadata-fields.js'
import { computesScores, sortKeysOf } from '../resolve/hit-list.js'
import type { IndexSearch } from '../resolve/index-search.js'
import type { FoundDoc } from '../run/find.js'
import type { DocumentExplanation, KeyExplanation } from './explanation.js'
import { droppedValueWarnings } from './warnings.js'

export interface Explained {
  readonly found: FoundDoc
  readonly explanation: DocumentExplanation<Json>
  readonly warnings: readonly string[]
}

/** The keys of those of the documents that this index has, whether the query matches them or not. */
export function explainDocuments(
  reader: IndexReader,
  search: IndexSearch,
  ids: readonly string[],
): Explained[] {
  const { keys, seed } = search
  return ids.flatMap((id) => {
    const entry = reader.lookup(id)
    if (!entry) return []
    const only: Clause = { kind: 'values', field: METADATA_FIELDS.get('_id') as Field, values: [entry.id] }
    const query = bool({ filter: [only], should: [search.query] })
    const read = (keys: readonly SortKey[]): KeyValue[] =>
      findTopDocs(reader, { query, seed, scores: computesScores(search), keys, size: 1, plan: 'general' })
        .rows[0]?.keys ?? []

    const results = read(sortKeysOf(search))
    const explained = keys.map((key, at) => explainKey(key, rawValues(key, read), results[at] ?? null))
    const explanation: DocumentExplanation<Json> = {
      _index: reader.name,
      _id: entry.id,
      matches: scoreDocs(reader, search, [entry.doc]).size > 0,
      keys: keys.length > 0 ? explained : [relevance(Number(results[0]))],
    }
    const found = { doc: entry.doc, keys: results, search, group: undefined }
    return [{ found, explanation, warnings: droppedValueWarnings(reader, entry, keys) }]
  })
}

/** Asks the engine for a key that lists the values, so that nested objects are chosen just as for the real one. */
function rawValues({ source, reads }: ResolvedKey, read: (keys: SortKey[]) => KeyValue[]): Json[] {
  if (!reads || !('field' in source)) return []
  const valuesKey: SortKey = {
    source: {
      kind: 'derived',
      field: source.field,
      nested: source.nested,
      reduce: (values) => stringifyJson(values.map((value) => reads.show(value))),
    },
    order: 'asc',
    storage: 'text',
    missing: 'last',
  }
  const [text] = read([valuesKey])
  return typeof text === 'string' ? readList(parseJson(text)) : []
}

function explainKey(key: ResolvedKey, values: Json[], result: KeyValue): KeyExplanation<Json> {
  return {
    name: key.name,
    order: key.order,
    values,
    rule: ruleOf(key, values.length, result),
    sort: key.emit(result),
  }
}

const RELEVANCE = "the query's score"

function relevance(score: number): KeyExplanation<Json> {
  return { name: '_score', order: 'desc', values: [], rule: RELEVANCE, sort: floatJson(score) }
}

const MODES = { min: 'lowest', max: 'highest', sum: 'sum', avg: 'average', median: 'median' }

function ruleOf(key: ResolvedKey, count: number, result: KeyValue): string {
  const { source, mode } = key
  switch (source.kind) {
    case 'score':
      return RELEVANCE
    case 'doc':
      return "the document's number, which follows the order of the last writes"
    case 'constant':
      if (source.value === null) return missingRule(key, 'the index does not map the field')
      return key.name === '_index' ? "the index's name" : 'the value that the mapping gives every document'
    case 'script':
      if (key.name !== '_script')
        return result === null
          ? missingRule(key, 'no value')
          : `the ${MODES[mode ?? 'min']} of its computed values`
      if (result === null) return missingRule(key, 'the script gave no value')
      return mode
        ? `the ${MODES[mode]} of the script's results for the nested objects`
        : "the script's result"
    case 'extreme':
    case 'derived': {
      const where = source.nested ? ' in the chosen nested objects' : ''
      if (count === 0) return missingRule(key, `no value${where}`)
      const what = source.field.kind === 'geo_point' ? 'distance' : key.reads?.ranks ? 'rank' : 'value'
      if (count === 1 || !mode)
        return what === 'value' ? `its only value${where}` : `the ${what} of its only value${where}`
      return `the ${MODES[mode]} of ${count} ${what}s${where}`
    }
  }
}

function missingRule({ missing, emit }: ResolvedKey, cause: string): string {
  if (typeof missing === 'string') return `missing (${cause}), so it goes ${missing}`
  return `missing (${cause}), so it counts as ${stringifyJson(emit(missing.value))}`
}
