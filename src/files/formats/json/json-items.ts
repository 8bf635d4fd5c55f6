import { parseJson } from '../../../common/json-parser.js'
import { LIMITS } from '../../../common/limits.js'
import { countLines } from '../../bytes/decode.js'
import { CHUNK_BYTES } from '../../bytes/input-file.js'
import { importError, quote } from '../../problems.js'

/** The text of one JSON value, not yet parsed. */
export interface JsonItem {
  readonly line: number
  readonly item?: number
  readonly text: string
}

const TOO_LARGE = `one document is larger than ${LIMITS.bodyBytes / 2 ** 20} MB`

/** One value a line. Blank lines and `//` comments pass. */
export async function* jsonLines(file: string, texts: AsyncIterable<string>): AsyncGenerator<JsonItem[]> {
  let line = 0
  let rest = ''
  const toItems = (lines: string[]): JsonItem[] => {
    const items: JsonItem[] = []
    for (const written of lines) {
      const text = written.trim()
      line++
      if (text !== '' && !text.startsWith('//')) items.push({ line, text })
    }
    return items
  }
  for await (const text of texts) {
    const lines = text.split('\n')
    lines[0] = rest + lines[0]
    if (lines[0].length > LIMITS.bodyBytes) throw importError({ file, line: line + 1 }, TOO_LARGE)
    rest = lines.pop() ?? ''
    yield toItems(lines)
  }
  yield toItems([rest])
}

/**
 * The values of JSON text in any layout, without holding more than a batch of them. With a `path`, they are the
 * items of the array there; without, the items of top-level arrays, and any other top-level values.
 */
export async function* jsonItems(
  file: string,
  texts: AsyncIterable<string>,
  path: readonly string[],
): AsyncGenerator<JsonItem[]> {
  const scanner = new JsonScanner(file, texts[Symbol.asyncIterator]())
  let batch: JsonItem[] = []
  let size = 0
  try {
    for await (const item of scanner.items(path)) {
      batch.push(item)
      size += item.text.length
      if (size < CHUNK_BYTES) continue
      yield batch
      batch = []
      size = 0
    }
  } catch (error) {
    // The whole items before the damage are still good.
    yield batch
    throw error
  } finally {
    await scanner.close()
  }
  yield batch
}

/** Finds where values start and end. Whether they are valid is for the parser to say. */
class JsonScanner {
  private readonly file: string
  private readonly texts: AsyncIterator<string>
  private text = ''
  private at = 0
  private line = 1
  private count = 0

  constructor(file: string, texts: AsyncIterator<string>) {
    this.file = file
    this.texts = texts
  }

  async *items(path: readonly string[]): AsyncGenerator<JsonItem> {
    for (let next = await this.peek(); next !== ''; next = await this.peek()) {
      if (path.length > 0 || next === '[') yield* this.itemsAt(path, path)
      else yield { line: this.line, text: await this.value() }
      await this.take(',')
    }
  }

  async close(): Promise<void> {
    await this.texts.return?.()
  }

  private async *itemsAt(rest: readonly string[], path: readonly string[]): AsyncGenerator<JsonItem> {
    const [wanted, ...deeper] = rest
    const [opener, closer] = wanted === undefined ? (['[', ']'] as const) : (['{', '}'] as const)
    const absent = importError(
      { file: this.file, line: this.line },
      `there is no array at [${path.join('.')}]`,
    )
    if (!(await this.take(opener))) throw absent
    let isFound = wanted === undefined
    while (!(await this.take(closer))) {
      if (wanted === undefined) yield { line: this.line, item: ++this.count, text: await this.value() }
      else if ((await this.key()) !== wanted) await this.value()
      else {
        isFound = true
        yield* this.itemsAt(deeper, path)
      }
      if (!(await this.take(',')) && (await this.peek()) !== closer)
        throw this.unexpected(`a comma or ${closer}`)
    }
    if (!isFound) throw absent
  }

  private async key(): Promise<unknown> {
    if ((await this.peek()) !== '"') throw this.unexpected('a field name in double quotes')
    const key = await this.value()
    if (!(await this.take(':'))) throw this.unexpected('a colon')
    return parseJson(key)
  }

  private async value(): Promise<string> {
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

  private async take(character: string): Promise<boolean> {
    const isNext = (await this.peek()) === character
    if (isNext) this.at++
    return isNext
  }

  /** The next character that is neither blank nor in a `//` comment; '' at the end. */
  private async peek(): Promise<string> {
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

/** Looks for the end of one value through as many pieces of text as it takes. */
class ValueEnd {
  private depth = 0
  private inString = false
  private isEscaped = false

  get isOpen(): boolean {
    return this.depth > 0 || this.inString
  }

  find(text: string, from: number): number | undefined {
    for (let at = from; at < text.length; at++) {
      const character = text.charAt(at)
      if (this.isEscaped) this.isEscaped = false
      else if (character === '"') {
        this.inString = !this.inString
        if (!this.isOpen) return at + 1
      } else if (this.inString) this.isEscaped = character === '\\'
      else if (character === '{' || character === '[') this.depth++
      else if (this.depth === 0 && ',]}\n'.includes(character)) return at
      else if ((character === '}' || character === ']') && --this.depth === 0) return at + 1
    }
    return undefined
  }
}
