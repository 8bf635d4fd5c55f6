import { LIMITS } from '../../common/limits.js'
import type { DecimalMark } from '../options.js'

export interface SpelledNumber {
  /** The number in JSON's spelling, with every digit. */
  readonly literal: string
  /** A currency sign or a unit that stood beside it, or ''. */
  readonly unit: string
  /** Whether it is written as postcodes and phone numbers are: `01067`, `+4930123456`. */
  readonly isCode: boolean
}

/** Most cells need no rewriting. */
const PLAIN = { point: /^-?(0|[1-9]\d{0,30})(\.\d{1,30})?$/, comma: /^-?(0|[1-9]\d{0,30})$/ }
const CURRENCY = '[$€£¥₹]|USD|EUR|GBP|CHF'
const UNIT = `${CURRENCY}|%|°[CF]?|(?<= )(?:[kmc]?m|[km]?g|m?[sl]|min|h|[kMG]?(?:B|Hz|Wh?)|V|lbs?|oz|ft|mi|kr)`

function spelling(point: string, group: string): RegExp {
  const thousands = String.raw`[1-9]\d{0,2}(?<group>[${group} '’])\d{3}(?:\k<group>\d{3})*`
  const lakhs = String.raw`[1-9]\d?(?:[${group}]\d\d)+[${group}]\d{3}`
  const whole = group === ',' ? `${thousands}|${lakhs}` : thousands
  return new RegExp(
    `^(?<sign>[-+])?(?:(?<before>${CURRENCY}) ?(?<inner>-)?)?(?=[${point}]?\\d)(?<whole>\\d*|${whole})` +
      `(?:[${point}](?<fraction>\\d+))?(?<exponent>[eE][-+]?\\d{1,3})?(?<trailing>-)?(?: ?(?<after>${UNIT}))?$`,
  )
}

const SPELLINGS = { point: spelling('.', ','), comma: spelling(',', '.') }

/** Reads a number as people and spreadsheets write it: `1,234.5`, `1 234,5`, `(12)`, `−3`, `$9.99`, `12 kg`. */
export function readSpelledNumber(cell: string, mark: DecimalMark): SpelledNumber | undefined {
  if (PLAIN[mark].test(cell)) return { literal: cell, unit: '', isCode: false }
  if (cell.length > LIMITS.numberLength) return undefined
  const text = cell
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\xa0\u2009\u202f]/g, ' ')
    .replace('\u2212', '-')
    .replace(/^\((.*)\)$/, '-$1')
  const parts = SPELLINGS[mark].exec(text)?.groups
  if (!parts) return undefined
  const { sign, before, inner, whole = '', fraction, exponent = '', trailing, after } = parts
  const signs = [sign, inner, trailing].filter(Boolean)
  if (signs.length > 1 || (before && after)) return undefined

  const digits = whole.replace(/\D/g, '').replace(/^0+/, '') || '0'
  const literal = `${signs[0] === '-' ? '-' : ''}${digits}${fraction ? `.${fraction}` : ''}${exponent}`
  if (!Number.isFinite(Number(literal))) return undefined
  const isCode = /^0\d/.test(whole) || /^\+\d{7,}$/.test(text)
  return { literal, unit: before ?? after ?? '', isCode }
}

const NO_VALUE =
  /^(|n\/?a|n\.a\.|nan|nat|null|none|nil|\\n|[-–—?.]|--|#(n\/a|div\/0!|value!|ref!|name\?|num!|null!))$/i

/** Whether text in a column of numbers, dates or booleans says that there is no value: `n/a`, `NULL`, `#DIV/0!`. */
export function meansNoValue(text: string): boolean {
  return text.length <= 7 && NO_VALUE.test(text)
}
