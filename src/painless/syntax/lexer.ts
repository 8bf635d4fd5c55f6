import { matchAt } from '../../common/scanning.js'
import { badArgument } from '../runtime/exception.js'

export interface Token {
  /** A keyword counts as a symbol. */
  readonly kind: 'name' | 'number' | 'string' | 'regex' | 'symbol' | 'end'
  readonly text: string
  readonly at: number
}

const KEYWORDS = new Set(
  'if in else while do for continue break return new try catch throw this instanceof true false null'.split(
    ' ',
  ),
)

const BLANK = /\s+|\/\/[^\n\r]*|\/\*[\s\S]*?\*\//y
const NAME = /[$A-Za-z_]\w*/y
const INDEX = /\d+/y
const NUMBER = /0[xX][\da-fA-F]+[lL]?|\d+[lL]|\d+(\.\d+)?([eE][+-]?\d+)?[fFdD]?/y
const STRING = /"(?:[^"\\]|\\["\\])*"|'(?:[^'\\]|\\['\\])*'/y
const REGEX = /\/(?:[^/\\\n]|\\[^\n])+\/[cilmsUux]*/y
const SYMBOL = /==~|=~|===|!==|\?\.|\?:|::|->|\+\+|--|&&|\|\||(?:>>>|>>|<<|[-+*/%&|^<>=!])=?|[{}[\]().,;:?~]/y

export function tokenize(source: string): Token[] {
  const tokens: Token[] = []
  let at = 0
  while (at < source.length) {
    const blank = matchAt(BLANK, source, at)
    const token = blank ? undefined : readToken(source, at, tokens.at(-1))
    if (token) tokens.push(token)
    at += (token?.text ?? blank).length
  }
  return tokens
}

function readToken(source: string, at: number, previous: Token | undefined): Token {
  const take = (kind: Token['kind'], pattern: RegExp): Token | undefined => {
    const text = matchAt(pattern, source, at)
    return text ? { kind, text, at } : undefined
  }
  // After a dot a keyword is a member's name, and `list.0.1` holds no fraction.
  const followsDot = previous?.text === '.' || previous?.text === '?.'
  const word = take('name', NAME) ?? (followsDot ? take('name', INDEX) : undefined)
  if (word) return !followsDot && KEYWORDS.has(word.text) ? { ...word, kind: 'symbol' } : word

  if (source.startsWith('/*', at)) throw badArgument('unexpected end of script in a comment.', at)
  const token =
    take('number', NUMBER) ??
    take('string', STRING) ??
    (endsValue(previous) ? undefined : take('regex', REGEX)) ??
    take('symbol', SYMBOL)
  if (token) return token
  const hint = `'"`.includes(source.charAt(at))
    ? ' A string must be closed, and only its own quote and the backslash can be escaped.'
    : ''
  throw badArgument(`unexpected character [${source.charAt(at)}].${hint}`, at)
}

/** After a value a slash divides; anywhere else it opens a regular expression. */
function endsValue(token: Token | undefined): boolean {
  return token !== undefined && (token.kind !== 'symbol' || [')', ']', '++', '--'].includes(token.text))
}
