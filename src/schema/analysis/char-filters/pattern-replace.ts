import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { CharFilter, ComponentContext } from '../component.js'
import { readText } from '../options.js'
import { readPatternFlags, UserPattern } from '../user-pattern.js'
import { TextEditor } from './text-editor.js'

export function patternReplaceCharFilter(settings: JsonObject, { name }: ComponentContext): CharFilter {
  const source = readText(settings, 'pattern')
  if (!source) throw illegalArgument(`pattern is missing for [${name}] char filter of type 'pattern_replace'`)
  const pattern = new UserPattern(source, readPatternFlags(settings))
  const replacement = readText(settings, 'replacement') ?? ''
  return {
    normalizes: true,
    apply(text) {
      const editor = new TextEditor(text)
      pattern.forEachMatch(text, pattern.budget(text.length), (start, end, slots) =>
        editor.replace(start, end, pattern.expand(replacement, text, slots)),
      )
      return editor.finish()
    },
  }
}
