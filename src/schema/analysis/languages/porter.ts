// Martin Porter's first stemmer, as his own implementations have it: `bli` and `logi` are handled, unlike in the paper.
import { words } from '../options.js'

/** The word as consonants and vowels: `toy` is `cvc`, and `syzygy` is `cvcvcv`. */
function shape(word: string): string {
  let kinds = ''
  let last = 'v'
  for (let at = 0; at < word.length; at++) {
    const letter = word.charAt(at)
    last = 'aeiou'.includes(letter) || (letter === 'y' && last === 'c') ? 'v' : 'c'
    kinds += last
  }
  return kinds
}

/** How often a vowel is followed by a consonant: about the number of syllables. */
const measure = (stem: string): number => shape(stem).split('vc').length - 1
const hasVowel = (stem: string): boolean => shape(stem).includes('v')
const endsInDouble = (stem: string): boolean => stem.at(-1) === stem.at(-2) && shape(stem).endsWith('c')
const endsShort = (stem: string): boolean => shape(stem).endsWith('cvc') && !/[wxy]$/.test(stem)

/** Rules are written `suffix:replacement`. Only the first suffix that fits is considered. */
function suffixStep(minMeasure: number, rules: string): (word: string) => string {
  const pairs = words(rules).map((rule) => rule.split(':'))
  const anySuffix = new RegExp(`(${pairs.map(([suffix]) => suffix).join('|')})$`)
  const replacements = new Map(pairs.map(([suffix, replacement]) => [suffix, replacement]))
  return (word) => {
    const found = anySuffix.exec(word)
    if (!found) return word
    const stem = word.slice(0, found.index)
    const applies = measure(stem) >= minMeasure && (found[0] !== 'ion' || /[st]$/.test(stem))
    return applies ? stem + (replacements.get(found[0]) ?? '') : word
  }
}

const doubleSuffix = suffixStep(
  1,
  `ational:ate tional:tion enci:ence anci:ance izer:ize bli:ble alli:al entli:ent eli:e ousli:ous ization:ize ation:ate
  ator:ate alism:al iveness:ive fulness:ful ousness:ous aliti:al iviti:ive biliti:ble logi:log`,
)
const derivation = suffixStep(1, 'icate:ic ative alize:al iciti:ic ical:ic ful ness')
const lastSuffix = suffixStep(
  2,
  'al ance ence er ic able ible ant ement ment ent ion ou ism ate iti ous ive ize',
)

function withoutInflection(word: string): string {
  const singular = word.endsWith('s') ? word.replace(/(?<=ss|i)es$|(?<!s)s$/, '') : word
  if (singular.endsWith('eed')) return measure(singular.slice(0, -3)) > 0 ? singular.slice(0, -1) : singular
  const stem = singular.replace(/(ed|ing)$/, '')
  if (stem === singular || !hasVowel(stem)) return singular
  if (/(at|bl|iz)$/.test(stem)) return `${stem}e`
  if (endsInDouble(stem)) return /[lsz]$/.test(stem) ? stem : stem.slice(0, -1)
  return measure(stem) === 1 && endsShort(stem) ? `${stem}e` : stem
}

function tidied(word: string): string {
  if (!word.endsWith('e') && !word.endsWith('ll')) return word
  const size = measure(word)
  const dropsE = word.endsWith('e') && (size > 1 || (size === 1 && !endsShort(word.slice(0, -1))))
  const stem = dropsE ? word.slice(0, -1) : word
  return stem.endsWith('ll') && size > 1 ? stem.slice(0, -1) : stem
}

export function porter(word: string): string {
  if (word.length <= 2) return word
  const plain = withoutInflection(word)
  const stem = plain.endsWith('y') && hasVowel(plain.slice(0, -1)) ? `${plain.slice(0, -1)}i` : plain
  return tidied(lastSuffix(derivation(doubleSuffix(stem))))
}
