// The standard tokenizer, with each URL and email address as one token. The grammar is Lucene's reading of the RFCs.
import type { JsonObject } from '../../../common/json.js'
import type { Tokenizer } from '../component.js'
import { lazy } from '../lazy.js'
import { readTokenLength } from '../options.js'
import { createToken, type StreamToken } from '../token-stream.js'
import { skipLoneConnectors, standardTokenAt } from './standard.js'

/** No address is sought further than this from its start, which keeps the patterns' work in bounds. */
const LONGEST_ADDRESS = 2048

const grammar = lazy(() => {
  const topLevels: string[] = require('tlds')
  const topLevel = topLevels.filter((name) => /^[a-z]+$/.test(name)).sort((a, b) => b.length - a.length)
  const label = '[a-z\\d]+(?:-+[a-z\\d]+)*'
  const domain = `${label}(?:\\.${label})*`
  const knownDomain = `${domain}\\.(?:${topLevel.join('|')}|xn--[a-z\\d-]+)\\.?`
  const octet = '(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)'
  const ip = `\\[[\\da-f]*:[\\da-f]*:[\\da-f:.]*\\]|${octet}(?:\\.${octet}){3}`
  const run = (others: string): string => `(?:[-.\\w~${others}]|%[\\da-f]{2})*`
  const delimiters = "!$&'()*+,;="
  const login = `(?:${run(delimiters)}(?::${run(delimiters)})?@)?`
  const host = `(?:${domain}|${ip})`
  const port = '(?::\\d{1,5})?'
  const fragment = `(?:#${run(`${delimiters}:@/?`)})?`
  const httpTail = `${port}(?:/${run(';:@&=/')})?(?:\\?${run(`${delimiters}:@/?`)})?${fragment}`
  const filePath = `/${run('?:@&=/')}`
  const atom = '(?:[\\w!#$%&\'*+\\-/=?^`{|}~]+|"(?:[!#-[\\]-~]|\\\\[ -~])*")'
  const email = `${atom}(?:\\.${atom})*@(?:${knownDomain}|\\[(?:[ -Z^-~]|\\\\[ -~])*\\])`
  const anchored = (source: string): RegExp => new RegExp(`^(?:${source})`, 'i')
  return {
    email: anchored(email),
    mailto: anchored(`mailto:${email}`),
    url: anchored(
      [
        `https?://${login}${host}${httpTail}`,
        `ftp://${login}${host}${port}${filePath}(?:;type=[aid])?${fragment}`,
        `file://${host}?${filePath}${fragment}`,
        `(?:${knownDomain}|${ip})(?=:\\d|[/?#])${httpTail}`,
        `(?:${knownDomain}|${ip})(?![-\\w\\u00c0-\\u1fff\\u3040-\\ud7ff])(?<!\\.$)`,
      ].join('|'),
    ),
  }
})

export function urlEmailTokenizer(settings: JsonObject): Tokenizer {
  const maxLength = readTokenLength(settings)
  const reach = Math.min(maxLength, LONGEST_ADDRESS)
  return (text) => {
    const tokens: StreamToken[] = []
    // Every address has one of these signs, so none starts out of reach of the next.
    const signs = /[.:@]/g
    let nextSign = -1
    let at = 0
    while (at < text.length) {
      if (nextSign < at) {
        signs.lastIndex = at
        nextSign = signs.exec(text)?.index ?? Number.POSITIVE_INFINITY
      }
      if (at < nextSign - reach) at = Math.min(nextSign - reach, skipLoneConnectors(text, at, maxLength))
      const isNear = nextSign < at + reach && text[at] !== ' '
      const word = standardTokenAt(text, at, Math.min(text.length, at + maxLength))
      const token = (isNear && addressAt(text.slice(at, at + reach), at, word?.term.length ?? 0)) || word
      if (token) tokens.push(token)
      at = token ? token.endOffset : at + 1
    }
    return tokens
  }
}

/** The address that `rest` begins with, unless the ordinary word there is longer. */
function addressAt(rest: string, start: number, wordLength: number): StreamToken | undefined {
  const { email, mailto, url } = grammar()
  const token = (term: string, type: string): StreamToken =>
    createToken(term, start, start + term.length, type)
  if (mailto.test(rest)) return token(rest.slice(0, 'mailto'.length), '<ALPHANUM>')
  const [asUrl = '', asEmail = ''] = [url.exec(rest)?.[0], email.exec(rest)?.[0]]
  if (Math.max(asUrl.length, asEmail.length) < Math.max(1, wordLength)) return undefined
  return asUrl.length >= asEmail.length ? token(asUrl, '<URL>') : token(asEmail, '<EMAIL>')
}
