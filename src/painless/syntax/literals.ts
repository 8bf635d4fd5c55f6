import { toInt } from '../../common/values.js'
import { badArgument } from '../runtime/exception.js'
import type { Token } from './lexer.js'
import type { Expression } from './tree.js'

export function stringLiteral({ text, at }: Token): Expression {
  return { kind: 'literal', at, type: 'String', value: text.slice(1, -1).replace(/\\(.)/g, '$1') }
}

/** The sign belongs to the literal, or the lowest int and long could not be written. */
export function numberLiteral({ text, at }: Token, sign: 1 | -1): Expression {
  if (!/^0x/i.test(text) && /[.efd]/i.test(text)) {
    const value = sign * Number.parseFloat(text)
    return /f$/i.test(text)
      ? { kind: 'literal', at, type: 'float', value: Math.fround(value) }
      : { kind: 'literal', at, type: 'double', value }
  }
  const type = /l$/i.test(text) ? 'long' : 'int'
  const digits = type === 'long' ? text.slice(0, -1) : text
  const invalid = badArgument(`Invalid ${type} constant [${sign < 0 ? '-' : ''}${digits}].`, at)
  if (/^0\d*[89]/.test(digits)) throw invalid
  const value = BigInt(sign) * BigInt(digits.replace(/^0(?=\d)/, '0o'))
  if (BigInt.asIntN(type === 'long' ? 64 : 32, value) !== value) throw invalid
  return { kind: 'literal', at, type, value: toInt(value) }
}
