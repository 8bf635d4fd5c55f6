import { contentError, type SortliteError } from './errors.js'
import { Decimal, type Json, type JsonObject, setMember, writtenOrder } from './json.js'
import { LIMITS } from './limits.js'

/**
 * Reads JSON as Elasticsearch does: every digit is kept, comments pass and a repeated key is an error.
 * `JSON.parse` can do none of the three, and the lossless libraries cost a third of an import's time.
 */
export function parseJson(text: string): Json {
  return parseWhole(new JsonParser(text, true))
}

/** As `parseJson`, but without comments: for text that is stored and handed back as it is. */
export function parseStrictJson(text: string): Json {
  return parseWhole(new JsonParser(text, false))
}

function parseWhole(parser: JsonParser): Json {
  const value = parser.value(0)
  if (!Number.isNaN(parser.peek())) throw parser.unexpected('the end of the input')
  return value
}

const QUOTE = 34
const COMMA = 44
const MINUS = 45
const DOT = 46
const SLASH = 47
const ZERO = 48
const COLON = 58
const OPEN_ARRAY = 91
const BACKSLASH = 92
const CLOSE_ARRAY = 93
const OPEN_OBJECT = 123
const CLOSE_OBJECT = 125

const LITERALS = [
  ['true', true],
  ['false', false],
  ['null', null],
] as const

/** Up to this many digits, an integer is exact as a double. */
const EXACT_DIGITS = 15

const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS }, (_, exponent) => Number(`1e${exponent}`))

// Documents repeat their keys, and V8 must intern each fresh copy before it can name a property.
const recentKeys = new Array<string>(256).fill('')

const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9

class JsonParser {
  private readonly text: string
  private readonly allowsComments: boolean
  private at = 0

  constructor(text: string, allowsComments: boolean) {
    this.text = text
    this.allowsComments = allowsComments
  }

  value(depth: number): Json {
    const code = this.peek()
    if (code === QUOTE) return this.string()
    if (code === MINUS || isDigit(code)) return this.number()
    if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
      if (depth >= LIMITS.jsonDepth) throw this.error(`JSON is nested deeper than ${LIMITS.jsonDepth} levels`)
      this.at++
      return code === OPEN_OBJECT ? this.object(depth + 1) : this.array(depth + 1)
    }
    for (const [word, value] of LITERALS) {
      if (!this.text.startsWith(word, this.at)) continue
      this.at += word.length
      return value
    }
    throw this.unexpected('a value')
  }

  /** The next character that is neither blank nor in a comment; NaN at the end. */
  peek(): number {
    for (;;) {
      const code = this.text.charCodeAt(this.at)
      if (code === 32 || code === 10 || code === 13 || code === 9) this.at++
      else if (code !== SLASH || !this.skipComment()) return code
    }
  }

  unexpected(wanted: string): SortliteError {
    const found = this.text.codePointAt(this.at)
    const what =
      found === undefined ? 'end of input' : `character ${JSON.stringify(String.fromCodePoint(found))}`
    return this.error(`Unexpected ${what}: was expecting ${wanted}`)
  }

  private object(depth: number): JsonObject {
    const object: JsonObject = {}
    if (this.take(CLOSE_OBJECT)) return object
    let order: string[] | undefined
    // Each key sets one of 32 bits, and only a key whose bit is set already can be a repeat.
    let seen = 0
    do {
      if (this.peek() !== QUOTE) throw this.unexpected('a field name in double quotes')
      const key = this.key()
      const bit = 1 << (key.length + key.charCodeAt(0) * 5 + key.charCodeAt(key.length - 1))
      if (seen & bit && Object.hasOwn(object, key)) throw this.error(`Duplicate field '${key}'`)
      seen |= bit
      if (!this.take(COLON)) throw this.unexpected('a colon')
      if (!order && isDigit(key.charCodeAt(0))) order = Object.keys(object)
      order?.push(key)
      setMember(object, key, this.value(depth))
    } while (this.take(COMMA))
    if (!this.take(CLOSE_OBJECT)) throw this.unexpected("a comma or '}'")
    if (order) writtenOrder.set(object, order)
    return object
  }

  private array(depth: number): Json[] {
    const array: Json[] = []
    if (this.take(CLOSE_ARRAY)) return array
    do array.push(this.value(depth))
    while (this.take(COMMA))
    if (!this.take(CLOSE_ARRAY)) throw this.unexpected("a comma or ']'")
    return array
  }

  private key(): string {
    const { text, at } = this
    const slot = (text.charCodeAt(at + 1) * 31 + text.charCodeAt(at + 2) * 7 + text.charCodeAt(at + 6)) & 255
    const recent = recentKeys[slot] ?? ''
    if (text.charCodeAt(at + recent.length + 1) === QUOTE && text.startsWith(recent, at + 1)) {
      this.at += recent.length + 2
      return recent
    }
    const key = this.string()
    const unescaped = this.at - at === key.length + 2
    // Taken from an object, the key is interned and holds no reference to the text that it was cut from.
    if (unescaped && key.length < 64) recentKeys[slot] = Object.keys({ [key]: 0 })[0] ?? ''
    return key
  }

  private string(): string {
    const { text } = this
    const start = this.at
    let escaped = false
    let at = start + 1
    for (let code = text.charCodeAt(at); code !== QUOTE; code = text.charCodeAt(++at)) {
      if (code === BACKSLASH) {
        escaped = true
        at++
      } else if (!(code >= 32)) {
        this.at = Math.min(at, text.length)
        throw this.unexpected('a closing quote; control characters must be escaped')
      }
    }
    const value = escaped ? this.unescape(text.slice(start, at + 1)) : text.slice(start + 1, at)
    this.at = at + 1
    return value
  }

  private unescape(literal: string): string {
    try {
      return JSON.parse(literal) as string
    } catch {
      throw this.error('Unrecognized character escape in a string')
    }
  }

  private number(): number | bigint | Decimal {
    const { text } = this
    const start = this.at
    const sign = text.charCodeAt(start) === MINUS ? -1 : 1
    if (sign < 0) this.at++
    const first = this.at
    const whole = this.digits()
    if (text.charCodeAt(first) === ZERO && this.at > first + 1) throw this.error('Leading zeroes not allowed')
    const wholeEnd = this.at
    let fraction = 0
    if (text.charCodeAt(this.at) === DOT) {
      this.at++
      fraction = this.digits()
    }
    const hasExponent = (text.charCodeAt(this.at) | 32) === 101
    if (hasExponent) {
      this.at += text[this.at + 1] === '+' || text[this.at + 1] === '-' ? 2 : 1
      this.digits()
    }
    const length = this.at - first
    if (this.at === wholeEnd && length <= EXACT_DIGITS) return sign * whole + 0
    if (!hasExponent && length <= EXACT_DIGITS && text.charCodeAt(this.at - 1) !== ZERO) {
      // Both numbers are exact, so their quotient is the double nearest to the literal.
      const scale = POWERS_OF_TEN[this.at - wholeEnd - 1] as number
      const size = (whole * scale + fraction) / scale
      if (size >= 1e-6) return sign * size
    }
    if (length > LIMITS.numberLength)
      throw this.error(`A number is longer than ${LIMITS.numberLength} digits`)

    const literal = text.slice(start, this.at)
    const value = Number(literal)
    if (this.at === wholeEnd) return Number.isSafeInteger(value) ? value : BigInt(literal)
    return !Number.isInteger(value) && String(value) === literal ? value : new Decimal(literal, value)
  }

  private digits(): number {
    const { text } = this
    let { at } = this
    let value = 0
    for (let code = text.charCodeAt(at); isDigit(code); code = text.charCodeAt(++at)) {
      value = value * 10 + (code - ZERO)
    }
    if (at === this.at) throw this.unexpected('a digit')
    this.at = at
    return value
  }

  private take(code: number): boolean {
    if (this.peek() !== code) return false
    this.at++
    return true
  }

  private skipComment(): boolean {
    const kind = this.text[this.at + 1]
    if (!this.allowsComments || (kind !== '/' && kind !== '*')) return false
    const closer = kind === '/' ? '\n' : '*/'
    const end = this.text.indexOf(closer, this.at + 2)
    if (end < 0 && kind === '*') throw this.error('Unexpected end of input in a comment')
    this.at = end < 0 ? this.text.length : end + closer.length
    return true
  }

  private error(problem: string): SortliteError {
    let line = 1
    let lineStart = 0
    for (let at = this.text.indexOf('\n'); at >= 0 && at < this.at; at = this.text.indexOf('\n', at + 1)) {
      line++
      lineStart = at + 1
    }
    return contentError(`[${line}:${this.at - lineStart + 1}] ${problem}`)
  }
}
