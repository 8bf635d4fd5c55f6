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
  if (!parser.isAtEnd()) throw parser.unexpected('the end of the input')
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
const MAX_RECENT_KEY = 64
const recentKeyUnits = new Uint16Array(recentKeys.length * MAX_RECENT_KEY)

// One text is parsed at a time, so all but long ones share this space.
const sharedBytes = Buffer.allocUnsafeSlow(64 * 1024)
const sharedUnits = new Uint16Array(sharedBytes.buffer)

/**
 * A text's UTF-16 units, which are read twice as fast from an array as from a slice of a string. Two zeros
 * follow them: every loop stops at a zero, and an escape skips at most one.
 */
function unitsOf(text: string): Uint16Array {
  const isShort = text.length + 2 <= sharedUnits.length
  const units = isShort ? sharedUnits : new Uint16Array(text.length + 2)
  const bytes = isShort ? sharedBytes : Buffer.from(units.buffer)
  bytes.write(text, 'utf16le')
  units[text.length] = 0
  units[text.length + 1] = 0
  return units
}

const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9

class JsonParser {
  private readonly text: string
  private readonly units: Uint16Array
  private readonly allowsComments: boolean
  private at = 0

  constructor(text: string, allowsComments: boolean) {
    this.text = text
    this.units = unitsOf(text)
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

  isAtEnd(): boolean {
    this.peek()
    return this.at >= this.text.length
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
    const start = this.at + 1
    // The slot depends on what follows a short key too, which at worst is a miss.
    const slot = (this.unit(start) * 31 + this.unit(start + 1) * 7 + this.unit(start + 5)) & 255
    const recent = recentKeys[slot] ?? ''
    const offset = slot * MAX_RECENT_KEY
    let same = 0
    while (same < recent.length && this.unit(start + same) === recentKeyUnits[offset + same]) same++
    if (same === recent.length && this.unit(start + same) === QUOTE) {
      this.at = start + same + 1
      return recent
    }
    const key = this.string()
    const isUnescaped = this.at === start + key.length + 1
    if (isUnescaped && key.length <= MAX_RECENT_KEY) {
      // Taken from an object, the key is interned and holds no reference to the text that it was cut from.
      recentKeys[slot] = Object.keys({ [key]: 0 })[0] ?? ''
      for (let at = 0; at < key.length; at++) recentKeyUnits[offset + at] = this.unit(start + at)
    }
    return key
  }

  private string(): string {
    const { text } = this
    const start = this.at
    let escaped = false
    let at = start + 1
    for (let code = this.unit(at); code !== QUOTE; code = this.unit(++at)) {
      if (code === BACKSLASH) {
        escaped = true
        at++
      } else if (code < 32) {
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
    const sign = this.unit(start) === MINUS ? -1 : 1
    if (sign < 0) this.at++
    const first = this.at
    const whole = this.digits()
    if (this.unit(first) === ZERO && this.at > first + 1) throw this.error('Leading zeroes not allowed')
    const wholeEnd = this.at
    let fraction = 0
    if (this.unit(this.at) === DOT) {
      this.at++
      fraction = this.digits()
    }
    const hasExponent = (this.unit(this.at) | 32) === 101
    if (hasExponent) {
      this.at += text[this.at + 1] === '+' || text[this.at + 1] === '-' ? 2 : 1
      this.digits()
    }
    const length = this.at - first
    if (this.at === wholeEnd && length <= EXACT_DIGITS) return sign * whole + 0
    if (!hasExponent && length <= EXACT_DIGITS && this.unit(this.at - 1) !== ZERO) {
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
    let { at } = this
    let value = 0
    for (let code = this.unit(at); isDigit(code); code = this.unit(++at)) {
      value = value * 10 + (code - ZERO)
    }
    if (at === this.at) throw this.unexpected('a digit')
    this.at = at
    return value
  }

  private unit(at: number): number {
    return this.units[at] ?? 0
  }

  /** The next character that is neither blank nor in a comment; 0 at the end. */
  private peek(): number {
    for (;;) {
      const code = this.unit(this.at)
      if (code === 32 || code === 10 || code === 13 || code === 9) this.at++
      else if (code !== SLASH || !this.skipComment()) return code
    }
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
