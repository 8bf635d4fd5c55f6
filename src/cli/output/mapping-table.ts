import { entriesOf } from '../../common/json.js'
import type { ListedField } from '../field-list.js'
import { jsonLine } from '../terminal.js'
import { tableLines } from './table.js'

/** A row for each field, with its multi-fields among the details. */
export function mappingLines(fields: readonly ListedField[]): string[] {
  const rows = fields
    .filter(({ parent, type, options }) => !parent && (type !== 'object' || entriesOf(options).length > 0))
    .map(({ name, type, options }) => {
      const details = [
        ...entriesOf(options).map(
          ([key, value]) => `${key}: ${typeof value === 'string' ? value : jsonLine(value)}`,
        ),
        ...fields.filter(({ parent }) => parent === name).map((sub) => `${sub.name} is ${sub.type}`),
      ]
      return [name, type, details.join(', ')].map((text) => ({ text }))
    })
  return rows.length > 0 ? tableLines(['field', 'type', 'details'], rows) : []
}
