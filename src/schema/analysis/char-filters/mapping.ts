import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { unescapeCharacters } from '../characters.js'
import type { CharFilter } from '../component.js'
import { readWordList, ruleSides } from '../options.js'
import { TextEditor } from './text-editor.js'

/** The rules that share a prefix, by its next UTF-16 unit. */
interface Prefix {
  readonly next: Map<number, Prefix>
  replacement?: string
}

/** Replaces fixed strings, as in `& => and`. The longest rule that fits a place wins. */
export function mappingCharFilter(settings: JsonObject): CharFilter {
  const rules = readWordList(settings, 'mappings')
  if (!rules) throw illegalArgument('mapping requires either `mappings` or `mappings_path` to be configured')
  const root: Prefix = { next: new Map() }
  for (const rule of rules) {
    const [from = '', to = ''] = ruleSides(rule).map(unescapeCharacters)
    addRule(root, from, to)
  }
  return {
    normalizes: true,
    apply(text) {
      const editor = new TextEditor(text)
      for (let start = 0; start < text.length; ) {
        let end = start + 1
        let replacement: string | undefined
        let prefix = root.next.get(text.charCodeAt(start))
        for (let at = end; prefix; prefix = prefix.next.get(text.charCodeAt(at++)))
          if (prefix.replacement !== undefined) [end, replacement] = [at, prefix.replacement]
        if (replacement !== undefined) editor.replace(start, end, replacement)
        start = end
      }
      return editor.finish()
    },
  }
}

function addRule(root: Prefix, from: string, to: string): void {
  if (from === '') throw illegalArgument('cannot match the empty string')
  let prefix = root
  for (let at = 0; at < from.length; at++) {
    const next = prefix.next.get(from.charCodeAt(at)) ?? { next: new Map() }
    prefix.next.set(from.charCodeAt(at), next)
    prefix = next
  }
  if (prefix.replacement !== undefined) throw illegalArgument(`match "${from}" was already added`)
  prefix.replacement = to
}
