import { SortliteError } from '../../../common/errors.js'
import type { Value } from '../../../common/values.js'
import type { Mapping } from '../../../schema/mapping/mapping.js'
import type { IndexedObject } from '../../../schema/mapping/parsed-document.js'
import { checkBlocks } from '../blocks/check-blocks.js'
import type { IndexFile } from '../index-file.js'
import type { DocumentRow, IndexReader } from '../index-reader.js'
import type { Column } from '../layout.js'
import { readPeriods } from '../past-mappings.js'
import { prepared } from '../prepared.js'
import { countedTerms, readStatistics } from '../statistics.js'
import { type ColumnValues, readValues } from '../stored-values.js'
import { tables } from '../tables.js'
import { normOf, positionsByTerm, storedValues } from '../write/field-values.js'
import { countValues, documentBatches, reparse } from './rederive.js'

const REPORTED_PROBLEMS = 20

const POSTINGS = prepared((doc: number, col: number) =>
  tables.selectFrom('postings').selectAll().where('doc', '=', doc).where('col', '=', col),
)

/** What is wrong with an index, up to a screenful; nothing if it is sound. */
export function checkIndex(file: IndexFile): string[] {
  return file.read((reader) => {
    const problems: string[] = []
    for (const problem of findProblems(reader)) if (problems.push(problem) === REPORTED_PROBLEMS) break
    return problems
  })
}

function* findProblems(reader: IndexReader): Generator<string> {
  const { connection } = reader
  const damage = connection.checkIntegrity()
  if (damage.length > 0) return yield* damage

  const roots = reader.countRows('roots')
  if (roots !== reader.docCount) yield `it holds ${roots} documents but counts ${reader.docCount}`
  for (const period of readPeriods(reader))
    for (const entries of documentBatches(reader, period))
      yield* checkDocuments(reader, entries, period.mapping)
  for (const [column, counted] of countValues(reader)) {
    const { docs, tokens } = readStatistics(connection, column.id)
    if (docs !== counted.docs || tokens !== counted.tokens)
      yield `the statistics of [${column.field}] are wrong`
  }
  const kept = tables.selectFrom('terms').select(['col', 'value', 'docs'])
  if (
    reader.hasIndexes &&
    (connection.first(countedTerms.except(kept)) || connection.first(kept.except(countedTerms)))
  )
    yield 'the term counts are wrong'
  yield* checkBlocks(reader)
}

function byDoc({ docs, values }: ColumnValues): Map<number, Value[]> {
  const grouped = new Map<number, Value[]>()
  for (const [at, doc] of docs.entries()) {
    if (!grouped.has(doc)) grouped.set(doc, [])
    grouped.get(doc)?.push(values[at] as Value)
  }
  return grouped
}

const same = (a: readonly Value[] = [], b: readonly Value[] = []): boolean =>
  a.length === b.length && a.every((value, at) => Object.is(value, b[at]))

function* checkDocuments(
  reader: IndexReader,
  entries: readonly DocumentRow[],
  mapping: Mapping,
): Generator<string> {
  const { columns } = reader.layout
  const { values } = readValues(reader.connection, columns, entries[0]?.doc ?? 0, entries.at(-1)?.doc ?? 0)
  const stored = new Map([...values].map(([column, found]) => [column, byDoc(found)]))
  for (const entry of entries) {
    try {
      const objects = reparse(reader, entry, mapping)
      const shape = (all: readonly { path: string; span: number }[]): string =>
        JSON.stringify(all.map(({ path, span }) => [path, span]))
      if (shape([...reader.descendants(entry), { path: '', span: entry.span }]) !== shape(objects)) {
        yield `the nested objects of document [${entry.id}] differ from its source`
        continue
      }
      for (const [at, object] of objects.entries()) {
        const wrong = wrongField(reader, entry.doc - entry.span + at, object, stored)
        if (wrong) yield `the values of [${wrong}] in document [${entry.id}] differ from its source`
      }
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      yield `document [${entry.id}] cannot be read: ${error.reason}`
    }
  }
}

function wrongField(
  reader: IndexReader,
  doc: number,
  object: IndexedObject,
  stored: Map<Column, Map<number, Value[]>>,
): string | undefined {
  const fields = new Map(object.fields.map((indexed) => [indexed.field.name, indexed]))
  for (const [column, docs] of stored) {
    if (reader.layout.paths[column.level] !== object.path || doc < column.firstDoc) continue
    const indexed = fields.get(column.field)
    const found = docs.get(doc)
    if (!same(found, indexed && storedValues(indexed))) return column.field
    if (!indexed?.tokens) continue
    const terms = positionsByTerm(indexed.tokens)
    const norm = normOf(indexed.tokens)
    const postings = reader.connection.all(POSTINGS, doc, column.id)
    const agrees = postings.every((posting) => {
      const positions = terms.get(posting.value)
      return (
        posting.freq === positions?.length &&
        posting.norm === norm &&
        String(posting.positions) === positions.join()
      )
    })
    if (!agrees || postings.length !== terms.size) return column.field
  }
  return undefined
}
