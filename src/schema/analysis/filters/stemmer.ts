import { illegalArgument, unsupported } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { TokenFilter } from '../component.js'
import { snowballStemmer } from '../languages/snowball.js'
import { STEMMERS, UNSUPPORTED_STEMMERS } from '../languages/stemmers.js'
import { readText } from '../options.js'
import { rewriting, stemming } from './filter-shapes.js'

/** By its name in Elasticsearch's `stemmer` filter, where `lightEnglish` is `light_english` too. */
export function namedStemmer(language: string): TokenFilter {
  const name = language.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, '_$&').toLowerCase()
  if (UNSUPPORTED_STEMMERS.includes(name)) throw unsupported(`the [${language}] stemmer`)
  // Removing `'s` is no stemming, so it applies to keywords too.
  if (name === 'possessive_english') return rewriting((term) => term.replace(/['’＇][sS]$/, ''))
  const stem = Object.hasOwn(STEMMERS, name) ? STEMMERS[name] : undefined
  return stemming(stem ?? namedSnowball(language))
}

function namedSnowball(language: string): (term: string) => string {
  const stem = snowballStemmer(language.toLowerCase())
  if (!stem) throw illegalArgument(`Invalid stemmer class specified: ${language}`)
  return stem
}

export function stemmerFilter(settings: JsonObject): TokenFilter {
  return namedStemmer(readText(settings, 'language') ?? readText(settings, 'name') ?? 'porter')
}

export function snowballFilter(settings: JsonObject): TokenFilter {
  return stemming(namedSnowball(readText(settings, 'language') ?? readText(settings, 'name') ?? 'English'))
}
