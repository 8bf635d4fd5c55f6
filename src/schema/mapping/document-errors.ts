import { SortliteError } from '../../common/errors.js'
import { entriesOf, isObject, type Json } from '../../common/json.js'

const DOCUMENT_ERROR = 'document_parsing_exception'
const STRICT_ERROR = 'strict_dynamic_mapping_exception'
const PREVIEW_LENGTH = 1000

/** Two values of one new field that ask for different types. Elasticsearch blames the mapping, not the document. */
export class TypeConflict extends SortliteError {}

export function documentError(reason: string, cause?: SortliteError): SortliteError {
  return new SortliteError(DOCUMENT_ERROR, reason, { cause })
}

/** Any failure while reading a document, as Elasticsearch reports it. */
export function asDocumentError(error: SortliteError): SortliteError {
  if (error.type === DOCUMENT_ERROR || error.type === STRICT_ERROR || error instanceof TypeConflict)
    return error
  return documentError(`failed to parse: ${error.reason}`, error)
}

export function strictError(parentPath: string, name: string): SortliteError {
  return new SortliteError(
    STRICT_ERROR,
    `mapping set to strict, dynamic introduction of [${name}] within [${parentPath || '_doc'}] is not allowed`,
  )
}

export function valueError(
  field: { readonly name: string; readonly type: string },
  id: string,
  value: Json,
  cause: SortliteError,
): SortliteError {
  return documentError(
    `failed to parse field [${field.name}] of type [${field.type}] in document with id '${id}'. Preview of field's value: '${preview(value).slice(0, PREVIEW_LENGTH)}'`,
    cause,
  )
}

/** As Java prints maps and lists. */
function preview(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(preview).join(', ')}]`
  if (!isObject(value)) return String(value)
  const members = entriesOf(value).map(([key, item]) => `${key}=${preview(item)}`)
  return `{${members.join(', ')}}`
}
