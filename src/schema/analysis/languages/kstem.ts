// Robert Krovetz's stemmer. It takes endings off a word, one kind after another, until its lexicon has the rest.
import { lazy } from '../lazy.js'
import { words } from '../options.js'

interface LexiconFile {
  readonly words: readonly string[]
  /** Words in `e` that are not the root of a form in `ed` or `ing`: `aided` is not from `aide`. */
  readonly falseRoots: string
  readonly conflations: Readonly<Record<string, string>>
}

const lexicon = lazy(() => {
  const file: LexiconFile = require('./kstem-lexicon.json')
  const conflations = new Map(Object.entries(file.conflations))
  const falseRoots = new Set(words(file.falseRoots))
  const known = new Set([...file.words.flatMap(words), ...falseRoots, ...conflations.keys()])
  return { known, falseRoots, conflations }
})

/** The first candidate that the lexicon has. */
const firstKnown = (...candidates: (string | false)[]): string | undefined =>
  candidates.find((candidate): candidate is string => candidate !== false && lexicon().known.has(candidate))

function isConsonant(word: string, at: number): boolean {
  const letter = word.charAt(at)
  return letter === 'y' && at > 0 ? !isConsonant(word, at - 1) : !'aeiou'.includes(letter)
}

const hasVowel = (stem: string): boolean => [...stem].some((_, at) => !isConsonant(stem, at))
const undoubled = (stem: string): string | false =>
  stem.at(-1) === stem.at(-2) && isConsonant(stem, stem.length - 1) && stem.slice(0, -1)
/** The stem with another ending, if it has the given one. */
const swapped = (stem: string, ending: string, replacement: string): string | false =>
  stem.endsWith(ending) && stem.slice(0, -ending.length) + replacement

/** The root of a form in `ed` or `ing`, if the lexicon or a doubled consonant settles it. */
function verbRoot(stem: string): string | undefined {
  const root = firstKnown(!lexicon().falseRoots.has(`${stem}e`) && `${stem}e`, stem, undoubled(stem))
  return root ?? (undoubled(stem) ? stem : undefined)
}

/** From the word without the ending, what the word becomes. Nothing leaves it as it is. */
type Rule = (stem: string, word: string) => string | false | undefined

/** The endings of one kind. Only the first that fits is tried. */
type Step = Readonly<Record<string, Rule>>

const withoutIon = (word: string): string | undefined =>
  firstKnown(swapped(word, 'ion', 'e'), word.slice(0, -3))
const agent: Rule = (stem, word) =>
  firstKnown(
    undoubled(stem),
    swapped(stem, 'i', 'y'),
    swapped(stem, 'e', ''),
    word.slice(0, -1),
    stem,
    `${stem}e`,
  )
const ability: Rule = (stem) => firstKnown(stem, undoubled(stem), `${stem}e`, `${stem}ate`)
const inNce: Rule = (stem) => firstKnown(`${stem}e`, stem)

const STEPS: readonly Step[] = [
  {
    ies: (stem) => firstKnown(`${stem}ie`) ?? `${stem}y`,
    es: (stem) => firstKnown(stem.length > 1 && !stem.endsWith('ss') && `${stem}e`, stem) ?? `${stem}e`,
    s: (stem) => stem.length > 2 && !/(s|.ou)$/.test(stem) && stem,
  },
  {
    ied: (stem) => stem.length > 1 && (firstKnown(`${stem}ie`) ?? `${stem}y`),
    ed: (stem) =>
      stem.length > 2 && hasVowel(stem) && (verbRoot(stem) ?? (!stem.startsWith('un') && `${stem}e`)),
  },
  {
    ing(stem) {
      if (stem.length < 3 || !hasVowel(stem)) return false
      const endsInConsonants = isConsonant(stem, stem.length - 1) && isConsonant(stem, stem.length - 2)
      return verbRoot(stem) ?? (endsInConsonants ? stem : `${stem}e`)
    },
  },
  {
    ity: (stem, word) =>
      firstKnown(stem, `${stem}e`) ??
      (swapped(stem, 'il', 'le') ||
        swapped(stem, 'iv', 'ive') ||
        swapped(stem, 'al', 'al') ||
        firstKnown(word) ||
        stem),
  },
  { ness: (stem) => swapped(stem, 'i', 'y') || stem },
  {
    ization: (stem) => `${stem}ize`,
    ition: (stem, word) => firstKnown(`${stem}e`) ?? withoutIon(word),
    ation: (stem, word) =>
      firstKnown(`${stem}ate`, `${stem}e`, stem, stem.length > 2 && swapped(stem, 'ic', 'y')) ??
      withoutIon(word),
    ion: (_, word) => withoutIon(word),
  },
  { izer: (stem) => `${stem}ize`, er: agent, or: agent },
  {
    ly: (stem) =>
      firstKnown(`${stem}le`, stem) ??
      (swapped(stem, 'ab', 'able') || firstKnown(swapped(stem, 'i', 'y')) || stem),
  },
  {
    al: (stem) =>
      stem.length > 1 &&
      (firstKnown(stem, undoubled(stem), `${stem}e`, `${stem}um`) ??
        (stem.endsWith('ic')
          ? (firstKnown(swapped(stem, 'ic', ''), swapped(stem, 'ic', 'y')) ?? stem)
          : firstKnown(swapped(stem, 'i', '')))),
  },
  {
    ive: (stem) =>
      firstKnown(stem, `${stem}e`, swapped(stem, 'at', 'e'), swapped(stem, 'at', ''), `${stem}ion`),
  },
  { ize: (stem) => firstKnown(stem, undoubled(stem), `${stem}e`) },
  { ment: (stem) => firstKnown(stem) },
  { able: ability, ible: ability },
  { ism: (stem) => stem },
  { ic: (stem) => firstKnown(`${stem}ical`, `${stem}y`, `${stem}e`, stem) },
  { ncy: (stem) => /[ae]$/.test(stem) && (firstKnown(`${stem}nt`) ?? `${stem}nce`) },
  { ence: inNce, ance: inNce },
]

const RULES = STEPS.map((endings) => Object.entries(endings))

export function kstem(term: string): string {
  if (!/^[a-z]{3,49}$/.test(term)) return term
  const { known, conflations } = lexicon()
  let word = term
  for (const rules of RULES) {
    if (known.has(word)) break
    const [ending, rule] =
      rules.find(([ending]) => word.length > ending.length && word.endsWith(ending)) ?? []
    if (ending && rule) word = rule(word.slice(0, -ending.length), word) || word
  }
  return conflations.get(word) ?? word
}
