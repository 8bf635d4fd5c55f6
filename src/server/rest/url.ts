import { illegalArgument } from '../../common/errors.js'
import type { Json } from '../../common/json.js'

/** The decoded segments of a path, in which `+` is itself: `/a%2Cb/_search/` gives `a,b` and `_search`. */
export function splitPath(path: string): string[] {
  return path.split('/').filter(Boolean).map(decode)
}

/** The parameters of a query string. One without a value holds `''`, and of two alike the last wins. */
export function splitQuery(query: string): Map<string, string> {
  const params = new Map<string, string>()
  for (const pair of query.replaceAll('+', ' ').split('&').filter(Boolean)) {
    const [name = '', ...value] = pair.split('=')
    params.set(decode(name), decode(value.join('=')))
  }
  return params
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    throw illegalArgument(`invalid escape sequence in [${text}]`)
  }
}

const LISTS = ['_source_excludes', '_source_includes', 'docvalue_fields', 'stats', 'stored_fields']
const INTEGERS = ['from', 'size', 'terminate_after', 'max_docs', 'scroll_size', 'retry_on_conflict']
const TEXTS = ['analyzer', 'df', 'pipeline', 'preference', 'q', 'routing', 'sort']

function splitList(text: string): string[] {
  return text.split(',').filter(Boolean)
}

/** What a parameter's text stands for, where a body would spell it differently. */
export function readUrlValue(name: string, text: string): Json {
  if (TEXTS.includes(name)) return text
  if (LISTS.includes(name)) return splitList(text)
  if (INTEGERS.includes(name)) return readInteger(name, text)
  if (text === '' || text === 'true') return true
  if (text === 'false') return false
  if (name === '_source') return splitList(text)
  return name === 'track_total_hits' ? readInteger(name, text) : text
}

function readInteger(name: string, text: string): number {
  const value = Number(text)
  if (/^[+-]?\d+$/.test(text) && (value | 0) === value) return value | 0
  throw illegalArgument(`Failed to parse int parameter [${name}] with value [${text}]`)
}
