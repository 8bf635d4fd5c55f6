// From what a row asks for to a write, with the options of the import applied.
import type { Write } from '../../actions/documents/document-writer.js'
import { readSource } from '../../actions/documents/source.js'
import { readUpdate, readUpdateBody, writeProblems } from '../../actions/documents/write-requests.js'
import { entriesOf, isNumber, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readId } from '../formats/json/json-shapes.js'
import type { Operation } from '../formats/record-reader.js'
import type { ImportRequest } from '../options.js'
import { valueAt, withPoint } from '../points.js'
import { rowError } from '../problems.js'

/** `wholeFields` are those in which a fraction is an error, where Elasticsearch would cut it off. */
export function writeMaker(
  { index, id: idField, points = [] }: ImportRequest,
  wholeFields: ReadonlySet<string>,
  aliasRouting: string | undefined,
): (operation: Operation) => Write {
  const toWrite = ({ action: kind, id, routing = aliasRouting, source, text }: Operation): Write => {
    if (kind === 'delete') return { kind, id: id ?? '', routing }
    if (kind === 'update') {
      const update = readUpdate(readUpdateBody(source))
      if (typeof update === 'string' || update.change.kind !== 'doc')
        throw rowError('an update needs a [doc]')
      refuseFractions([update.change.doc, update.upsert ?? null], '', wholeFields)
      return { ...update, id: id ?? '', routing }
    }
    if (wholeFields.size > 0) refuseFractions(source, '', wholeFields)
    const json = points.reduce(withPoint, source)
    const document = text === undefined || json !== source ? readSource(json) : { json, text }
    return {
      kind,
      id: idField === undefined ? id : idOf(source, idField, id),
      routing,
      document: () => document,
    }
  }

  return (operation) => {
    const write = toWrite(operation)
    const [problem] = write.id === undefined ? [] : writeProblems({ ...write, index })
    if (problem) throw rowError(problem)
    return write
  }
}

function idOf(source: JsonObject, field: string, ownId: string | undefined): string {
  const id = field === '_id' ? ownId : readId(valueAt(source, field), field)
  if (!id) throw rowError('has no value, and --id needs one', field)
  return id
}

function refuseFractions(value: Json, path: string, wholeFields: ReadonlySet<string>): void {
  if (Array.isArray(value)) for (const item of value) refuseFractions(item, path, wholeFields)
  else if (isObject(value)) {
    for (const [key, item] of entriesOf(value))
      refuseFractions(item, path ? `${path}.${key}` : key, wholeFields)
  } else if (
    wholeFields.has(path) &&
    (isNumber(value) || typeof value === 'string') &&
    Number(String(value)) % 1
  ) {
    throw rowError(
      `${value} has a fraction, and the index has whole numbers here; import all the files into a new index, ` +
        'or name the type of the field with --type or --mapping to cut fractions off',
      path,
    )
  }
}
