import { parseJson } from '../../../common/json-parser.js'
import { LIMITS } from '../../../common/limits.js'
import { countLines } from '../../bytes/text-file.js'
import { importError, quote } from '../../problems.js'
import { ValueEnd } from './value-end.js'

/** The text of one JSON value, not yet parsed. */
export interface JsonItem {
  readonly line: number
  /** Its number from 1, if it is in an array. */
  readonly item?: number
  readonly text: string
}

/** The text of a file that is not in its items. The scanner fills it in. */
export interface Surroundings {
  /** What comes before each of the first three items. */
  readonly before: string[]
  after: string
  /** Whether items were found in arrays, outside them, or both. */
  readonly places: Set<'array' | 'top'>
}

export const TOO_LARGE = `one document is larger than ${LIMITS.bodyBytes / 2 ** 20} MB`

const GAP_TOO_LARGE = `more than ${LIMITS.bodyBytes / 2 ** 20} MB of the file lie outside the array of records`

/** Finds where values start and end. Whether they are valid is for the parser to say. */
export class JsonScanner {
  private readonly file: string
  private readonly texts: AsyncIterator<string>
  private text = ''
  private at = 0
  private line = 1
  private count = 0
  private readonly surroundings: Surroundings | undefined
  /** The text since the last item is `gap`, and then that from `gapStart` on. Within an item there is no start. */
  private gap = ''
  private gapStart: number | undefined = 0

  constructor(file: string, texts: AsyncIterable<string>, surroundings?: Surroundings) {
    this.file = file
    this.texts = texts[Symbol.asyncIterator]()
    this.surroundings = surroundings
  }

  async *items(path: readonly string[]): AsyncGenerator<JsonItem> {
    for (let next = await this.peek(); next !== ''; next = await this.peek()) {
      if (path.length > 0 || next === '[') yield* this.itemsAt(path, path)
      else yield await this.item(undefined)
      await this.take(',')
    }
    if (this.surroundings) this.surroundings.after = this.takeGap()
  }

  async close(): Promise<void> {
    await this.texts.return?.()
  }

  private async *itemsAt(rest: readonly string[], path: readonly string[]): AsyncGenerator<JsonItem> {
    const [wanted, ...deeper] = rest
    // A number in the path is a position, where it meets an array.
    const isArray = wanted === undefined || (/^\d+$/.test(wanted) && (await this.peek()) === '[')
    const [opener, closer] = isArray ? (['[', ']'] as const) : (['{', '}'] as const)
    const absent = importError(
      { file: this.file, line: this.line },
      `there is no array at [${path.join('.')}]`,
    )
    if (!(await this.take(opener))) throw absent
    let isFound = wanted === undefined
    for (let position = 0; !(await this.take(closer)); position++) {
      if (wanted === undefined) yield await this.item(++this.count)
      else if ((isArray ? String(position) : await this.key()) !== wanted) await this.value()
      else {
        isFound = true
        yield* this.itemsAt(deeper, path)
      }
      if (!(await this.take(',')) && (await this.peek()) !== closer)
        throw this.unexpected(`a comma or ${closer}`)
    }
    if (!isFound) throw absent
  }

  private async item(item: number | undefined): Promise<JsonItem> {
    await this.peek()
    const { line, surroundings } = this
    const gap = this.takeGap()
    if (surroundings && surroundings.before.length < 3) surroundings.before.push(gap)
    surroundings?.places.add(item === undefined ? 'top' : 'array')
    const text = await this.value()
    this.gapStart = this.at
    return { line, item, text }
  }

  private takeGap(): string {
    const gap = this.gap + this.text.slice(this.gapStart, this.at)
    this.gap = ''
    this.gapStart = undefined
    return gap
  }

  /** Takes the name of an object's member, and the colon after it. */
  async key(): Promise<string> {
    if ((await this.peek()) !== '"') throw this.unexpected('a field name in double quotes')
    const key = await this.value()
    if (!(await this.take(':'))) throw this.unexpected('a colon')
    return String(parseJson(key))
  }

  /** Takes one whole value, and returns its text. */
  async value(): Promise<string> {
    if (/^[,:\]}]?$/.test(await this.peek())) throw this.unexpected('a value')
    const end = new ValueEnd()
    const place = { file: this.file, line: this.line }
    let value = ''
    for (;;) {
      const stop = end.find(this.text, this.at)
      value += this.text.slice(this.at, stop)
      if (value.length > LIMITS.bodyBytes)
        throw importError(place, `${TOO_LARGE}; --records names an array in it`)
      this.at = stop ?? this.text.length
      if (stop !== undefined) break
      if (await this.fill()) continue
      if (end.isOpen) throw importError(place, 'the file ends inside the value that starts here')
      break
    }
    this.line += countLines(value)
    return value
  }

  async take(character: string): Promise<boolean> {
    const isNext = (await this.peek()) === character
    if (isNext) this.at++
    return isNext
  }

  /** The next character that is neither blank nor in a `//` comment; '' at the end. */
  async peek(): Promise<string> {
    for (let inComment = false; ; this.at++) {
      while (this.at + 1 >= this.text.length) if (!(await this.fill())) break
      const next = this.text.charAt(this.at)
      if (next === '\n') this.line++
      inComment = next !== '\n' && (inComment || this.text.startsWith('//', this.at))
      if (next === '' || !(inComment || next.trim() === '')) return next
    }
  }

  private async fill(): Promise<boolean> {
    const next = await this.texts.next()
    if (next.done) return false
    if (this.gapStart !== undefined) {
      if (this.surroundings) this.gap += this.text.slice(this.gapStart, this.at)
      if (this.gap.length > LIMITS.bodyBytes)
        throw importError({ file: this.file, line: this.line }, GAP_TOO_LARGE)
      this.gapStart = 0
    }
    this.text = this.text.slice(this.at) + next.value
    this.at = 0
    return true
  }

  private unexpected(wanted: string): Error {
    const rest = /^.{1,20}/s.exec(this.text.slice(this.at))?.[0]
    const found = rest === undefined ? 'the file ends' : `found ${quote(rest)}`
    return importError({ file: this.file, line: this.line }, `invalid JSON: expected ${wanted}, but ${found}`)
  }
}
