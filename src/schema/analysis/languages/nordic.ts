import { translating } from '../characters.js'
import { fromLength, inTurn, replacing, type Stemmer, type SuffixRule, step } from './suffix-rules.js'

export const lightSwedish = inTurn(
  step([5, 's']),
  step(
    [8, 'elser heten'],
    [7, 'arne erna ande else aste orna aren'],
    [6, 'are ast het'],
    [5, 'ar er or en at te et'],
    [4, 't a e n'],
  ),
)

type Standard = 'bokmål' | 'nynorsk'

export function lightNorwegian(standard: Standard): Stemmer {
  const only = (wanted: Standard, rule: SuffixRule): SuffixRule[] => (wanted === standard ? [rule] : [])
  return inTurn(
    step([5, 's']),
    step(
      ...only('bokmål', [8, 'heter heten']),
      ...only('nynorsk', [8, 'heita']),
      ...only('nynorsk', [9, 'heiter leiken leikar']),
      [6, 'dom'],
      ...only('bokmål', [6, 'het']),
      ...only('nynorsk', [7, 'heit semd leik']),
      [8, 'elser elsen'],
      ...only('bokmål', [7, 'ende']),
      ...only('nynorsk', [7, 'ande']),
      [7, 'else'],
      ...only('bokmål', [7, 'este eren']),
      ...only('nynorsk', [7, 'aste aren']),
      ...only('bokmål', [6, 'ere est']),
      ...only('nynorsk', [6, 'are ast']),
      [6, 'ene'],
      ...only('nynorsk', [6, 'ane']),
      [5, 'er en et'],
      ...only('nynorsk', [5, 'ar']),
      ...only('bokmål', [5, 'st']),
      [5, 'te'],
      [4, 'a e n'],
    ),
  )
}

export function minimalNorwegian(standard: Standard): Stemmer {
  const isNynorsk = standard === 'nynorsk'
  return inTurn(
    step([5, 's']),
    step([6, isNynorsk ? 'ene ane' : 'ene'], [5, isNynorsk ? 'er en et ar' : 'er en et'], [4, 'a e']),
  )
}

const finnishClitic = step([9, 'kin ko'])
const finnishEnding = step([12, 'dellinen'], [12, 'dellisuus'])

function withoutFinnishClitics(word: string): string {
  let stem = word
  for (let shorter = finnishClitic(stem); shorter !== stem; shorter = finnishClitic(stem)) stem = shorter
  return finnishEnding(stem)
}

const finnishCase = step(
  [9, 'nnen', 's'],
  [9, 'ntena', 's'],
  [9, 'tten'],
  [9, 'eiden'],
  [7, 'neen niin seen teen inen'],
  [7, 'han hen hin hon hun hyn'],
  [7, 'den', 's'],
  [7, 'ksen', 's'],
  [7, 'ssa sta lla lta tta ksi lle'],
  [6, 'na ne'],
  [6, 'nei'],
  [5, 'ja ta a'],
  [5, 'an en in on un yn n'],
)

export const lightFinnish = fromLength(
  4,
  translating('äåö', 'aao'),
  withoutFinnishClitics,
  step([6, 'lla tse sti'], [6, 'ni'], [6, 'aa', 'a']),
  finnishCase,
  step([6, 'hde', 'ksi']),
  step([5, 'ei at'], [4, 't s j e a i']),
  step([9, 'e o u']),
  fromLength(5, step([0, 'i']), fromLength(5, replacing(/([kpt])\1+/g, '$1'))),
)

const SPELLED_VOWELS = new Map(Object.entries({ aa: 'å', ao: 'å', ae: 'æ', oe: 'ø', oo: 'ø' }))
const asDanish = translating('äöÄÖ', 'æøÆØ')
const asPlainVowels = translating('åäæöøÅÄÆÖØ', 'aaaooAAAOO')

/** Spells the Scandinavian vowels one way: `blaabaer` and `blåbär` give `blåbær`. */
export function normalizeScandinavian(word: string): string {
  return asDanish(word).replace(/a[aoe]|o[eo]/gi, (pair) => {
    const vowel = SPELLED_VOWELS.get(pair.toLowerCase()) ?? pair
    return /^[AO]/.test(pair) ? vowel.toUpperCase() : vowel
  })
}

/** Folds them further, to `a` and `o`: `blabar`. */
export function foldScandinavian(word: string): string {
  return asPlainVowels(word.replace(/a[aoe]|o[eo]/gi, (pair) => pair.charAt(0)))
}
