// Removes markup as Lucene's `HTMLStripCharFilter` does. What does not parse as markup stays as text.
import { characterEntitiesHtml4 } from 'character-entities-html4'
import type { JsonObject } from '../../../common/json.js'
import type { CharFilter } from '../component.js'
import { readNames } from '../options.js'
import { type Markup, MarkupReader } from './html-markup.js'
import { TextEditor } from './text-editor.js'

const ENTITY = /&(?:#([xX][\da-fA-F]{1,5}|\d{1,7})|([a-zA-Z\d]{1,8}))(?:;|$)/y
const CAPITALS = /^(AMP|COPY|GT|LT|QUOT|REG)$/

export function htmlStripCharFilter(settings: JsonObject): CharFilter {
  const kept = new Set(readNames(settings, 'escaped_tags')?.map((tag) => tag.toLowerCase()))
  return {
    normalizes: false,
    apply(text) {
      const editor = new TextEditor(text)
      const reader = new MarkupReader(text, kept)
      const opening = /[<&]/g
      for (let found = opening.exec(text); found; found = opening.exec(text)) {
        const parts = found[0] === '<' ? reader.read(found.index) : readEntity(text, found.index)
        for (const { start, end, replacement } of parts) {
          if (replacement !== undefined) editor.replace(start, end, replacement)
          opening.lastIndex = end
        }
      }
      return editor.finish()
    },
  }
}

function readEntity(text: string, start: number): Markup[] {
  const first = entityAt(text, start)
  if (!first) return []
  // A character beyond the basic plane may be written as the references of its two surrogates.
  const second = first.replacement.isWellFormed() ? undefined : entityAt(text, first.end)
  const pair = first.replacement + (second?.replacement ?? '')
  if (second && pair.isWellFormed()) return [{ start, end: second.end, replacement: pair }]
  return [{ ...first, replacement: first.replacement.toWellFormed() }]
}

function entityAt(text: string, start: number): Required<Markup> | undefined {
  ENTITY.lastIndex = start
  const [whole, number, name] = ENTITY.exec(text) ?? []
  if (whole === undefined) return undefined
  const replacement = name === undefined ? numbered(Number(`0${number}`)) : named(name)
  return replacement === undefined ? undefined : { start, end: start + whole.length, replacement }
}

function numbered(codePoint: number): string | undefined {
  return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : undefined
}

function named(written: string): string | undefined {
  const name = CAPITALS.test(written) ? written.toLowerCase() : written
  if (name === 'nbsp') return ' '
  if (name === 'apos') return "'"
  return Object.hasOwn(characterEntitiesHtml4, name) ? characterEntitiesHtml4[name] : undefined
}
