// `String.format`.
import { allocateCharacters, scanned, spendOnIntl } from '../runtime/budget.js'
import { JavaException } from '../runtime/exception.js'
import { isFractional } from '../runtime/numbers.js'
import { Box, classOf, type Value } from '../runtime/value.js'

const SPECIFIER = /%(?:(\d{1,9})\$)?([-+ 0,]{0,5})(\d{1,9})?(?:\.(\d{1,9}))?(.?)/gs

const badFormat = (message: string): JavaException => new JavaException('IllegalFormatException', message)

export function formatText(pattern: string, args: readonly Value[], language = 'en'): string {
  let next = 0
  allocateCharacters(pattern.length)
  return pattern.replace(
    SPECIFIER,
    (whole, position?: string, flags = '', width = '0', precision?: string, letter = '') => {
      if (letter === '%' || letter === 'n') return letter === 'n' ? '\n' : '%'
      const value = args[position ? Number(position) - 1 : next++]
      if (value === undefined) throw badFormat(`Format specifier '${whole}'`)
      allocateCharacters(Number(width) + Number(precision ?? 0))
      const digits = precision === undefined ? undefined : Number(precision)
      const plain = convert(letter.toLowerCase(), value, digits)
      const isNumber = value instanceof Box && 'dfexo'.includes(letter.toLowerCase())
      const text = isNumber ? decorate(plain, flags, Number(width), language) : plain
      allocateCharacters(text.length)
      const padded = flags.includes('-') ? text.padEnd(Number(width)) : text.padStart(Number(width))
      return letter === letter.toLowerCase() ? padded : padded.toUpperCase()
    },
  )
}

function convert(letter: string, value: Value, precision: number | undefined): string {
  if (letter === 'b') return String(value !== null && value !== false)
  if (!/^[sdxofec]$/.test(letter)) throw badFormat(`sortlite does not support the conversion [%${letter}]`)
  if (letter === 's' || value === null) return scanned(String(value)).slice(0, precision)
  if (value instanceof Box && isFractional(value.type)) {
    if (letter === 'f' || letter === 'e') return decimal(Number(value.value), precision ?? 6, letter === 'e')
  } else if (value instanceof Box) {
    if (letter === 'c') return String.fromCharCode(Number(value.value))
    if (letter === 'd' && value.type !== 'char') return String(value.value)
    const bits = BigInt.asUintN(value.type === 'long' ? 64 : 32, BigInt(value.value))
    if (letter === 'x' || letter === 'o') return bits.toString(letter === 'x' ? 16 : 8)
  }
  throw badFormat(`${letter} != java.lang.${classOf(value)}`)
}

/** Java rounds the shortest decimal half up, so 1.005 gives 1.01, where `toFixed` gives 1.00. */
function decimal(value: number, places: number, scientific: boolean): string {
  if (!Number.isFinite(value)) return String(value)
  const [mantissa = '', power] = Math.abs(value).toExponential().split('e')
  const digits = mantissa.replace('.', '')
  const kept = (scientific ? 0 : Number(power)) + 1 + places
  const head = digits.slice(0, Math.max(kept, 0))
  const rounded = `${BigInt(head) + (digits.charAt(kept) >= '5' ? 1n : 0n)}${'0'.repeat(Math.max(kept - digits.length, 0))}`
  const carried = scientific && rounded.length > kept
  const all = (carried ? rounded.slice(0, -1) : rounded).padStart(places + 1, '0')
  const point = all.length - places
  const sign = value < 0 || Object.is(value, -0) ? '-' : ''
  const text = `${sign}${all.slice(0, point)}${places > 0 ? '.' : ''}${all.slice(point)}`
  const exponent = Number(power) + Number(carried)
  return scientific
    ? `${text}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`
    : text
}

function decorate(plain: string, flags: string, width: number, language: string): string {
  const sign = plain.startsWith('-') ? '-' : (/[+ ]/.exec(flags)?.[0] ?? '')
  const [whole = '', fraction] = plain.replace(/^-/, '').split('.')
  const [group = ',', point = '.'] = language === 'en' ? [] : separators(language)
  const grouped = flags.includes(',') ? whole.replace(/\B(?=(\d{3})+$)/g, group) : whole
  const body = fraction === undefined ? grouped : grouped + point + fraction
  return sign + (flags.includes('0') ? body.padStart(width - sign.length, '0') : body)
}

function separators(language: string): (string | undefined)[] {
  spendOnIntl()
  const parts = new Intl.NumberFormat(language).formatToParts(1_000_000.5)
  return ['group', 'decimal'].map((type) => parts.find((part) => part.type === type)?.value)
}
