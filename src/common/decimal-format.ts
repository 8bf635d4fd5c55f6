// Java's `DecimalFormat` in the root locale, which is what a number's `format` means.
import { illegalArgument, type SortliteError } from './errors.js'
import type { Int } from './values.js'

export interface DecimalFormat {
  format(value: Int): string
  /** Reads what `format` writes. As in Java, whatever follows the number and its suffix is left unread. */
  parse(text: string): number
}

/** A pattern such as `$#,##0.00;($#)`: the digits, and the text around them for each sign. */
interface Pattern {
  readonly positive: Affixes
  readonly negative: Affixes
  readonly multiplier: number
  readonly minInteger: number
  /** Counts only with an exponent. */
  readonly maxInteger: number
  readonly minFraction: number
  readonly maxFraction: number
  /** Digits between two commas, or 0. */
  readonly groupSize: number
  readonly showsPoint: boolean
  /** The least digits of the exponent, or 0 for none. */
  readonly exponentDigits: number
}

type Affixes = readonly [prefix: string, suffix: string]

/** The number `0.digits × 10^point`, without trailing zeros. Zero has no digits. */
interface Digits {
  readonly digits: string
  readonly point: number
}

const MAX_PATTERN_LENGTH = 1000

const AFFIX = "((?:'[^']*'|[^'#0,.;])*)"
const SUBPATTERN = `${AFFIX}([#0,.]*)(?:E(0+))?${AFFIX}`
const PATTERN = new RegExp(`^${SUBPATTERN}(?:;${SUBPATTERN})?$`)

/** `decimalFormat('#,##0.0').format(1234.56)` gives `1,234.6`. Halves round to the even digit. */
export function decimalFormat(spec: string): DecimalFormat {
  const pattern = parsePattern(spec)
  return { format: (value) => print(pattern, value), parse: (text) => read(pattern, text, spec) }
}

function parsePattern(spec: string): Pattern {
  const malformed = (): SortliteError => illegalArgument(`Malformed pattern "${spec}"`)
  const match = spec.length > MAX_PATTERN_LENGTH ? null : PATTERN.exec(spec)
  if (!match) throw malformed()
  const [, prefix = '', number = '', exponent = '', suffix = '', minusPrefix = '', , , minusSuffix = ''] =
    match
  const [whole = '', fraction, excess] = number.split('.')
  const integer = whole.replaceAll(',', '')
  if (
    excess !== undefined ||
    whole.endsWith(',') ||
    !/^#*0*$/.test(integer) ||
    !/^0*#*$/.test(fraction ?? '')
  )
    throw malformed()

  const zeros = (text = ''): number => text.replaceAll('#', '').length
  // Java reads a pattern with a point but no zero as if the `#` next to the point were one.
  const impliesZero = fraction !== undefined && !number.includes('0')
  const positive: Affixes = [unquote(prefix), unquote(suffix)]
  const negative: Affixes = [unquote(minusPrefix), unquote(minusSuffix)]
  const hasNegative = negative.join('') !== '' && (negative[0] !== positive[0] || negative[1] !== positive[1])
  const signs = (prefix + suffix).replace(/'[^']*'/g, '')
  return {
    positive,
    negative: hasNegative ? negative : [`-${positive[0]}`, positive[1]],
    multiplier: signs.includes('%') ? 100 : signs.includes('‰') ? 1000 : 1,
    minInteger: impliesZero && integer !== '' ? 1 : zeros(integer),
    maxInteger: integer.length,
    minFraction: impliesZero && integer === '' && fraction !== '' ? 1 : zeros(fraction),
    maxFraction: spec === '' ? 340 : (fraction?.length ?? 0),
    groupSize: spec === '' ? 3 : whole.includes(',') ? whole.length - whole.lastIndexOf(',') - 1 : 0,
    showsPoint: fraction === '' || (fraction !== undefined && integer === ''),
    exponentDigits: exponent.length,
  }
}

function unquote(text: string): string {
  return text.replace(/''|'((?:[^']|'')+)'/g, (_, quoted?: string) => quoted?.replaceAll("''", "'") ?? "'")
}

function print(pattern: Pattern, value: Int): string {
  if (Number.isNaN(value)) return 'NaN'
  const [prefix, suffix] = value < 0 || Object.is(value, -0) ? pattern.negative : pattern.positive
  const { multiplier } = pattern
  const size =
    typeof value === 'number'
      ? Math.abs(value) * multiplier
      : value * BigInt(value < 0 ? -multiplier : multiplier)
  if (size === Number.POSITIVE_INFINITY) return `${prefix}∞${suffix}`
  return prefix + (pattern.exponentDigits > 0 ? scientific(pattern, size) : plain(pattern, size)) + suffix
}

function plain(pattern: Pattern, size: Int): string {
  const { digits, point } = rounded(size, (at) => at + pattern.maxFraction)
  const places = Math.max(0, point)
  const integer = digits.slice(0, places).padEnd(places, '0').padStart(pattern.minInteger, '0')
  const fraction = ('0'.repeat(places - point) + digits.slice(places)).padEnd(pattern.minFraction, '0')
  return withPoint(
    pattern,
    grouped(integer === '' && fraction === '' ? '0' : integer, pattern.groupSize),
    fraction,
  )
}

function scientific(pattern: Pattern, size: Int): string {
  const { minInteger, maxInteger, minFraction, maxFraction } = pattern
  const { digits, point } = rounded(size, () => maxInteger + maxFraction)
  // In engineering notation, such as `##0.0E0`, the exponent is a multiple of the digits before the point.
  const isEngineering = maxInteger > 1 && maxInteger > minInteger
  const shift = isEngineering ? Math.floor((point - 1) / maxInteger) * maxInteger : point - minInteger
  const exponent = digits === '' ? 0 : shift
  const places = digits === '' ? (isEngineering ? 1 : minInteger) : point - exponent
  const all = digits.padEnd(Math.max(places, minInteger + minFraction), '0')
  const power = String(Math.abs(exponent)).padStart(pattern.exponentDigits, '0')
  return `${withPoint(pattern, all.slice(0, places), all.slice(places))}E${exponent < 0 ? '-' : ''}${power}`
}

function withPoint({ showsPoint }: Pattern, integer: string, fraction: string): string {
  return fraction !== '' || showsPoint ? `${integer}.${fraction}` : integer
}

function grouped(integer: string, size: number): string {
  if (size === 0) return integer
  const groups: string[] = []
  for (let end = integer.length; end > 0; end -= size)
    groups.unshift(integer.slice(Math.max(0, end - size), end))
  return groups.join(',')
}

function digitsOf(size: Int, precision?: number): Digits {
  if (typeof size === 'bigint') return { digits: String(size).replace(/0+$/, ''), point: String(size).length }
  const [mantissa = '', exponent] = size.toExponential(precision).split('e')
  return {
    digits: mantissa.replace('.', '').replace(/0+$/, ''),
    point: size === 0 ? 0 : Number(exponent) + 1,
  }
}

/** `keep` gives the number of digits that stay, from the place of the point. */
function rounded(size: Int, keep: (point: number) => number): Digits {
  const shortest = digitsOf(size)
  const length = keep(shortest.point)
  if (shortest.digits.length <= length) return shortest
  // What looks like a half may be a little more or less in binary, as 0.15 is less.
  const { digits, point } = shortest.digits.slice(length) === '5' ? digitsOf(size, 100) : shortest
  const kept = BigInt(length > 0 ? digits.slice(0, length) : 0)
  const rest = length < 0 ? '' : digits.slice(length)
  const result = rest > '5' || (rest === '5' && kept % 2n === 1n) ? kept + 1n : kept
  if (result === 0n) return { digits: '', point: 0 }
  return { digits: digitsOf(result).digits, point: point + String(result).length - length }
}

function read({ positive, negative, multiplier }: Pattern, text: string, spec: string): number {
  const readings = [negative, positive].flatMap(([prefix, suffix], at) => {
    const number =
      text.startsWith(prefix) && /^(\d[\d,]*\.?\d*|\.\d+)(E-?\d+)?/.exec(text.slice(prefix.length))?.[0]
    if (!number || !text.startsWith(suffix, prefix.length + number.length)) return []
    return [((at === 0 ? -1 : 1) * Number(number.replaceAll(',', ''))) / multiplier]
  })
  if (readings[0] !== undefined) return readings[0]
  throw illegalArgument(`Cannot parse the value [${text}] using the pattern [${spec}]`)
}
