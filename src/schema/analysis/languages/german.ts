import { translating } from '../characters.js'
import { fromLength, inTurn, type Stemmer, step } from './suffix-rules.js'

/** Removes a suffix that follows one of the consonants after which `s` and `st` are endings. */
function afterConsonant(minLength: number, suffix: string): Stemmer {
  const pattern = new RegExp(`[bdfghklmnt]${suffix}$`)
  return (word) => (word.length >= minLength && pattern.test(word) ? word.slice(0, -suffix.length) : word)
}

function either(first: Stemmer, second: Stemmer): Stemmer {
  return (word) => {
    const stem = first(word)
    return stem === word ? second(word) : stem
  }
}

export const lightGerman = inTurn(
  translating('äàáâöòóôïìíîüùúû', 'aaaaooooiiiiuuuu'),
  either(step([6, 'ern'], [5, 'em en er es'], [4, 'e']), afterConsonant(4, 's')),
  either(step([6, 'est'], [5, 'er en']), afterConsonant(5, 'st')),
)

const withoutUmlauts = translating('äöü', 'aou')

export const minimalGerman = fromLength(
  5,
  withoutUmlauts,
  step([7, 'nen'], [6, 'en es er'], [6, 'se'], [0, 'n e s r']),
)

/** Spells `ä` and `ae` alike as `a`, and `ß` as `ss`. The `ue` of `quelle` and `bauer` is no umlaut. */
export function normalizeGerman(word: string): string {
  let normalized = ''
  let previous: 'other' | 'vowel' | 'umlautBase' = 'other'
  for (const letter of word) {
    if (letter !== 'e' || previous !== 'umlautBase') normalized += letter
    if (letter === 'a' || letter === 'o' || (letter === 'u' && previous === 'other')) previous = 'umlautBase'
    else previous = 'eiquyäöü'.includes(letter) ? 'vowel' : 'other'
  }
  return withoutUmlauts(normalized).replaceAll('ß', 'ss')
}
