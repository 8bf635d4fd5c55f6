// The Snowball stemmers, in the version that Lucene 9 has. A stemmer's code runs only once a text needs it.
import { illegalArgument, unsupported } from '../../../common/errors.js'
import { lazy } from '../lazy.js'
import { words } from '../options.js'
import type { Stemmer } from './suffix-rules.js'

const german = (): Stemmer => require('@orama/stemmers/german').stemmer

const LOADERS = new Map<string, () => Stemmer>([
  ['arabic', () => require('@orama/stemmers/arabic').stemmer],
  ['armenian', () => require('@orama/stemmers/armenian').stemmer],
  ['danish', () => require('@orama/stemmers/danish').stemmer],
  ['dutch', () => require('@orama/stemmers/dutch').stemmer],
  // Orama's English is the first Porter stemmer, and Snowball's is the second.
  ['english', () => require('porter2').stem],
  ['finnish', () => require('@orama/stemmers/finnish').stemmer],
  ['french', () => require('@orama/stemmers/french').stemmer],
  ['german', german],
  ['german2', () => withSpelledUmlauts(german())],
  ['hungarian', () => require('@orama/stemmers/hungarian').stemmer],
  ['irish', () => require('@orama/stemmers/irish').stemmer],
  ['italian', () => require('@orama/stemmers/italian').stemmer],
  ['lithuanian', () => require('@orama/stemmers/lithuanian').stemmer],
  ['norwegian', () => require('@orama/stemmers/norwegian').stemmer],
  ['portuguese', () => require('@orama/stemmers/portuguese').stemmer],
  ['romanian', () => require('@orama/stemmers/romanian').stemmer],
  ['russian', () => require('@orama/stemmers/russian').stemmer],
  ['spanish', () => require('@orama/stemmers/spanish').stemmer],
  ['swedish', () => require('@orama/stemmers/swedish').stemmer],
  ['turkish', () => require('@orama/stemmers/turkish').stemmer],
])

const UNSUPPORTED = words(
  'basque catalan estonian greek hindi indonesian kp lovins nepali porter serbian tamil yiddish',
)

/** The stemmers' time grows with the square of a word's length, and no index takes a longer term. */
const LONGEST_WORD = 32_766

/** Nothing if Lucene has no such stemmer either. */
export function snowballStemmer(language: string): Stemmer | undefined {
  if (UNSUPPORTED.includes(language)) throw unsupported(`the [${language}] Snowball stemmer`)
  const load = LOADERS.get(language)
  if (!load) return undefined
  const stemmer = lazy(load)
  return (word) => {
    if (word.length <= LONGEST_WORD) return stemmer()(word)
    throw illegalArgument(
      `a Snowball stemmer takes no word longer than the limit of [${LONGEST_WORD}] characters`,
    )
  }
}

const UMLAUTS: Readonly<Record<string, string>> = { ae: 'ä', oe: 'ö', ue: 'ü' }

/** The variant that reads `ae`, `oe` and `ue` as umlauts, except for a `u` after `q` or between vowels. */
function withSpelledUmlauts(stem: Stemmer): Stemmer {
  return (word) => {
    const marked = word.replace(
      /([aeiouyäöü])([uy])(?=[aeiouyäöü])/g,
      (_, vowel: string, glide: string) => vowel + glide.toUpperCase(),
    )
    return stem(marked.replace(/qu.|[aou]e/g, (pair) => UMLAUTS[pair] ?? pair))
  }
}
