// The notation of Elasticsearch's documentation and Kibana's console: `PUT /index`, then a body.
import { parseError } from '../common/errors.js'
import { singleLine } from '../common/json-writer.js'

export interface ConsoleRequest {
  readonly line: number
  readonly method: string
  /** The path, from its leading slash, and the query. */
  readonly url: string
  /** Plain JSON, or lines of it for `_bulk` and `_msearch`. */
  readonly body: string | undefined
}

export interface ConsoleScript {
  readonly requests: ConsoleRequest[]
  /** The start of each stretch of text that is no request, such as a pasted response. */
  readonly skipped: { readonly line: number; readonly text: string }[]
}

const METHOD = 'GET|POST|PUT|DELETE|HEAD'
const BLANK = /\s+|(?:#|\/\/).*|<\d+>/y
/** Only a path that prose would not hold: "a GET request" must not be one. */
const REQUEST = new RegExp(
  String.raw`(${METHOD}|(?:${METHOD.toLowerCase()})(?= +[/_]))[ \t\xa0]+` +
    String.raw`([^\s{]*[/_?][^\s{]*|[^\s{]+(?=[ \t]*(?:$|[{#]|//|(?:${METHOD}) )))`,
  'my',
)
/** `?q=two words`, where nothing else is on the line. */
const REST_OF_QUERY = new RegExp(String.raw`(?: +(?!(?:${METHOD}) |#|//|<\d)[^\s{]+)+(?=[ \t]*$)`, 'my')

/** Reads requests, one below the other or run together on one line. */
export function parseConsole(text: string): ConsoleScript {
  const reader = new Reader(text.replace(/\r\n?/g, '\n'))
  const script: ConsoleScript = { requests: [], skipped: [] }
  let isSkipping = false
  while (reader.skipBlanks() !== '') {
    const { line } = reader
    const request = reader.request()
    if (request) script.requests.push({ line, ...request })
    else {
      if (!isSkipping) script.skipped.push({ line, text: reader.preview() })
      reader.skipWordOrObject()
    }
    isSkipping = !request
  }
  return script
}

/** A body in console notation as plain JSON. */
export function plainBody(text: string, url: string): string {
  const reader = new Reader(text)
  const body = reader.body(url)
  // What is not even that is for the API to refuse, in its own words.
  return body !== undefined && reader.skipBlanks() === '' ? body : text
}

class Reader {
  line = 1
  private readonly text: string
  private at = 0

  constructor(text: string) {
    this.text = text
  }

  /** Returns the next character that counts; '' at the end. */
  skipBlanks(): string {
    for (;;) {
      if (this.text.startsWith('/*', this.at)) this.through('/*', '*/')
      else if (!this.take(BLANK)) return this.text.charAt(this.at)
    }
  }

  preview(): string {
    return this.text.slice(this.at, this.at + 40).replace(/\n.*/s, '')
  }

  skipWordOrObject(): void {
    if (this.text[this.at] === '{') this.object()
    else this.take(/[^\s{]+/y)
  }

  request(): Omit<ConsoleRequest, 'line'> | undefined {
    const [, method, path] = this.take(REQUEST) ?? []
    if (!method || !path) return undefined
    const words = /[?&]q=/.test(path) ? (this.take(REST_OF_QUERY)?.[0] ?? '') : ''
    const url = path.replace(/^\/?/, '/') + words
    return { method: method.toUpperCase(), url, body: this.body(url) }
  }

  body(url: string): string | undefined {
    if (this.skipBlanks() !== '{') return undefined
    if (!/(^|\/)(_bulk|_msearch)\/?($|\?)/.test(url)) return this.object()
    let lines = ''
    while (this.skipBlanks() === '{') lines += `${singleLine(this.object())}\n`
    return lines
  }

  /** An object with its spacing, but without comments, trailing commas and triple quotes. */
  private object(): string {
    const parts: string[] = []
    let comma: number | undefined
    for (let depth = 0; ; ) {
      parts.push(this.take(/\s+/y)?.[0].replaceAll('\xa0', ' ') ?? '')
      const start = this.at
      const next = this.skipBlanks()
      if (this.at > start) parts.push(this.text.slice(start, this.at).replace(/[^\n]/g, '') || ' ')
      // A body that is never closed fails alone, when it is sent.
      if (next === '' || this.isAt(REQUEST)) return parts.join('')
      if (next === '{' || next === '[') depth++
      if (next === '}' || next === ']') {
        depth--
        if (comma !== undefined) parts[comma] = ''
      }
      comma = next === ',' ? parts.length : undefined
      parts.push(next === '"' ? this.string() : this.advance(1))
      if (depth === 0) return parts.join('')
    }
  }

  private string(): string {
    if (this.text.startsWith('"""', this.at)) return JSON.stringify(this.through('"""', '"""').slice(3, -3))
    let end = this.at + 1
    while (!'"\n'.includes(this.text.charAt(end))) end += this.text[end] === '\\' ? 2 : 1
    return this.advance(end + 1 - this.at)
  }

  private through(opener: string, closer: string): string {
    const end = this.text.indexOf(closer, this.at + opener.length)
    if (end < 0) throw parseError(`the ${opener} on line ${this.line} is never closed`)
    return this.advance(end + closer.length - this.at)
  }

  private isAt(pattern: RegExp): boolean {
    pattern.lastIndex = this.at
    return pattern.test(this.text)
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at
    const match = pattern.exec(this.text)
    if (match) this.advance(match[0].length)
    return match
  }

  private advance(length: number): string {
    const passed = this.text.slice(this.at, this.at + length)
    this.at += passed.length
    if (passed.includes('\n')) this.line += passed.split('\n').length - 1
    return passed
  }
}
