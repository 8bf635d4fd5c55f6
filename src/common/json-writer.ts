import { Decimal, entriesOf, type Json, keysOf, RawJson } from './json.js'
import { parseJson } from './json-parser.js'

/** JSON text with every digit. `pretty` lays it out as Elasticsearch's `?pretty` does. */
export function stringifyJson(value: Json, pretty = false): string {
  return pretty ? writePretty(value, '\n') : write(value)
}

function write(value: Json): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'bigint') return String(value)
  if (Object.is(value, -0)) return '-0.0'
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : 'null'
  if (value === null) return 'null'
  if (typeof value !== 'object') return JSON.stringify(value)
  if (value instanceof Decimal || value instanceof RawJson) return value.text

  let items = ''
  if (Array.isArray(value)) {
    for (const item of value) items += items ? `,${write(item)}` : write(item)
    return `[${items}]`
  }
  for (const key of keysOf(value)) {
    const item = value[key]
    if (item !== undefined) items += `${items ? ',' : ''}${quote(key)}:${write(item)}`
  }
  return `{${items}}`
}

/** Printable ASCII without a quote or a backslash. */
const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/

/** Most keys and ids are short and plain, and `JSON.stringify` is slow to start. */
function quote(text: string): string {
  return NEEDS_NO_ESCAPE.test(text) ? `"${text}"` : JSON.stringify(text)
}

/** `newline` ends with the indentation of the line that the value starts on. */
function writePretty(value: Json, newline: string): string {
  if (value instanceof RawJson) return writePretty(parseJson(value.text), newline)
  if (typeof value !== 'object' || value === null || value instanceof Decimal) return write(value)
  const inner = `${newline}  `
  const [open, close, items] = Array.isArray(value)
    ? ['[', ']', value.map((item) => writePretty(item, inner))]
    : ['{', '}', entriesOf(value).map(([key, item]) => `${quote(key)} : ${writePretty(item, inner)}`)]
  return items.length === 0 ? `${open} ${close}` : open + inner + items.join(`,${inner}`) + newline + close
}

/** JSON text on one line. A line break is never inside a string, so neither are the blanks around it. */
export function singleLine(json: string): string {
  if (!json.includes('\n') && !json.includes('\r')) return json
  return json
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .join('')
}
