// What programs add to JSON: Python's NaN and Infinity, and MongoDB's wrappers such as {"$date": ...}.
import { SortliteError } from '../../../common/errors.js'
import { isNumber, isObject, type Json, type JsonObject, setMember } from '../../../common/json.js'
import { parseStrictJson } from '../../../common/json-parser.js'
import type { Note } from '../../notes.js'
import { quote, rowError } from '../../problems.js'
import { isJsonNumber } from '../../spellings/numbers.js'

export interface ParsedObject {
  readonly object: JsonObject
  /** Strict JSON that means the same, unless the object was changed after it was parsed. */
  readonly text: string | undefined
}

/** A string, which must be passed over, or one of the words that stand for a number. */
const STRING_OR_WORD = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\b(?:NaN|Infinity)\b/g

/** Parses the records of one file, and says once what it has made of each addition to JSON. */
export class DialectParser {
  private readonly file: string
  private readonly note: Note
  private readonly isMapped: (path: string) => boolean

  /** A wrapper is left as it is where `isMapped` says that the index has a field for its inside, such as `at.$date`. */
  constructor(file: string, note: Note, isMapped: (path: string) => boolean) {
    this.file = file
    this.note = note
    this.isMapped = isMapped
  }

  object(written: string): ParsedObject {
    const { value, text } = this.value(written)
    if (!isObject(value)) throw rowError(`a document must be a JSON object, not ${quote(written)}`)
    return { object: value, text }
  }

  value(written: string): { value: Json; text: string | undefined } {
    const parsed = this.withNumberWords(written)
    // A search for `"$` would stop at every quote.
    const mayHaveWrappers = written.includes('$') && written.includes('"$')
    if (!mayHaveWrappers || !this.unwrapWithin(parsed.value, '')) return parsed
    this.note(
      `${this.file}: MongoDB's wrappers, such as $date and $numberLong, were read as the values in them`,
    )
    return { value: parsed.value, text: undefined }
  }

  /** As `value`, with the wrappers left on. */
  withNumberWords(written: string): { value: Json; text: string } {
    try {
      return { value: parseStrictJson(written), text: written }
    } catch (error) {
      if (!(error instanceof SortliteError) || !/NaN|Infinity/.test(written)) throw error
      const text = written.replace(STRING_OR_WORD, (found) => (found[0] === '"' ? found : numberText(found)))
      const value = parseStrictJson(text)
      this.note(`${this.file}: NaN was read as null, and Infinity as the largest number`)
      return { value, text }
    }
  }

  /** Replaces each wrapper below `value`, in place, and says whether there was any. */
  private unwrapWithin(value: Json, path: string): boolean {
    let isChanged = false
    const unwrapped = (inner: Json, innerPath: string): Json => {
      const plain = isObject(inner) ? this.unwrap(inner, innerPath) : undefined
      if (plain !== undefined || this.unwrapWithin(inner, innerPath)) isChanged = true
      return plain === undefined ? inner : plain
    }
    if (Array.isArray(value)) for (const [at, item] of value.entries()) value[at] = unwrapped(item, path)
    else if (isObject(value)) {
      for (const [key, inner] of Object.entries(value))
        setMember(value, key, unwrapped(inner ?? null, path ? `${path}.${key}` : key))
    }
    return isChanged
  }

  private unwrap(wrapper: JsonObject, path: string): Json | undefined {
    const [key, another] = Object.keys(wrapper)
    if (key?.[0] !== '$' || another !== undefined || this.isMapped(`${path}.${key}`)) return undefined
    return Object.hasOwn(WRAPPERS, key) ? WRAPPERS[key]?.(wrapper[key] ?? null) : undefined
  }
}

function numberText(word: string): string {
  return word.endsWith('NaN') ? 'null' : word.replace('Infinity', String(Number.MAX_VALUE))
}

function wrappedNumber(value: Json): Json | undefined {
  if (typeof value !== 'string') return isNumber(value) ? value : undefined
  if (/^-?(NaN|Infinity)$/.test(value)) return parseStrictJson(numberText(value))
  return isJsonNumber(value) ? parseStrictJson(value) : undefined
}

function isoDate(millis: Json | undefined, scale = 1): string | undefined {
  const date = new Date(isNumber(millis) ? Number(String(millis)) * scale : Number.NaN)
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString()
}

const wrappedText = (value: Json): Json | undefined => (typeof value === 'string' ? value : undefined)

/** The plain value of each wrapper, or `undefined` if its content is not what MongoDB writes. */
const WRAPPERS: Record<string, (content: Json) => Json | undefined> = {
  $oid: wrappedText,
  $uuid: wrappedText,
  $symbol: wrappedText,
  $numberInt: wrappedNumber,
  $numberLong: wrappedNumber,
  $numberDouble: wrappedNumber,
  $numberDecimal: wrappedNumber,
  $date: (date) =>
    wrappedText(date) ?? isoDate(isObject(date) ? wrappedNumber(date.$numberLong ?? null) : date),
  $timestamp: (stamp) => (isObject(stamp) ? isoDate(stamp.t, 1000) : undefined),
  $undefined: () => null,
}

/** The value of a text, or `undefined` if it is not JSON. */
export function tryParse(text: string | undefined): Json | undefined {
  try {
    return text === undefined ? undefined : QUIET.withNumberWords(text).value
  } catch (error) {
    if (error instanceof SortliteError) return undefined
    throw error
  }
}

const QUIET = new DialectParser(
  '',
  () => {},
  () => false,
)
