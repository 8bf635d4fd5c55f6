import { LIMITS } from '../../common/limits.js'
import type { DecimalMark } from '../options.js'

/** What stood beside a number, other than a unit, and is not part of its value as written. */
export type Affix = 'scale' | 'ordinal' | 'flag' | 'credit' | 'duration'

export interface SpelledNumber {
  /** The number in JSON's spelling, with every digit. */
  readonly literal: string
  /** A currency sign or a unit that stood beside it, or ''. */
  readonly unit: string
  /** Whether it is written as postcodes and phone numbers are: `01067`, `+4930123456`. */
  readonly isCode: boolean
  readonly affix?: Affix
  /** The one letter after a whole number, as in `3B` or `12 p`, which may as well be part of a flat's number. */
  readonly letter?: string
  /** The suffix of a scale as written, where no currency shows that it is one. */
  readonly bareScale?: string
}

/** Most cells need no rewriting. */
const PLAIN = { point: /^-?(?:0|[1-9]\d{0,30})(?:\.\d{1,30})?$/, comma: /^-?(?:0|[1-9]\d{0,30})$/ }

const CURRENCY_CODES =
  'USD EUR GBP CHF JPY CNY INR CAD AUD NZD SEK NOK DKK PLN CZK HUF RUB BRL MXN ZAR KRW SGD HKD TRY AED ILS'
const CURRENCY = String.raw`(?:US|AU|CA|NZ|HK|[ACRS])?\p{Sc}|${CURRENCY_CODES.replaceAll(' ', '|')}|kr\.?|Rs\.?|zł|Kč`
const UNIT = `${CURRENCY}|[%‰]|°[CF]?|(?<= )(?:[kmc]?m|[km]?g|m?[sl]|min|h|[kMG]?(?:B|Hz|Wh?)|V|lbs?|oz|ft|mi)`

/** The power of ten that each suffix stands for. */
const SCALES: Partial<Record<string, number>> = Object.fromEntries(
  [
    'K k thousand Thousand',
    'M m mn MM million Million',
    'B b bn Bn billion Billion',
    'T tn trillion Trillion',
  ].flatMap((suffixes, at) => suffixes.split(' ').map((suffix) => [suffix, 3 * (at + 1)])),
)

function spelling(point: string, group: string): RegExp {
  const thousands = String.raw`[1-9]\d{0,2}(?<group>[${group} '’])\d{3}(?:\k<group>\d{3})*`
  const lakhs = String.raw`[1-9]\d?(?:[${group}]\d\d)+[${group}]\d{3}`
  const whole = group === ',' ? `${thousands}|${lakhs}` : thousands
  return new RegExp(
    `^(?<sign>[-+])? ?(?:(?<before>${CURRENCY}) ?(?<inner>[-+])?)?(?=[${point}]?\\d)(?<whole>\\d*|${whole})` +
      `(?:[${point}](?<fraction>\\d+))?(?<exponent>[eE][-+]?\\d{1,3})?(?<trailing>-)?` +
      `(?: ?(?<scale>${Object.keys(SCALES).join('|')}))??(?: ?(?<after>${UNIT}))?$`,
    'u',
  )
}

const SPELLINGS = { point: spelling('.', ','), comma: spelling(',', '.') }

/** Footnote marks and bounds: `5.2*`, `12[3]`, `7 (p)`, `100+`, `<0.1`. */
const SIGN_FLAG = /^[<>≤≥~≈]=? ?|(?: ?(?:[*†‡]+|\[\w{1,3}\]|\([a-zA-Z]{1,2}\)))+$|\+$/g
/** The letters by which statistical offices mark a value as provisional, estimated, revised and so on. */
const LETTER_FLAG = /(?<=\d)(?: [bcdefnprsuz]{1,3}| [EFPR]|[epr]|(?<=[.,]\d+)[EFPR])$/

/**
 * Reads a number as people and spreadsheets write it: `1,234.5`, `1 234,5`, `$ (12.00)`, `−3`, `12 kg`,
 * `1.2M`, `9th`, `5.2*`.
 */
export function readSpelledNumber(cell: string, mark: DecimalMark): SpelledNumber | undefined {
  if (PLAIN[mark].test(cell)) return { literal: cell, unit: '', isCode: false }
  if (cell.length > LIMITS.numberLength) return undefined
  const text = cell
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .replace(/\u2212|^\u2013/, '-')
    .trim()
  return readAmount(text, mark) ?? readWithAffix(text, mark)
}

function readWithAffix(text: string, mark: DecimalMark): SpelledNumber | undefined {
  const withAffix = (rest: string, affix: Affix, letter?: string): SpelledNumber | undefined => {
    const number = rest === text ? undefined : readAmount(rest, mark)
    return number && { ...number, affix, letter }
  }
  const [, rank] = /^([\d,]+)(?:st|nd|rd|th|º|ª|\.)$/i.exec(text) ?? []
  if (rank) return withAffix(rank, 'ordinal')
  const [, amount, side] = /^(.*\d) ?(CR|DR|Cr|Dr)$/.exec(text) ?? []
  if (amount) return withAffix(side?.[0] === 'C' ? `-${amount}` : amount, 'credit')
  return (
    withAffix(text.replace(SIGN_FLAG, ''), 'flag') ??
    withAffix(text.replace(LETTER_FLAG, ''), 'flag', /^\d+ ?([a-z])$/i.exec(text)?.[1])
  )
}

function readAmount(written: string, mark: DecimalMark): SpelledNumber | undefined {
  // Accountants put a negative amount in brackets, with the currency inside or outside them.
  const text = written.replace(/^([^\d()]*)\( ?([^()]*?) ?\)([^\d()]*)$/, '-$1$2$3')
  const parts = SPELLINGS[mark].exec(text)?.groups
  if (!parts) return undefined
  const { sign, before, inner, whole = '', fraction = '', exponent = '', trailing, scale, after } = parts
  const signs = [sign, inner, trailing].filter(Boolean)
  // `$5m` and `$5 m` are millions, and `5 m` is a length.
  const suffix = before && after === 'm' ? after : (scale ?? (after === 'B' && fraction ? after : undefined))
  const unit = before ?? (suffix === after ? undefined : after) ?? ''
  if (signs.length > 1 || (before && after && after !== suffix)) return undefined
  // With a space and no currency, `12 b` has a flag.
  if (suffix && (exponent || (!unit && text.endsWith(' b')))) return undefined

  const shift = SCALES[suffix ?? ''] ?? 0
  const digits = (whole.replace(/\D/g, '') + fraction.slice(0, shift).padEnd(shift, '0')).replace(/^0+/, '')
  const decimals = fraction.length > shift ? `.${fraction.slice(shift)}` : ''
  const literal = `${signs[0] === '-' ? '-' : ''}${digits || '0'}${decimals}${exponent}`
  if (!Number.isFinite(Number(literal))) return undefined
  const isCode = /^0\d/.test(whole) || /^\+\d{7,}$/.test(text)
  if (!suffix) return { literal, unit, isCode }
  return {
    literal,
    unit,
    isCode,
    affix: 'scale',
    letter: /^\d+ ?([A-Zmb])$/.exec(text)?.[1],
    bareScale: unit ? undefined : suffix,
  }
}

/** Reads `45:10` and `1:02:03.5` as a count of their last part's unit, which is seconds for most. */
export function readDuration(text: string): SpelledNumber | undefined {
  const [, sign, clock, fraction = ''] = /^([-+]?)(\d{1,6}(?::[0-5]\d){1,2})(\.\d{1,9})?$/.exec(text) ?? []
  if (clock === undefined) return undefined
  const count = clock.split(':').reduce((sum, part) => sum * 60 + Number(part), 0)
  return {
    literal: `${sign === '-' ? '-' : ''}${count}${fraction}`,
    unit: '',
    isCode: false,
    affix: 'duration',
  }
}

/** A field cannot hold infinity, so the largest number of the same sign stands for `inf` and `-Infinity`. */
export function readInfinity(text: string): number | undefined {
  if (text.length > 9 || !/^[-+−]?(?:inf|infinity|∞)$/i.test(text)) return undefined
  return /^[-−]/.test(text) ? -Number.MAX_VALUE : Number.MAX_VALUE
}

/** Whether a field reads this string as a number by itself. */
export const isFieldNumber = (text: string): boolean => /^-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?$/.test(text)

/** Whether the text is a number in JSON, which allows no leading zero. */
export const isJsonNumber = (text: string): boolean => isFieldNumber(text) && !/^-?0\d/.test(text)
