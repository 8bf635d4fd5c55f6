import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { lowerCase, translating } from '../characters.js'
import type { TokenFilter } from '../component.js'
import { readText } from '../options.js'
import { normalizing } from './filter-shapes.js'

const withoutGreekAccents = translating('ςάέήίϊΐύϋΰόώ', 'σαεηιιιυυυοω')

/** `I` has a dot in lower case only if one is among the marks that follow it. */
function turkishI(_: string, marks: string): string {
  return marks.includes('\u0307') ? `i${marks.replaceAll('\u0307', '')}` : `ı${marks}`
}

const BY_LANGUAGE = new Map<string, (term: string) => string>([
  ['greek', (term) => withoutGreekAccents(lowerCase(term))],
  // The prefix of `nAthair` is set off by a hyphen in lower case.
  ['irish', (term) => lowerCase(term.replace(/^[nt](?=[AEIOUÁÉÍÓÚ])/, '$&-'))],
  ['turkish', (term) => lowerCase(term.replace(/I(\p{Mn}*)/gu, turkishI))],
])

export function lowercaseFilter(settings: JsonObject): TokenFilter {
  const language = readText(settings, 'language')
  const lower = language === undefined ? lowerCase : BY_LANGUAGE.get(language.toLowerCase())
  if (!lower) throw illegalArgument(`language [${language}] not support for lower case`)
  return normalizing(lower)
}
