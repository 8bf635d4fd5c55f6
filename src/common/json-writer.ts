import { Decimal, entriesOf, type Json, RawJson } from './json.js'
import { parseJson } from './json-parser.js'

/** JSON text with every digit. `pretty` lays it out as Elasticsearch's `?pretty` does. */
export function stringifyJson(value: Json, pretty = false): string {
  return write(value, pretty ? '\n' : '')
}

function write(value: Json, newline: string): string {
  if (typeof value === 'bigint') return String(value)
  if (Object.is(value, -0)) return '-0.0'
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  if (value instanceof Decimal) return value.text
  if (value instanceof RawJson) return newline ? write(parseJson(value.text), newline) : value.text

  const inner = newline && `${newline}  `
  const colon = newline ? ' : ' : ':'
  const [open, close, items] = Array.isArray(value)
    ? ['[', ']', value.map((item) => write(item, inner))]
    : ['{', '}', entriesOf(value).map(([key, item]) => JSON.stringify(key) + colon + write(item, inner))]
  if (items.length === 0) return newline ? `${open} ${close}` : open + close
  return open + inner + items.join(`,${inner}`) + newline + close
}

/** JSON text on one line. A line break is never inside a string, so neither are the blanks around it. */
export function singleLine(json: string): string {
  if (!json.includes('\n') && !json.includes('\r')) return json
  return json
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .join('')
}
