// The languages of the `stemmer` filter. Any other name is that of a Snowball stemmer.
import { words } from '../options.js'
import { arabic } from './arabic.js'
import { lightFrench, minimalFrench } from './french.js'
import { lightGerman, minimalGerman } from './german.js'
import { kstem } from './kstem.js'
import { lightFinnish, lightNorwegian, lightSwedish, minimalNorwegian } from './nordic.js'
import { porter } from './porter.js'
import { lightItalian, lightPortuguese, lightSpanish } from './romance.js'
import { czech, lightRussian } from './slavic.js'
import { snowballStemmer } from './snowball.js'
import type { Stemmer } from './suffix-rules.js'

/** Donna Harman's S-stemmer, which removes plurals only. */
function minimalEnglish(word: string): string {
  if (word.length < 3 || !word.endsWith('s') || /[us]s$/.test(word)) return word
  if (/[^ae]ies$/.test(word)) return `${word.slice(0, -3)}y`
  return /[iaoe]es$/.test(word) ? word : word.slice(0, -1)
}

export const STEMMERS: Readonly<Record<string, Stemmer | undefined>> = {
  arabic,
  czech,
  english: porter,
  kstem,
  light_english: kstem,
  light_finish: lightFinnish,
  light_finnish: lightFinnish,
  light_french: lightFrench,
  light_german: lightGerman,
  light_italian: lightItalian,
  light_norwegian: lightNorwegian('bokmål'),
  light_nynorsk: lightNorwegian('nynorsk'),
  light_portuguese: lightPortuguese,
  light_russian: lightRussian,
  light_spanish: lightSpanish,
  light_swedish: lightSwedish,
  minimal_english: minimalEnglish,
  minimal_french: minimalFrench,
  minimal_german: minimalGerman,
  minimal_norwegian: minimalNorwegian('bokmål'),
  minimal_nynorsk: minimalNorwegian('nynorsk'),
  porter,
  porter2: snowballStemmer('english'),
}

export const UNSUPPORTED_STEMMERS =
  words(`basque bengali brazilian bulgarian catalan dutch_kp estonian galician greek hindi
  indonesian kp latvian light_hungarian lovins minimal_galician minimal_portuguese persian portuguese_rslp serbian
  sorani spanish_plural`)
