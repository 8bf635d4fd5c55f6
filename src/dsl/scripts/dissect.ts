// `dissect`: how a runtime field's script cuts a text at fixed delimiters, as in `%{aisle}-%{shelf}`.
import { allocated, allocateElements, scanned, spend } from '../../painless/runtime/budget.js'
import { badArgument } from '../../painless/runtime/exception.js'
import type { ClassSpec } from '../../painless/runtime/library.js'
import { HashMap, type JavaMap } from '../../painless/runtime/maps.js'
import { JavaObject } from '../../painless/runtime/value.js'

interface Key {
  readonly name: string
  /** `+` appends to the key of the same name, `?` skips, and `*` gives the name for the value of `&`. */
  readonly modifier: string
  /** The place of an appended value. */
  readonly order: number
  /** `->`: repeats of the delimiter count as one. */
  readonly isPadded: boolean
  /** What ends the value. Without one, the value is the rest of the text. */
  readonly delimiter: string
}

const KEY = /^([+?*&]?)([^+?*&/]*?)(?:\/(\d+))?(->)?$/

export class Dissector extends JavaObject {
  readonly className = 'NamedGroupExtractor'
  private readonly start: string
  private readonly keys: readonly Key[]
  private readonly separator: string

  /** `separator` stands between appended values. */
  constructor(pattern: string, separator = '') {
    super()
    const [start = '', ...parts] = scanned(pattern).split('%{')
    allocateElements(parts.length)
    this.start = start
    this.keys = parts.map((part) => parseKey(part, pattern))
    this.separator = separator
    checkKeys(this.keys, pattern)
  }

  /** The values by their names, or null if the text does not fit the pattern. */
  extract(text: string | null): JavaMap | null {
    const values = text === null ? undefined : this.cut(scanned(text))
    if (!values) return null
    const named = new Map<string, string[]>()
    const found = this.keys.map((key, at) => ({ ...key, value: values[at] ?? '' }))
    const appended = new Set(found.filter(({ modifier }) => modifier === '+').map(({ name }) => name))
    const referred = new Map(
      found.filter(({ modifier }) => modifier === '&').map((key) => [key.name, key.value]),
    )
    for (const { name, modifier, value } of found.sort((a, b) => a.order - b.order)) {
      if (name === '' || modifier === '?' || modifier === '&') continue
      if (modifier === '*') named.set(value, [referred.get(name) ?? ''])
      else if (appended.has(name) && named.has(name)) named.get(name)?.push(value)
      else named.set(name, [value])
    }
    const map = new HashMap('HashMap')
    for (const [name, parts] of named) map.put(name, allocated(parts.join(this.separator)))
    return map
  }

  /** One value for each key. */
  private cut(text: string): string[] | undefined {
    const { start, keys } = this
    if (text.length <= start.length || !text.startsWith(start)) return undefined
    spend(keys.length)
    const values: string[] = []
    for (let at = start.length, key = keys[0]; key; key = keys[values.length]) {
      const { delimiter } = key
      const end = delimiter === '' ? text.length : text.indexOf(delimiter, at)
      if (end < 0) return undefined
      values.push(text.slice(at, end))
      // A delimiter that repeats is padding, or else stands for an empty value.
      for (at = end + delimiter.length; delimiter && text.startsWith(delimiter, at); at += delimiter.length)
        if (!keys[values.length - 1]?.isPadded && values.length < keys.length) values.push('')
    }
    return values
  }
}

function parseKey(part: string, pattern: string): Key {
  const end = part.indexOf('}')
  const [written, modifier = '', name = '', order, padding] = (end >= 0 && KEY.exec(part.slice(0, end))) || []
  if (written === undefined || (order && modifier !== '+') || (name === '' && /[+*&]/.test(modifier)))
    throw invalid(pattern, `Unable to parse the key in [%{${part}].`)
  return {
    name,
    modifier,
    order: Number(order ?? 0),
    isPadded: Boolean(padding),
    delimiter: part.slice(end + 1),
  }
}

function checkKeys(keys: readonly Key[], pattern: string): void {
  if (keys.every(({ name, modifier }) => name === '' || modifier === '?'))
    throw invalid(pattern, 'Unable to find any keys or delimiters.')
  if (keys.slice(0, -1).some(({ delimiter }) => delimiter === ''))
    throw invalid(pattern, 'Two keys need a delimiter between them.')
  const namesOf = (wanted: string): string =>
    JSON.stringify(keys.flatMap(({ name, modifier }) => (modifier === wanted ? [name] : [])).sort())
  if (namesOf('*') !== namesOf('&')) throw invalid(pattern, "Each '*<key>' needs a matching '&<key>'.")
}

function invalid(pattern: string, reason: string): unknown {
  return badArgument(`Unable to parse pattern: ${pattern} Reason: ${reason}`)
}

export const EXTRACTOR: ClassSpec = {
  methods: { 'Map extract(String?)': (self: Dissector, text: string | null) => self.extract(text) },
}
