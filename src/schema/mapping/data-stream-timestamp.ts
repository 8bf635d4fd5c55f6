// `_data_stream_timestamp` in a mapping: every document must have exactly one `@timestamp`.
import { illegalArgument } from '../../common/errors.js'
import type { Field } from '../fields/field.js'
import type { IndexedField } from './parsed-document.js'

export const TIMESTAMP = '@timestamp'

const problem = (text: string): Error => illegalArgument(`data stream timestamp field [${TIMESTAMP}] ${text}`)

export function checkTimestampField(field: Field | undefined): void {
  if (!field) throw problem('does not exist')
  if (!field.dateUnit) throw problem(`is of type [${field.type}], but [date,date_nanos] is expected`)
  if (!field.hasDocValues) throw problem("doesn't have doc values")
}

/** `fields` are those of a document's root. */
export function checkTimestampValue(fields: readonly IndexedField[]): void {
  const count = fields.find(({ field }) => field.name === TIMESTAMP)?.values.length ?? 0
  if (count !== 1) throw problem(count === 0 ? 'is missing' : 'encountered multiple values')
}
