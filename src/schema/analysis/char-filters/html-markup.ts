import { lazy } from '../lazy.js'
import { words } from '../options.js'

/** A stretch of a text that is not plain text. Without a replacement it is kept as it is. */
export interface Markup {
  readonly start: number
  readonly end: number
  readonly replacement?: string
}

/** These tags vanish, so `<b>W</b>ord` is one word. Any other tag becomes a line break. */
const INLINE = new Set(
  words(`a abbr acronym b basefont bdo big cite code dfn em font i img input kbd label q s samp select small span
    strike strong sub sup textarea tt u var`),
)

const NAME_PART = String.raw`[-.:\p{ID_Continue}]`
const tagName = lazy(() => new RegExp(String.raw`<(/?)\s*([:_\p{ID_Start}]${NAME_PART}*)`, 'uy'))
const END_TAG_TAIL = /\s*>/y
const EMPTY_TAIL = /\/?>/y
/** The next bracket, or attribute with a quoted value, which may hold brackets. */
const attributePart = lazy(() => new RegExp(String.raw`[<>]|(?<=${NAME_PART}\s{0,8})=\s{0,8}["']`, 'gu'))
/** Bounds the look ahead from each `<` of a text whose tags never close. */
const MAX_ATTRIBUTES = 256

/** Reads the tags, comments and declarations of one text. */
export class MarkupReader {
  readonly #text: string
  readonly #keptTags: ReadonlySet<string>
  /** The last search for each string. Unclosed markup would otherwise send many searches to the text's end. */
  readonly #searches = new Map<string, { from: number; found: number }>()

  constructor(text: string, keptTags: ReadonlySet<string>) {
    this.#text = text
    this.#keptTags = keptTags
  }

  /** The markup that the `<` at `start` opens, if any. */
  read(start: number): Markup[] {
    const text = this.#text
    if (text.startsWith('<!--', start))
      return [{ start, end: this.#after('-->', start + 4) ?? text.length, replacement: '' }]
    if (text.startsWith('<![CDATA[', start)) return this.#characterData(start)
    if (text[start + 1] !== '!' && text[start + 1] !== '?') return this.#tag(start)
    const end = this.#after('>', start)
    if (text[start + 1] === '!') return [end ? { start, end, replacement: '' } : { start, end: text.length }]
    return end && end - start > 3 && '/?'.includes(text.charAt(end - 2))
      ? [{ start, end, replacement: '' }]
      : []
  }

  #characterData(start: number): Markup[] {
    const opening = { start, end: start + '<![CDATA['.length, replacement: '' }
    const end = this.#after(']]>', opening.end)
    return [opening, end ? { start: end - 3, end, replacement: '' } : { start, end: this.#text.length }]
  }

  #tag(start: number): Markup[] {
    tagName().lastIndex = start
    const [opening, slash, written = ''] = tagName().exec(this.#text) ?? []
    if (opening === undefined) return []
    const nameEnd = start + opening.length
    const end = slash ? this.#sticky(END_TAG_TAIL, nameEnd) : this.#startTagEnd(nameEnd)
    const name = written.toLowerCase()
    const isKept = this.#keptTags.has(name)
    if (nameEnd === this.#text.length && !isKept) return [{ start, end: nameEnd, replacement: '' }]
    if (end === undefined) return []
    const isEmpty = this.#sticky(/\/>/y, nameEnd) !== undefined
    if (!slash && !isEmpty && (name === 'script' || name === 'style'))
      return this.#hiddenElement(name, start, end)
    return [isKept ? { start, end } : { start, end, replacement: INLINE.has(name) ? '' : '\n' }]
  }

  /** Like Lucene, takes the longest reading in which each bracket inside the tag is within a quoted value. */
  #startTagEnd(nameEnd: number): number | undefined {
    if (!/[=\s]/.test(this.#text.charAt(nameEnd))) return this.#sticky(EMPTY_TAIL, nameEnd)
    let end: number | undefined
    let attributes = 0
    const parts = attributePart()
    parts.lastIndex = nameEnd
    for (let part = parts.exec(this.#text); part; part = parts.exec(this.#text)) {
      const at = parts.lastIndex
      if (part[0] === '>') return at
      if (part[0] === '<') break
      if (++attributes > MAX_ATTRIBUTES) break
      const valueEnd = this.#after(part[0].slice(-1), at) ?? at
      // If the quotes turn out not to pair up, the tag ends at its first bracket.
      const bracket = this.#after('>', at)
      if (bracket !== undefined && bracket < (this.#after('<', at) ?? bracket + 1)) end ??= bracket
      parts.lastIndex = valueEnd
    }
    return end
  }

  /** The content of a script or a style sheet is dropped, even if its tags are kept. */
  #hiddenElement(name: string, start: number, contentStart: number): Markup[] {
    const closing = new RegExp(`</\\s*${name}\\s*>|<!--`, 'gi')
    closing.lastIndex = contentStart
    let found = closing.exec(this.#text)
    for (; found?.[0] === '<!--'; found = closing.exec(this.#text))
      closing.lastIndex = this.#after('-->', closing.lastIndex) ?? this.#text.length
    const end = found ? closing.lastIndex : this.#text.length
    if (!this.#keptTags.has(name)) return [{ start, end, replacement: found ? '\n' : '' }]
    return [
      { start: contentStart, end: found?.index ?? end, replacement: '' },
      { start, end },
    ]
  }

  #sticky(pattern: RegExp, at: number): number | undefined {
    pattern.lastIndex = at
    return pattern.test(this.#text) ? pattern.lastIndex : undefined
  }

  /** The place after the next `wanted`. */
  #after(wanted: string, from: number): number | undefined {
    let search = this.#searches.get(wanted)
    if (!search || from < search.from || (search.found >= 0 && from > search.found)) {
      search = { from, found: this.#text.indexOf(wanted, from) }
      this.#searches.set(wanted, search)
    }
    return search.found < 0 ? undefined : search.found + wanted.length
  }
}
